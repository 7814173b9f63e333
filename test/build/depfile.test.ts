import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIN, COUNTER, cli, output, project, testWith, writeFiles } from "../support/index.js";

const ODD = "odd dir/$a #b.h";
const COMMAND = `"${process.execPath}" "${BIN}" counter.h --source counter.c --depfile out.d`;
const FILES = {
  ...COUNTER,
  "limit.h": `#include "${ODD}"\n`,
  [ODD]: "#define COUNTER_LIMIT 1\n",
  Makefile: `generated/counter/index.ts:\n\t${COMMAND}\n-include out.d\n`,
  "build.ninja": `rule bind\n  command = ${COMMAND}\n  depfile = out.d\nbuild generated/counter/index.ts: bind\n`,
};

for (const [tool, debian] of [
  ["make", "make"],
  ["ninja", "ninja-build"],
]) {
  testWith([debian], `${tool} runs gen-facade when a header changes, and only then`, () => {
    const cwd = project(FILES);
    const runs = () => output(tool, [], { cwd }).includes("--depfile");
    expect([runs(), runs()]).toEqual([true, false]);
    writeFiles(cwd, { [ODD]: "#define COUNTER_LIMIT 2\n" });
    expect([runs(), runs()]).toEqual([true, false]);
    writeFiles(cwd, { "step.h": "#define STEP 2\n" });
    expect([runs(), runs()]).toEqual([true, false]);
    writeFiles(cwd, { "limit.h": "" });
    rmSync(join(cwd, ODD));
    expect([runs(), runs()]).toEqual([true, false]);
  });
}

test("the config is a dependency", () => {
  const cwd = project({
    ...COUNTER,
    "gen-facade.config.ts": 'export default { headers: "counter.h", depfile: "out.d" };',
  });
  cli([], { cwd });
  expect(readFileSync(join(cwd, "out.d"), "utf8")).toContain("  gen-facade.config.ts");
});

test("a file that is no depfile is not overwritten", () => {
  const cwd = project(FILES);
  expect(cli(["counter.h", "--depfile", "Makefile"], { cwd }).stderr).toContain(
    "Makefile was not written by gen-facade",
  );
  expect(readFileSync(join(cwd, "Makefile"), "utf8")).toBe(FILES.Makefile);
});
