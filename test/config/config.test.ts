import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.js";
import { validateConfig } from "../../src/config/validate.js";
import { generate } from "../../src/index.js";
import { COUNTER, cli, project, typeCheck } from "../support/index.js";

const CONFIG = `import { defineConfig } from "gen-facade";
const out: string = "café"; // é
export default defineConfig({ headers: "a.h", out });
`;

function load(name: string, content: string | Buffer) {
  return loadConfig(join(project({ [name]: content }), name));
}

async function faultsOf(work: () => unknown) {
  const { diagnostics } = await Promise.resolve()
    .then(work)
    .then(
      () => ({ diagnostics: [] }),
      (error) => error,
    );
  return diagnostics;
}

test.each([
  ["CRLF", "ts", CONFIG.replaceAll("\n", "\r\n")],
  ["a byte-order mark", "ts", `\ufeff${CONFIG.trimEnd()}`],
  ["UTF-16", "ts", Buffer.from(`\ufeff${CONFIG}`, "utf16le")],
  ["UTF-16, big-endian", "mts", Buffer.from(`\ufeff${CONFIG}`, "utf16le").swap16()],
  ["Latin-1", "ts", Buffer.from(CONFIG, "latin1")],
  ["top-level await", "mjs", 'export default { headers: await "a.h", out: "café" };'],
  ["CommonJS", "cjs", 'module.exports = { headers: "a.h", out: "café" };'],
  ["JSON with a comment", "json", Buffer.from('\ufeff// mine\r\n{ "headers": "a.h", "out": "café", }', "utf16le")],
])("a config in %s is read", async (_, extension, content) => {
  expect((await load(`gen-facade.config.${extension}`, content)).bindings).toEqual([{ headers: "a.h", out: "café" }]);
});

test.each([
  ['export default {\n  headers: "a.h" "b.h" };', "cannot be loaded", 2],
  ['\n\nthrow new Error("no luck");\nexport default {};', "no luck", 3],
  ['export const config = { headers: "a.h" };', "no default export", 1],
  [
    'export default {\n  headers: "a.h",\n  classes: { a: {\n    nmae: "A" } } };',
    'unknown option "nmae" in classes.a',
    4,
  ],
])("%j is refused at its line", async (text, message, line) => {
  expect(await faultsOf(() => load("gen-facade.config.ts", text))).toMatchObject([
    { message: expect.stringContaining(message), place: { line } },
  ]);
});

test.each([
  [{ header: "a.h" }, 'unknown option "header"', 'Did you mean "headers"?'],
  [
    { functions: { f: { params: { p: { kep: true } } } } },
    'unknown option "kep" in functions.f.params.p',
    'Did you mean "kept"?',
  ],
  [{ errors: { mesage: "f" } }, 'unknown option "mesage" in errors', 'Did you mean "message"?'],
  [{ format: "jss" }, 'format must be one of "ts", "js", not "jss"', 'Did you mean "js"?'],
  [{ headers: [1] }, "headers must be a string or a list of strings, not [1]", undefined],
  [
    { classes: { a: { idleTimeout: -1 } } },
    "classes.a.idleTimeout must be a number of milliseconds from 1 to 2147483647, not -1",
    undefined,
  ],
  [null, "a binding must be an object, not null", undefined],
])("%j is explained", async (config, message, hint) => {
  expect(await faultsOf(() => validateConfig(config))).toMatchObject([{ message, hint }]);
});

describe("with the command", () => {
  const two =
    'export default [{ headers: "counter.h", defines: ["A=1"], out: "one" }, { headers: "limit.h", out: "two" }];';
  const written = (cwd: string) => ["one", "two", "generated"].filter((name) => existsSync(join(cwd, name)));

  test.each([
    [[], ["one", "two"]],
    [["./limit.h"], ["two"]],
    [["step.h"], ["generated"]],
    [["limit.h", "--no-config"], ["generated"]],
  ])("%j writes %j", (args, folders) => {
    const cwd = project({ ...COUNTER, "gen-facade.config.ts": two });
    expect(cli(args, { cwd }).status).toBe(0);
    expect(written(cwd)).toEqual(folders);
  });

  test("paths in a config are from its folder, and flags add to it", () => {
    const cwd = project({
      "it's $x/a.h": "#define SUM (A + B)\n",
      "it's $x/c.ts": 'export default { headers: "a.h", defines: { A: 1 } };',
    });
    expect(cli(["--config", "it's $x/c.ts", "-DB=2"], { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, "it's $x/generated/a/ffi.ts"), "utf8")).toContain("SUM = 3");
  });

  test("an override that matches nothing is shown at its line", () => {
    const config = 'export default {\n  headers: "counter.h",\n  functions: { counter_nxt: {} },\n};';
    const { status, stderr } = cli([], { cwd: project({ ...COUNTER, "gen-facade.config.ts": config }) });
    expect(stderr).toMatch(/^gen-facade\.config\.ts:3:16: error: [\s\S]*counter_next/);
    expect(status).toBe(1);
  });
});

test("generate() reads the config file, and refuses two bindings in one folder", async () => {
  const cwd = project({ ...COUNTER, "gen-facade.config.ts": 'export default { headers: "counter.h" };' });
  expect(await generate(undefined, { cwd })).toMatchObject([{ out: join(cwd, "generated/counter") }]);
  await expect(generate([{ headers: "a/x.h" }, { headers: "b/x.h" }], { cwd })).rejects.toThrow("two bindings");
});

test("defineConfig gives a config its types", () => {
  const cwd = project({ "good.ts": CONFIG, "bad.ts": CONFIG.replace("headers", "out2: 1, headers") });
  expect(typeCheck(join(cwd, "good.ts"))).toBe("");
  expect(typeCheck(join(cwd, "bad.ts"))).toContain("out2");
});

test("a JSON config is data, not code", async () => {
  expect(await faultsOf(() => load("C.JSON", '{\n  "headers": String("a.h") }'))).toMatchObject([
    { message: "the config is not JSON: invalid symbol", place: { line: 2, column: 14 } },
  ]);
});

test.each([
  ["classes: { Walrus: {} }", /:3:\d+: error: .*Did you mean "zoo_arctic_walrus"/s],
  ["functions: { tuskLength: {} }", /:3:\d+: error: .*Did you mean "zoo_arctic_walrus_tusk_length"/s],
  ['classes: { zoo_arctic_walrus: { name: "a b" } }', /config\.ts:3:33: error: .*not an identifier/],
  ["include: /zoo/", /:3:1: error: .*not a regular expression/],
  ["out: (undefined as any).x", /config\.ts:3:1: error: the config cannot be loaded/],
])("the mistake %s is shown at its place", (line, expected) => {
  const cwd = project({
    "zoo.h":
      "typedef struct zoo_arctic_walrus zoo_arctic_walrus;\nint zoo_arctic_walrus_tusk_length(zoo_arctic_walrus *self);",
    "gen-facade.config.ts": `export default {\nheaders: "zoo.h",\n${line}\n};`,
  });
  expect(cli([], { cwd })).toMatchObject({ status: 1, stderr: expect.stringMatching(expected) });
});
