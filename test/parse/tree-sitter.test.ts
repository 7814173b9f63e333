import { existsSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { addonParser, webAssemblyParser } from "../../src/parse/tree-sitter.js";
import { BIN, COUNTER, contentsOf, output, project, run, runtimeBin } from "../support/index.js";

test("the WebAssembly build gives the addon's trees, and errors where the addon does", () => {
  const [addon, webAssembly] = [addonParser(), webAssemblyParser()];
  const verdict = (tree) => (/ERROR|MISSING/.test(tree) ? "malformed" : tree.replace(/\w+: | /g, ""));
  const steps = { pointer: (x) => `(*${x})`, array: (x) => `${x}[]`, call: (x) => `${x}()`, bare: (x) => `*${x}` };
  const valid = fc.array(fc.constantFrom(...Object.values(steps))).map((all) => all.reduce((x, step) => step(x), "x"));
  const any = fc.array(fc.constantFrom("*", "(", ")", "[]", "()", " x ")).map((parts) => parts.join(""));
  const deep = `${"(*".repeat(256)}x${")()".repeat(256)}`;
  for (const declarator of [
    deep,
    `${"*".repeat(1000)}x`,
    ...fc.sample(fc.oneof(valid, any), { seed: 1, numRuns: 600 }),
  ]) {
    expect(verdict(webAssembly(`int ${declarator};`)), declarator).toBe(verdict(addon(`int ${declarator};`)));
  }
  expect(webAssembly("int (*x)();")).toContain("function_declarator");
});

const HEADER = `${COUNTER["counter.h"]}\nint (*pick(int n))(const char *, int (*)[4]);\n`;
/** As the loader of musl does. It notes each refusal, so that a test cannot pass on the addon. */
const REFUSE_ADDONS = `const { dlopen } = process;
process.dlopen = (module, path, ...rest) => {
  if (!/tree-sitter(-c)?\\.node$/.test(path)) return dlopen(module, path, ...rest);
  require("node:fs").writeFileSync("refused", "");
  throw new Error("symbol not found");
};`;
const API = 'import { generate } from "gen-facade"; await generate({ headers: "counter.h" });';
const PLUGIN = `import { build } from "esbuild"; import plugin from "gen-facade/esbuild";
await build({ stdin: { contents: 'export * from "./counter.h";', resolveDir: "." }, bundle: true, platform: "node",
  format: "esm", packages: "external", outfile: "generated/bundle.js", plugins: [plugin()] });`;

test.each([
  ["the command", process.execPath, [BIN, "counter.h"]],
  ["the command on Node 24", runtimeBin("node"), [BIN, "counter.h"]],
  ["the API", process.execPath, ["--input-type=module", "-e", API]],
  ["a plugin", process.execPath, ["--input-type=module", "-e", PLUGIN]],
])("%s writes the same where the addon cannot load", (_, runtime, args) => {
  const [plain, refusing] = [[], ["-r", "./refuse.cjs"]].map((flags) => {
    const cwd = project({ "counter.h": HEADER, "refuse.cjs": REFUSE_ADDONS });
    output(runtime, [...flags, ...args], { cwd });
    return { refused: existsSync(join(cwd, "refused")), files: contentsOf(join(cwd, "generated")) };
  });
  expect(refusing).toEqual({ refused: true, files: plain.files });
  expect(JSON.stringify(plain.files)).toContain("pick");
});

test("where neither build runs, the error says so", () => {
  const cwd = project({ "counter.h": HEADER, "refuse.cjs": REFUSE_ADDONS });
  const done = run(process.execPath, ["--no-expose-wasm", "-r", "./refuse.cjs", BIN, "counter.h"], { cwd });
  expect(done).toMatchObject({ status: 1, stderr: expect.stringContaining("nor its WebAssembly build runs here") });
});
