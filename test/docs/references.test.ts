// The two references name every export, and docs/runtime-modules.md names nothing else.
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { bind } from "../support/index.js";
import { proseOf, textOf } from "./pages.js";

const API = "docs/api.md";
const RUNTIME = "docs/runtime-modules.md";

const statementsOf = (text: string) => ts.createSourceFile("module.ts", text, ts.ScriptTarget.Latest).statements;

function exportedBy(statement): string[] {
  if (ts.isExportDeclaration(statement)) return statement.exportClause.elements.map(({ name }) => name.text);
  if (!statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)) return [];
  return (statement.declarationList?.declarations ?? [statement]).map(({ name }) => name.text);
}

const sorted = (names: string[]) => [...new Set(names)].sort();
const exportsOf = (file: string) => sorted(statementsOf(textOf(file)).flatMap(exportedBy));
const namesIn = (markdown: string) => [...markdown.matchAll(/`([\w/-]+)[^`]*`/g)].map(([, name]) => name);

/** The text under the heading that is this name as code. */
const sectionOf = (page: string, name: string) =>
  proseOf(page)
    .split(/^#+ /m)
    .find((section) => section.startsWith(`\`${name}\`\n`)) ?? "";

/** The names in the first column of its tables, and those that it calls not public. */
const listedIn = (section: string) => sorted((section.match(/^\|[^|]*|^Not public: .*/gm) ?? []).flatMap(namesIn));

test("the API's reference has every export and entry point", () => {
  const entries = Object.keys(JSON.parse(textOf("package.json")).exports)
    .filter((entry) => entry !== "./package.json")
    .map((entry) => entry.replace(".", "gen-facade"));
  const named = namesIn(proseOf(API));
  expect([...exportsOf("src/index.ts"), ...entries].filter((name) => !named.includes(name))).toEqual([]);
});

test("it has every field of the options, the results and the diagnostics", () => {
  const interfaces = ["src/build/result.ts", "src/diagnostics.ts"]
    .flatMap((file) => statementsOf(textOf(file)).filter(ts.isInterfaceDeclaration))
    .filter(({ name }) => exportsOf("src/index.ts").includes(name.text));
  const missing = interfaces.flatMap(({ name, members }) =>
    members
      .filter((member) => !namesIn(sectionOf(API, name.text)).includes(member.name.text))
      .map((member) => `${name.text}.${member.name.text}`),
  );
  expect(interfaces.map(({ name }) => name.text)).toContain("GenerateResult");
  expect(missing).toEqual([]);
});

const MODULES = [...proseOf(RUNTIME).matchAll(/^## `runtime\/(\w+)\.js`$/gm)].map(([, name]) => name);

test.each(MODULES)("the reference of runtime/%s.js lists its exports", (name) => {
  expect(listedIn(sectionOf(RUNTIME, `runtime/${name}.js`))).toEqual(exportsOf(`templates/${name}.ts`));
});

test("a binding has the modules and helpers that the reference promises", async () => {
  const modulesOf = ({ files }) => MODULES.filter((name) => files.includes(`runtime/${name}.ts`)).sort();
  expect(modulesOf(await bind({ header: "int add(int a, int b);" }))).toContain("pointer");

  const header = `
    struct point { long x; };
    void *lib_alloc(unsigned size);
    void lib_free(void *memory);
    int lib_print(const char *format, ...);`;
  const full = await bind({ header, options: { targets: ["linux-x64", "win32-x64"] } });
  expect(modulesOf(full)).toEqual(["memory", "pointer", "record", "target", "variadic"]);
  for (const name of MODULES) {
    const copied = sorted(statementsOf(full.read(`runtime/${name}.ts`)).flatMap(exportedBy));
    expect(copied).toEqual(exportsOf(`templates/${name}.ts`));
  }

  const helpers = statementsOf(full.read("index.ts"))
    .filter(({ moduleSpecifier }) => moduleSpecifier?.text.startsWith("./runtime/"))
    .flatMap(exportedBy);
  expect(listedIn(sectionOf(RUNTIME, "index.ts"))).toEqual(sorted(helpers));
});
