import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BIN, COUNTER, cli, project, ROOT, run, temporaryFolder, testWith, writeFiles } from "../support/index.js";

test("--help has examples and --version is the package's", () => {
  expect(cli(["--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("gen-facade sqlite3.h") });
  expect(cli(["inspect", "--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("--json") });
  expect(cli(["--version"]).stdout.trim()).toBe(JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version);
});

test.each([
  [[], "name a header"],
  [["counter.h", "--stirct"], "Did you mean --strict?"],
  [["inspct", "counter.h"], 'Did you mean "inspect"?'],
  [["counter.h", "--format", "py"], "ts, js"],
  [["counter.h", "--out"], "argument missing"],
  [["counter.h", "--out", ""], "It is empty"],
  [["counter.h", "--check", "--watch"], "cannot be used with"],
  [["init"], "missing required argument"],
])("%j is a wrong call", (args, message) => {
  const { status, stdout, stderr } = cli(args, { cwd: project(COUNTER) });
  expect(stderr).toContain(message);
  expect([status, stdout]).toEqual([2, ""]);
});

describe("diagnostics", () => {
  test("an error has its place, the source line and no stack trace", () => {
    const { status, stderr } = cli(["a.h"], { cwd: project({ "a.h": "int f(void);\n#error too old\n" }) });
    expect(status).toBe(1);
    expect(stderr).toMatch(/^a\.h:2:\d: error: .*too old\n {4}2 \| #error too old\n {6}\| +\^\n/);
    expect(stderr).not.toMatch(/\n +at /);
  });

  test("a missing include is a warning, also when the run is cached, and an error under --strict", () => {
    const cwd = project({ "a.h": '#include "gone.h"\nint f(void);\n' });
    const warned = { status: 0, stderr: expect.stringMatching(/^a\.h:1:\d+: warning: .*gone\.h/) };
    expect(cli(["a.h"], { cwd })).toMatchObject(warned);
    expect(cli(["a.h"], { cwd })).toMatchObject(warned);
    expect(cli(["a.h", "--strict"], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/error: .*gone\.h/),
    });
  });

  test("unknown ownership is counted, and an error under --strict", () => {
    const cwd = project({
      "a.h": `${COUNTER["counter.h"]}typedef struct set set;\nset *set_new(void);\nvoid set_free(set *);\nvoid set_add_counter(set *, counter *);\n`,
      "limit.h": "",
    });
    expect(cli(["a.h"], { cwd }).stdout).toContain("1 with unknown ownership");
    expect(cli(["a.h", "--strict"], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("set_add_counter"),
    });
  });

  test("control characters from a header do not reach the terminal", () => {
    const { stderr } = cli(["a.h"], { cwd: project({ "a.h": "#error \x1b[2J\n" }) });
    expect(stderr).toContain("[2J");
    expect(stderr).not.toContain("\x1b");
  });

  test("an output folder that cannot be made is named", () => {
    const { status, stderr } = cli(["counter.h", "-o", "limit.h/out"], { cwd: project(COUNTER) });
    expect(status).toBe(1);
    expect(stderr).toMatch(/^gen-facade: error: limit\.h\/out.*not a directory\n$/);
  });
});

test("the summary counts what was bound and lists what was skipped", () => {
  const cwd = project({ ...COUNTER, "more.h": "long double counter_mean(void);\n" });
  const { stdout } = cli(["counter.h", "more.h"], { cwd });
  expect(stdout).toMatch(
    /^Wrote generated\/counter: 3 functions, 1 class, 1 constant\n {2}skipped counter_mean: .*long double/,
  );
});

testWith(["bsdutils"], "colour and progress show only on a terminal", () => {
  const cwd = project(COUNTER);
  const command = `"${process.execPath}" "${BIN}" counter.h`;
  const onTerminal = (NO_COLOR?: string) =>
    run("script", ["-qec", command, "/dev/null"], { cwd, env: { TERM: "xterm", NO_COLOR } }).stdout;
  const first = onTerminal();
  expect(first).toContain("\x1b[1m");
  expect(first).toContain("reading counter.h...");
  expect(onTerminal("1")).toMatch(/^generated\/counter is up to date/);
  expect(cli(["counter.h"], { cwd }).stdout).toMatch(/^generated\/counter is up to date/);
});

test("inspect follows the flags and writes nothing", () => {
  const cwd = project({ "a.h": "#ifdef MORE\nint more(void);\n#endif\nint less(void);\nint other(void);\n" });
  const { functions } = JSON.parse(cli(["inspect", "a.h", "-DMORE", "--exclude", "oth*", "--json"], { cwd }).stdout);
  expect(functions.map(({ name }) => name)).toEqual(["more", "less"]);
  expect(cli(["a.h", "--check"], { cwd }).stderr).toContain("ffi.ts is missing");
});

test("the summary says what is missing for a first call", () => {
  const cwd = temporaryFolder();
  writeFiles(cwd, { ...COUNTER, "package.json": "{}" });
  expect(cli(["counter.h"], { cwd }).stdout).toMatch(/"counter" is not on this machine.*\n.*npm install koffi.*\n$/);
  expect(cli(["counter.h", "--source", "counter.c"], { cwd }).stdout).toContain('"type": "module"');
  expect(cli(["counter.h", "--source", "counter.c"], { cwd: project(COUNTER) }).stdout).toMatch(/^Wrote.*\n$/);
});

test("verify has the compiler confirm a header", () => {
  expect(cli(["verify", "counter.h"], { cwd: project(COUNTER) })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("3 functions"),
  });
});

test.each([
  ["verify", "wide.h"],
  ["wide.h", "--shim"],
])("a UTF-16 header that the compiler must read is said to be the cause: %s %s", (...args) => {
  const cwd = project({ "wide.h": Buffer.from("\ufeffstatic inline int one(void) { return 1; }\n", "utf16le") });
  expect(cli(args, { cwd })).toMatchObject({ status: 1, stderr: expect.stringContaining("save that file as UTF-8") });
});
