import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { COUNTER, counterProgram } from "../../support/counter.js";
import { contentsOf } from "../../support/folder.js";
import { platform } from "../support/platform.js";

const FOLDER = "my café app";
const FILES = Object.fromEntries(Object.entries(COUNTER).map(([name, text]) => [`c code/${name}`, text]));
const HEADER = platform.path("c code/counter.h");
const inProject = (files = {}) => ({
  cwd: platform.project({ ...FILES, ...files }, FOLDER),
  env: platform.withCompiler,
});

describe("in folders with spaces in their names", () => {
  test("generates with no compiler, and --check tells fresh from stale", () => {
    const { cwd } = inProject();
    const command = (...flags: string[]) => platform.cli([HEADER, ...flags], { cwd, env: { CC: "no-such-compiler" } });
    expect(command()).toMatchObject({ status: 0, stdout: expect.stringContaining("3 functions, 1 class, 1 constant") });
    const written = contentsOf(join(cwd, "generated"));
    expect(written[join("counter", "index.ts")]).toContain("export class Counter");
    expect(Object.values(written).join()).not.toMatch(/\r|project-\w{6}/);
    expect(command("--check")).toMatchObject({ status: 0, stdout: expect.stringContaining("is up to date") });

    appendFileSync(join(cwd, "c code/limit.h"), "#define COUNTER_FLOOR 0\n");
    const stale = command("--check");
    expect([stale.status, stale.stdout + stale.stderr]).toEqual([1, expect.stringContaining("ffi.ts")]);
    expect(contentsOf(join(cwd, "generated"))).toEqual(written);
  });

  test("inspect says who frees what", () => {
    expect(platform.cliOutput(["inspect", HEADER], inProject())).toMatch(/^ +counter_new +counter_free /m);
  });

  test("init writes a config for every platform, from which a working binding is built", () => {
    const options = inProject({ "main.js": counterProgram("./generated/counter/index.js") });
    const read = (name: string) => readFileSync(join(options.cwd, name), "utf8");
    platform.cliOutput(["init", HEADER, "--format", "js"], options);
    expect(read("gen-facade.config.ts")).toMatch(/"c code\/counter\.h".*"c code\/counter\.c"/s);
    expect(JSON.parse(read("package.json")).scripts.prebuild).toBe("gen-facade");
    platform.cliOutput([], options);
    expect(platform.output(["main.js"], { cwd: options.cwd })).toBe("42 10\n");
  });

  test("a fault in a header is named with its place", () => {
    const { status, stderr } = platform.cli([HEADER], inProject({ "c code/limit.h": "\n#error no limit\n" }));
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^c code[\\/]limit\.h:2:\d+: error: .*no limit/)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});
