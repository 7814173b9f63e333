// Merges one module as it was written for each target into one that serves all. Declarations are matched by name.
// What they share is written once, and the rest is chosen when the module runs.
import type * as Morph from "ts-morph";
import { isIdentifier } from "../../text/identifier.js";
import { RESERVED_WORDS } from "../../text/reserved-words.js";
import { layOut } from "../print.js";
import { type Callable, mergeCallable } from "./callables.js";
import { declarationOf, mergeVariable } from "./constants.js";
import { isLink, linksOf, mergeLinks } from "./links.js";
import { mergeClass, mergeInterface } from "./members.js";
import { commentOf, hasModifier, type Node, parseModule, textBetween, ts, withNote } from "./syntax.js";
import { unite } from "./types.js";
import { agree, distinct, first, Merge, mapVariants, matchUp, targetsOf, type Variants } from "./variants.js";

const UNCHECKED =
  "// @ts-nocheck: some types differ between the targets, and the checker cannot tell that a branch runs on one alone.";

/** `texts` has `ffi.ts` and `index.ts` for each target. */
export function mergeModules(texts: Variants<{ ffi: string; index: string }>): { ffi: string; index: string } {
  const targets = targetsOf(texts);
  const [raw, facade] = [new Merge(targets, true), new Merge(targets, false)];
  const ffi = mergeModule(
    mapVariants(texts, (each) => each.ffi),
    raw,
  );
  facade.isLoose = raw.isLoose;
  const index = mergeModule(
    mapVariants(texts, (each) => each.index),
    facade,
  );
  return { ffi, index };
}

function mergeModule(texts: Variants<string>, merge: Merge): string {
  const modules = mapVariants(distinct(texts, String), (text) => [...parseModule(text).statements] as Node[]);
  const lists = withoutDifferingAliases(mapVariants(modules, (all) => all.filter((each) => !isLink(each))));
  const aliased = new Map(lists.flatMap(({ value }) => value.flatMap(aliasOf).map(({ local, name }) => [local, name])));
  const declarations = matchUp(lists, keyOf).map((alike) => mergeDeclaration(alike, aliased, merge));
  const [imports, exports] = mergeLinks(
    mapVariants(modules, (all) => all.filter(isLink).flatMap(linksOf)),
    merge,
  );
  return layOut([...(merge.isLoose ? [UNCHECKED] : []), ...imports, ...exports, ...declarations]);
}

/** `aliased` has the exported names of what is declared under another. */
function mergeDeclaration(variants: Variants<Node[]>, aliased: Map<string, string>, merge: Merge): string {
  const textOf = (nodes: Node[]): string => nodes.map((each) => commentOf(each) + each.getText()).join("\n");
  const isEverywhere = targetsOf(variants).length === merge.targets.length;
  const nodes = mapVariants(variants, (each) => each[0] as Node);
  const node = first(nodes);
  if ((isEverywhere || ts.isExportDeclaration(node)) && agree(variants, textOf)) return textOf(first(variants));

  if (isType(node)) return mergeType(nodes, merge);
  const local = nameOf(node);
  const name = hasModifier(node, ts.SyntaxKind.ExportKeyword) ? local : aliased.get(local);
  const kinds = mapVariants(nodes, kindInWords);
  if (!agree(kinds, String) || ts.isExportDeclaration(node)) throw merge.conflict(name ?? local, kinds);
  if (ts.isClassDeclaration(node)) return mergeClass(nodes as Variants<Morph.ts.ClassDeclaration>, merge);
  if (ts.isVariableStatement(node)) return mergeVariable(nodes as Variants<Morph.ts.VariableStatement>, name, merge);
  return mergeCallable(variants as Variants<Callable[]>, { name, among: merge.targets }, merge);
}

function mergeType(variants: Variants<Node>, merge: Merge): string {
  const interfaces = variants.filter(({ value }) => ts.isInterfaceDeclaration(value));
  if (interfaces.length > 0) {
    // On the other targets the record is opaque, or the name stands for something else.
    if (interfaces.length < variants.length) merge.isLoose = true;
    return mergeInterface(interfaces as Variants<Morph.ts.InterfaceDeclaration>, merge);
  }
  const alias = first(variants) as Morph.ts.TypeAliasDeclaration;
  const types = variants.map(({ value }) => (value as Morph.ts.TypeAliasDeclaration).type);
  const united = unite(types);
  if (united !== alias.type.getText() && types.some(ts.isFunctionTypeNode)) merge.isLoose = true;
  const comment = withNote(commentOf(alias), merge.note(targetsOf(variants)), "");
  return `${comment}${textBetween(alias, alias.getStart(), alias.type.getStart())}${united};`;
}

function isType(node: Node): boolean {
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

function nameOf(node: Node): string {
  if (ts.isVariableStatement(node)) return declarationOf(node).name.getText();
  return aliasOf(node)[0]?.name ?? (node as Morph.ts.NamedDeclaration).name?.getText() ?? "";
}

function keyOf(node: Node): string {
  const space = ts.isExportDeclaration(node) ? `alias ${aliasOf(node)[0]?.isType}` : isType(node) ? "type" : "value";
  return `${space} ${nameOf(node)}`;
}

function kindInWords(node: Node): string {
  if (ts.isExportDeclaration(node)) return `another name for ${aliasOf(node)[0]?.local}`;
  return ts.isClassDeclaration(node) ? "a class" : ts.isVariableStatement(node) ? "a constant" : "a function";
}

/** What `export { local as name }` says. */
function aliasOf(node: Node): { local: string; name: string; isType: boolean }[] {
  if (!ts.isExportDeclaration(node) || !node.exportClause || !ts.isNamedExports(node.exportClause)) return [];
  return node.exportClause.elements.map(({ propertyName, name, isTypeOnly }) => ({
    local: (propertyName ?? name).text,
    name: name.text,
    isType: isTypeOnly,
  }));
}

/** A second name for a record may stand for another on some targets. It is then declared, so that it can choose. */
function withoutDifferingAliases(lists: Variants<Node[]>): Variants<Node[]> {
  const differing = new Set(
    matchUp(lists, nameOf)
      .filter((alike) => !agree(alike, (nodes) => JSON.stringify(nodes.flatMap(aliasOf))))
      .map((alike) => nameOf(first(alike)[0] as Node))
      .filter((name) => isIdentifier(name) && !RESERVED_WORDS.has(name)),
  );
  const declared = (node: Node): readonly Node[] => {
    const [alias] = aliasOf(node);
    if (!alias || !differing.has(alias.name)) return [node];
    const { local, name, isType } = alias;
    const value = isType ? "" : `export const ${name}: typeof ${local} = ${local};`;
    return parseModule(`export type ${name} = ${local};\n${value}`).statements;
  };
  return mapVariants(lists, (nodes) => nodes.flatMap(declared));
}
