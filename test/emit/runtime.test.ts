import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { compileFolder } from "../../src/emit/compile.js";
import { leadingLinks } from "../../src/emit/links.js";
import { mergeRuntime } from "../../src/emit/merge-runtime.js";
import { runtimeFor } from "../../src/emit/runtime/index.js";
import { templateText } from "../../src/emit/runtime/outline.js";
import { output, project, ROOT } from "../support/index.js";

const LINUX = { os: "linux", arch: "x64" } as const;

test("all templates can be merged into one module, and each still has its exports", () => {
  const names = readdirSync(join(ROOT, "templates")).map((file) => file.replace(".ts", ""));
  const files = compileFolder(new Map(), new Map(names.map((name) => [name, templateText(name)])));
  const program = `
    ${names.map((name) => `import "./runtime/${name}.js";`).join("\n")}
    import { errno, readString } from "./runtime/memory.js";
    console.log(readString(Uint8Array.of(104, 105, 0)), typeof errno());`;
  const cwd = project({ ...Object.fromEntries(files), "main.js": program });
  expect(output(process.execPath, ["main.js"], { cwd })).toBe("hi number\n");
});

test("the head of each template has all the imports that the compiler finds", () => {
  for (const file of readdirSync(join(ROOT, "templates"))) {
    const source = templateText(file.replace(".ts", ""));
    const { statements } = ts.createSourceFile(file, source, ts.ScriptTarget.Latest);
    const expected = statements.flatMap((each) => each.moduleSpecifier?.text ?? []);
    expect(
      leadingLinks(source).map(({ specifier }) => specifier),
      file,
    ).toEqual(expected);
  }
});

test("an import in a comment or a string reaches no template", () => {
  const module = `/*\nimport { a } from "./runtime/absent.js";\n*/
import type {\n  Pointer, // from "./runtime/missing.js";\n} from './runtime/pointer.js';
export const text = \`\nimport { b } from "./runtime/gone.js";\n\`;`;
  expect([...runtimeFor([module], [LINUX]).keys()]).toEqual(["pointer"]);
});

test("merging keeps every form of export, and leaves text that looks like an import alone", () => {
  const files = mergeRuntime(
    new Map([
      [
        "a",
        'import { b } from "./b.js";\nexport { c } from "./b.js";\nexport const a = `\nimport { x } from "./b.js";\n` + b;\n',
      ],
      ["b", "export const { b, more: [c] } = { b: 1, more: [2] }, d = 3;\nexport {};\n"],
    ]),
  );
  const program = 'import * as a from "./a.js"; import * as b from "./b.js"; console.log(JSON.stringify([a, b]));';
  const cwd = project({ ...Object.fromEntries(files), "main.js": program });
  expect(JSON.parse(output(process.execPath, ["main.js"], { cwd }))).toEqual([
    { a: '\nimport { x } from "./b.js";\n1', c: 2 },
    { b: 1, c: 2, d: 3 },
  ]);
});

test.each([
  ["const b = 2;", "the templates a and b both declare b"],
  ['import { b as c } from "./b.js";', "the template a cannot be merged"],
  ['import * as all from "./b.js";', "the template a cannot be merged"],
  ['export * from "./b.js";', "the template a cannot be merged"],
  ["export default 1;", "the template a cannot be merged"],
  ['import { c } from "./c.js";', "the template c is imported, but was not given"],
])("merging refuses %s", (code, message) => {
  expect(() => mergeRuntime(new Map(Object.entries({ a: code, b: "export const b = 1;" })))).toThrow(message);
});
