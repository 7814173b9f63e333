// Node takes 0.4 ms for each module that it imports, however small, so `--format js` has its run time in one.
import { type AnyNode, type Identifier, type Program, parse } from "acorn";
import { type Link, leadingLinks, moduleIn } from "./links.js";
import { MARKER_LINE } from "./marker.js";

const MERGED = "all.js";

type Statement = Program["body"][number];

interface Template {
  /** Without the statements that link it to other templates. */
  body: string;
  dependencies: string[];
  declared: string[];
  exported: string[];
}

/**
 * `modules` has the JavaScript of templates, by name. Gives the files of the `runtime` folder: all the code in one, and
 * for each template one that passes its exports on. People read the result, so no name is changed: two templates may
 * not declare the same one, and none may rename what it takes from another.
 */
export function mergeRuntime(modules: ReadonlyMap<string, string>): Map<string, string> {
  const files = new Map<string, string>();
  const declarers = new Map<string, string>();
  const parts: string[] = [];
  const add = (name: string): void => {
    if (files.has(`${name}.js`)) return;
    const code = modules.get(name);
    if (code === undefined) throw new Error(`the template ${name} is imported, but was not given`);
    const { body, dependencies, declared, exported } = readTemplate(name, code.replace(`${MARKER_LINE}\n`, ""));
    for (const each of declared) {
      if (declarers.has(each)) throw new Error(`the templates ${declarers.get(each)} and ${name} both declare ${each}`);
      declarers.set(each, name);
    }
    files.set(`${name}.js`, `${MARKER_LINE}\nexport { ${exported.join(", ")} } from "./${MERGED}";\n`);
    // In the order that they would have run in as modules.
    for (const dependency of dependencies) add(dependency);
    if (body !== "") parts.push(`// ---- ${name} ----\n${body}\n`);
  };
  for (const name of modules.keys()) add(name);
  return files.set(MERGED, `${MARKER_LINE}\n${inAscii(parts.join("\n"))}`);
}

/** One other character slows the decoding of a whole file, and may double its size in memory. */
function inAscii(code: string): string {
  return code.replace(/[\x80-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function readTemplate(name: string, code: string): Template {
  const template: Template = { body: "", dependencies: [], declared: [], exported: [] };
  let copied = 0;
  for (const statement of parse(code, { ecmaVersion: "latest", sourceType: "module" }).body) {
    const source = "source" in statement ? statement.source : undefined;
    const dependency = source ? moduleIn("./", String(source.value)) : undefined;
    const isExport = statement.type.startsWith("Export");
    const declaration = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
    if (dependency === undefined && declaration && !(isExport && declaration === statement)) {
      const names = namesBoundBy(declaration);
      template.declared.push(...names);
      if (isExport) template.exported.push(...names);
      continue;
    }
    const names = unchangedNames(statement);
    if (!names || (dependency === undefined && names.length > 0)) {
      throw new Error(`the template ${name} cannot be merged: ${code.slice(statement.start, statement.end)}`);
    }
    if (dependency !== undefined) template.dependencies.push(dependency);
    if (isExport) template.exported.push(...names);
    template.body += code.slice(copied, statement.start);
    copied = statement.end + Number(code[statement.end] === "\n");
  }
  return { ...template, body: (template.body + code.slice(copied)).trim() };
}

/** The names in `import { ... }` or `export { ... }`. Undefined for any other form, or if one of them is renamed. */
function unchangedNames(statement: Statement): string[] | undefined {
  if (!("specifiers" in statement)) return undefined;
  const names: string[] = [];
  for (const each of statement.specifiers) {
    const outer = "imported" in each ? each.imported : "exported" in each ? each.exported : undefined;
    const { name } = each.local as Identifier;
    if (outer?.type !== "Identifier" || outer.name !== name) return undefined;
    names.push(name);
  }
  return names;
}

function namesBoundBy(node: AnyNode | null): string[] {
  switch (node?.type) {
    case "Identifier":
      return [node.name];
    case "FunctionDeclaration":
    case "ClassDeclaration":
    case "VariableDeclarator":
      return namesBoundBy(node.id);
    case "VariableDeclaration":
      return node.declarations.flatMap(namesBoundBy);
    case "ImportDeclaration":
      return node.specifiers.map(({ local }) => local.name);
    case "ObjectPattern":
      return node.properties.flatMap(namesBoundBy);
    case "ArrayPattern":
      return node.elements.flatMap(namesBoundBy);
    case "Property":
      return namesBoundBy(node.value);
    case "AssignmentPattern":
      return namesBoundBy(node.left);
    case "RestElement":
      return namesBoundBy(node.argument);
    default:
      return [];
  }
}

/** Turns each run of imports, or of exports, from the run time into one statement with a line for each template. */
export function importingMergedRuntime(code: string): string {
  const runs: (Pick<Link, "keyword" | "start" | "end"> & { lines: string })[] = [];
  for (const { keyword, specifier, names, start, end } of leadingLinks(code)) {
    if (names === undefined || moduleIn("./runtime/", specifier) === undefined) continue;
    const line = names && `  ${names},\n`;
    const last = runs.at(-1);
    if (last?.keyword === keyword && last.end + 1 === start) Object.assign(last, { end, lines: last.lines + line });
    else runs.push({ keyword, start, end, lines: line });
  }
  return runs.reduceRight(
    (text, { keyword, start, end, lines }) =>
      `${text.slice(0, start)}${keyword} {\n${lines}} from "./runtime/${MERGED}";${text.slice(end)}`,
    code,
  );
}
