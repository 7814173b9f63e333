// A run learns from the library that it finds or compiles, and `learn` accepts that.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build as esbuild } from "esbuild";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { generate } from "../../src/index.js";
import genFacade from "../../src/plugin/esbuild.js";
import { BIN, background, cli, eventually, output, project, stampsOf, writeFiles } from "../support/index.js";
import { testData, testObjects, testReleasing } from "./behaviour.js";
import { HEADER, SOURCE } from "./misleading.js";

vi.stubEnv("GEN_FACADE_LEARN", undefined);

describe.each([false, true])("a library whose names mislead, with learn: %s", (learn) => {
  let kit: object;
  beforeAll(async () => {
    const cwd = project({ "kit.h": HEADER, "kit.c": SOURCE });
    const { out } = await generate({ headers: "kit.h", sources: "kit.c" }, { cwd, learn });
    kit = await import(/* @vite-ignore */ join(out, "index.ts"));
  });
  testObjects(() => kit);
  testData(() => kit);
  testReleasing(() => kit, learn);
});

const JAR_H = `typedef struct jar jar;
jar *jar_new(void);
void jar_free(jar *j);
jar *jar_new_default(void);
jar *jar_get_lid(jar *j);
`;
const jarSource = (lid = "malloc(sizeof *j)", more = "") => `#include <stdlib.h>
#include "jar.h"
struct jar { int size; };
static jar shared;
jar *jar_new(void) { return calloc(1, sizeof(jar)); }
void jar_free(jar *j) { free(j); }
jar *jar_new_default(void) { return &shared; }
jar *jar_get_lid(jar *j) { return ${lid}; }
jar *jar_get_spare(jar *j) { return malloc(sizeof *j); }
${more}`;
const FILE = "generated/jar/gen-facade.facts.json";
const INSTALLED = ["jar.h", "--library", "./libjar.so"];
const COMPILED = ["jar.h", "--source", "jar.c"];

function jar(files = {}) {
  const cwd = project({ "jar.h": JAR_H, ...files });
  const run = (...args: string[]) => cli(args, { cwd });
  const read = (file = FILE) => readFileSync(join(cwd, file), "utf8");
  const build = (...variant: (string | undefined)[]) => {
    writeFiles(cwd, { "jar.c": jarSource(...variant) });
    output("gcc", ["-O2", "-shared", "-fPIC", "-s", "-o", "libjar.so", "jar.c"], { cwd });
  };
  const verdicts = (...args: string[]) => {
    const { functions } = JSON.parse(run("inspect", "--json", ...args).stdout);
    return functions.slice(2).map(({ result }) => result.ownership === "owned");
  };
  build();
  return { cwd, run, read, build, verdicts, has: (file = FILE) => existsSync(join(cwd, file)) };
}

test("a first run writes the file, `learn` accepts it, and a changed library is learnt again", () => {
  const { cwd, run, read, build, verdicts } = jar();
  const before = readdirSync(cwd);
  expect([verdicts(...INSTALLED, "--no-facts"), verdicts(...INSTALLED)]).toEqual([
    [true, false],
    [false, false],
  ]);
  expect(readdirSync(cwd)).toEqual(before);

  expect(run(...INSTALLED, "--depfile", "jar.d")).toMatchObject({ stderr: "", stdout: expect.stringContaining(FILE) });
  expect(read("jar.d")).toContain(FILE);
  expect(read()).not.toContain(cwd);
  const stamps = stampsOf(join(cwd, "generated"));
  for (let time = 0; time < 2; time++) expect(run(...INSTALLED).stdout).not.toMatch(/Wrote|Learnt/);
  expect(stampsOf(join(cwd, "generated"))).toEqual(stamps);

  expect(run("learn", ...INSTALLED).stdout).toMatch(/\n {2}jar_get_lid: \w+ -> owned, released by jar_free\n/);
  expect(run("learn", ...INSTALLED).stdout).toContain("No decision changed.");
  expect(run(...INSTALLED, "--check").status).toBe(0);

  const seen = '"seen": {\n    "gone": {"signature": "void()", "jumps": "always"}\n  }';
  writeFiles(cwd, { [FILE]: read().replace(/\n}\n$/, `,\n  ${seen}\n}\n`) });
  build(undefined, "int unrelated;");
  const accepted = read();
  expect([run(...INSTALLED, "--check").status, read()]).toEqual([0, accepted]);
  run(...INSTALLED);
  expect(read().replace(/sha256:\w+/, "")).toBe(accepted.replace(/sha256:\w+/, ""));
  expect(read()).not.toBe(accepted);

  // What the header gains is learnt, and waits to be accepted.
  writeFiles(cwd, { "jar.h": `${JAR_H}jar *jar_get_spare(jar *j);\n` });
  run(...INSTALLED);
  expect(read()).toContain('"jar_get_spare": {"signature": "jar *(jar *)", "result": {"is": "fresh"');
  expect(verdicts(...INSTALLED)).toEqual([false, true, false]);

  build("j");
  expect(run(...INSTALLED, "--check")).toMatchObject({ status: 1, stderr: expect.stringContaining(`${FILE} differs`) });
  run(...INSTALLED);
  expect(verdicts(...INSTALLED)).toEqual([false, false, false]);
  expect(read()).toContain(seen);
});

