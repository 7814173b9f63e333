// Merges what a module imports, and what it passes on.
import type * as Morph from "ts-morph";
import { groupBy } from "../../group-by.js";
import { runtimeSpecifier } from "../imports.js";
import { braced, type Node, ts } from "./syntax.js";
import { agree, first, type Merge, mapVariants, matchUp, type Variants } from "./variants.js";

/** One name of an `import` or of an `export ... from`. */
export interface Link {
  keyword: "import" | "export";
  module: string;
  /** The name that it goes by in the module, or outside it. */
  name: string;
  /** As it stands between the braces, without `type`. */
  text: string;
  isType: boolean;
}

const LINE_WIDTH = 120;

export function isLink(node: Node): node is Morph.ts.ImportDeclaration | Morph.ts.ExportDeclaration {
  return ts.isImportDeclaration(node) || (ts.isExportDeclaration(node) && node.moduleSpecifier !== undefined);
}

export function linksOf(node: Morph.ts.ImportDeclaration | Morph.ts.ExportDeclaration): Link[] {
  const module = (node.moduleSpecifier as Morph.ts.StringLiteral).text;
  const isImport = ts.isImportDeclaration(node);
  const keyword = isImport ? "import" : "export";
  const clause = isImport ? node.importClause?.namedBindings : node.exportClause;
  if (!clause) return [];
  if (!("elements" in clause))
    return [{ keyword, module, name: clause.name.text, text: clause.getText(), isType: false }];
  return clause.elements.map((each) => ({
    keyword,
    module,
    name: each.name.text,
    text: each.propertyName ? `${each.propertyName.getText()} as ${each.name.getText()}` : each.name.getText(),
    isType: ts.isTypeOnlyImportOrExportDeclaration(each),
  }));
}

/** Call it last, when `merge` knows what it uses. Gives the imports, and the exports. */
export function mergeLinks(lists: Variants<Link[]>, merge: Merge): [string[], string[]] {
  const links = matchUp(lists, ({ keyword, name }) => `${keyword} ${name}`).map((alike): Link => {
    const sources = mapVariants(alike, ([each]) => each?.text.split(" as ")[0] as string);
    const link = first(alike)[0] as Link;
    if (!agree(sources, String)) throw merge.conflict(link.name, sources);
    return { ...link, isType: alike.every(({ value }) => value.every(({ isType }) => isType)) };
  });
  for (const name of [...merge.used].sort()) {
    const text = `${name} as $${name}`;
    links.push({ keyword: "import", module: runtimeSpecifier("target"), name: `$${name}`, text, isType: false });
  }
  const statements = (keyword: Link["keyword"]): string[] => {
    const own = links.filter((link) => link.keyword === keyword);
    return [...groupBy(own, ({ module }) => module).values()].map(statementOf);
  };
  return [statements("import"), statements("export")];
}

function statementOf(links: Link[]): string {
  const { keyword, module, text } = links[0] as Link;
  const from = ` from "${module}";`;
  if (text.startsWith("*")) return `${keyword} ${text}${from}`;
  const isTypeOnly = links.every(({ isType }) => isType);
  const names = links.map((link) => `${link.isType && !isTypeOnly ? "type " : ""}${link.text}`);
  const start = `${keyword} ${isTypeOnly ? "type " : ""}`;
  const oneLine = `${start}{ ${names.join(", ")} }${from}`;
  if (keyword === "import" || oneLine.length <= LINE_WIDTH) return oneLine;
  return `${start}${braced(
    names.map((name) => `${name},`),
    "",
  )}${from}`;
}