test("the file alone decides on another platform, and where the library is missing or damaged", () => {
  const { cwd, run, read, build, verdicts } = jar();
  const flags = [...INSTALLED, "--facts", "kept/jar.json"];
  run(...flags);
  const foreign = read("kept/jar.json").replace(/"linux-\w+"/, '"darwin-arm64"');
  const [own, index] = [read("kept/jar.json"), read("generated/jar/index.ts")];
  writeFiles(cwd, { "kept/jar.json": foreign });
  build("j");
  run(...flags);
  expect([read("kept/jar.json"), read("generated/jar/index.ts")]).toEqual([foreign, index]);

  writeFiles(cwd, { "kept/jar.json": own, "libjar.so": readFileSync(join(cwd, "libjar.so")).subarray(0, 700) });
  expect(run(...flags)).toMatchObject({ status: 0, stderr: expect.stringMatching(/warning: .*libjar\.so/) });
  expect(run("learn", ...flags).status).toBe(1);
  expect([read("kept/jar.json"), read("generated/jar/index.ts")]).toEqual([own, index]);

  rmSync(join(cwd, "libjar.so"));
  expect(run("learn", ...INSTALLED)).toMatchObject({ status: 1, stderr: expect.stringContaining("no library") });
  expect(run("learn", ...flags)).toMatchObject({ status: 0, stderr: expect.stringContaining("accepted as they are") });
  expect(verdicts(...flags, "--target", "aarch64-apple-darwin")).toEqual([false, true]);
});

test("a folder is not stale for having no facts, and --no-facts leaves the file alone", () => {
  const { cwd, run, read, has } = jar();
  run(...INSTALLED, "--no-facts");
  const plain = read("generated/jar/index.ts");
  expect([run(...INSTALLED, "--check").status, has()]).toEqual([0, false]);
  run(...INSTALLED);
  expect(read("generated/jar/index.ts")).not.toBe(plain);
  rmSync(join(cwd, FILE));
  expect([run(...INSTALLED, "--check").status, has()]).toEqual([0, false]);

  writeFiles(cwd, { [FILE]: "<<<<<<< ours\n" });
  for (const command of [[], ["learn"], ["inspect"]]) {
    const stderr = expect.stringContaining(`${FILE}:1:1: error: the facts file has a merge conflict`);
    expect(run(...command, ...INSTALLED)).toMatchObject({ status: 1, stderr });
  }
  expect(run(...INSTALLED, "--no-facts").status).toBe(0);
  expect([read("generated/jar/index.ts"), read()]).toEqual([plain, "<<<<<<< ours\n"]);
  expect(run("learn", ...INSTALLED, "--no-facts").status).toBe(2);
});

test("init moves the facts beside the config, and changed sources are learnt again on any platform", () => {
  const { cwd, run, read, has, verdicts } = jar();
  run("learn", ...COMPILED);
  run("init", "jar.h");
  expect([has(), has("jar.facts.json"), verdicts()]).toEqual([false, true, [false, true]]);
  const foreign = read("jar.facts.json").replace(/"linux-\w+"/, '"darwin-arm64"');
  writeFiles(cwd, { "jar.facts.json": foreign });
  run();
  expect(read("jar.facts.json")).toBe(foreign);
  writeFiles(cwd, { "jar.c": jarSource("j") });
  run();
  expect(read("jar.facts.json")).toMatch(/"linux-[\s\S]*"jar_get_lid".*"is": "argument"/);
  expect(verdicts()).toEqual([false, false]);

  writeFiles(cwd, { "jar.c": "not C" });
  expect(run("inspect")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("nothing is learnt from the sources"),
  });
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining("jar.c does not compile") });
});

test("several targets have one file, and several bindings one each", () => {
  const both = { headers: "jar.h", sources: "jar.c", targets: [`linux-${process.arch}`, "darwin-arm64"] };
  const config = [both, { headers: "jar.h", library: "./libjar.so", out: "other" }];
  const { cwd, run, read } = jar({ "gen-facade.config.json": JSON.stringify(config) });
  expect(run("learn").status).toBe(0);
  for (const out of ["generated/jar", "other"]) {
    expect(read(`${out}/gen-facade.facts.json`)).toContain(`"platform": "linux-${process.arch}"`);
    expect(read(`${out}/index.ts`)).toMatch(/getLid\(\)[^}]*jar_free/);
  }
  expect(run("--check").status).toBe(0);
  expect(run("--facts", "one.json").status).toBe(2);
  writeFileSync(
    join(cwd, "gen-facade.config.json"),
    JSON.stringify(config.map((each) => ({ ...each, facts: "one.json" }))),
  );
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining('give each its own "facts"') });
});

test("--watch learns when the library changes, and follows the facts file", async () => {
  const { cwd, run, read, build, has } = jar();
  const { printed } = background([BIN, ...INSTALLED, "--watch"], cwd);
  await eventually(printed).toMatch(/Learnt about[\s\S]*Watching/);
  const own = run("learn", ...INSTALLED, "--facts", "accepted.json", "--out", "other");
  expect([own.status, has("accepted.json")]).toEqual([0, true]);
  writeFiles(cwd, { [FILE]: read("accepted.json") });
  await eventually(() => read("generated/jar/index.ts")).toBe(read("other/index.ts"));
  build("j");
  await eventually(() => read()).toMatch(/"jar_get_lid".*"is": "argument"/);
});

test("a plugin learns too, and both folders of a header share the file", async () => {
  const { cwd, read, has } = jar({
    "main.js": 'import { Jar } from "./jar.h"; Jar.newDefault().dispose(); console.log("done");',
  });
  const plugins = [genFacade({ headers: "jar.h", sources: "jar.c", format: "ts" })];
  const options = { bundle: true, platform: "node", format: "esm", logLevel: "silent" } as const;
  await esbuild({ ...options, absWorkingDir: cwd, entryPoints: ["main.js"], outfile: "out/main.mjs", plugins });
  expect([read().includes('"is": "static"'), has("generated/jar-js/gen-facade.facts.json")]).toEqual([true, false]);
  expect(output(process.execPath, ["out/main.mjs"], { cwd })).toBe("done\n");
});
