// Merges statements and expressions, so that each target runs just what it would have run alone.
import type * as Morph from "ts-morph";
import { braced, childrenOf, marginOf, type Node, textBetween, ts } from "./syntax.js";
import { agree, distinct, first, type Merge, mapVariants, type Variants } from "./variants.js";

const textOf = (node: Node): string => node.getText();

export function mergeExpression(variants: Variants<Node>, merge: Merge): string {
  const node = first(variants);
  const common = agree(variants, textOf) ? textOf(node) : mergeChildren(variants, merge);
  return common === undefined
    ? merge.choice(mapVariants(variants, operand), marginOf(node))
    : annotationOf(node) + common;
}

/** They stand behind `margin`. */
export function mergeStatements(lists: Variants<readonly Node[]>, margin: string, merge: Merge): string[] {
  const at = (index: number): Variants<Node> => mapVariants(lists, (list) => list[index] as Node);
  if (agree(lists, (list) => list.length)) {
    const merged = first(lists).map((_, index) => mergeInPlace(at(index), merge));
    if (merged.every((each) => each !== undefined)) return merged;
  }
  // A closure may use a variable that is declared after it, and that would then be inside a branch.
  const isShared = (index: number): boolean =>
    lists.every(({ value }) => index < value.length) && agree(at(index), textOf) && !hasClosure(first(at(index)));
  let shared = 0;
  while (isShared(shared)) shared++;
  const rests = mapVariants(lists, (list) => list.slice(shared).map(textOf));
  return [...first(lists).slice(0, shared).map(textOf), merge.branches(rests, margin)];
}

/** The text that all have in common, with a choice at each place where they differ. Undefined if none fits there. */
function mergeInPlace(all: Variants<Node>, merge: Merge): string | undefined {
  const variants = distinct(all, textOf);
  const node = first(variants);
  if (variants.length === 1) return textOf(node);
  if (variants.every(({ value }) => ts.isBlock(value))) {
    const lists = mapVariants(variants, (block) => (block as Morph.ts.Block).statements);
    return braced(mergeStatements(lists, `${marginOf(node)}  `, merge), marginOf(node));
  }
  const canBeChosen =
    isValue(node) &&
    variants.every(({ value }) => (merge.isRaw ? !ts.isSpreadElement(value) : ts.isLiteralExpression(value)));
  return (
    mergeChildren(variants, merge) ??
    (canBeChosen ? merge.choice(mapVariants(variants, operand), marginOf(node)) : undefined)
  );
}

function mergeChildren(variants: Variants<Node>, merge: Merge): string | undefined {
  const shapeOf = (node: Node): string => `${node.kind} ${gapsOf(node).map(withoutLayout).join("\0")}`;
  const children = mapVariants(variants, childrenOf);
  if (first(children).length === 0 || !agree(variants, shapeOf)) return undefined;
  if (isField(first(variants)) && !agree(children, ([name]) => name?.getText())) return undefined;
  const gaps = gapsOf(first(variants));
  let text = gaps[0] as string;
  for (const index of first(children).keys()) {
    const merged = mergeInPlace(
      mapVariants(children, (each) => each[index] as Node),
      merge,
    );
    if (merged === undefined) return undefined;
    text += merged + gaps[index + 1];
  }
  return text;
}

/** The text around its children. */
function gapsOf(node: Node): string[] {
  const children = childrenOf(node);
  const starts = [node.getStart(), ...children.map(({ end }) => end)];
  return starts.map((start, index) => textBetween(node, start, children[index]?.getStart() ?? node.end));
}

/** A long list is broken into lines, and then ends in a comma. */
function withoutLayout(gap: string): string {
  return gap.replace(/\s+/g, "").replace(/,(?=[)\]}])/, "");
}

/** Whether it stands where any expression can, with no parentheses. */
function isValue(node: Node): boolean {
  const { parent } = node;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent))
    return parent.arguments?.some((each) => each === node) ?? false;
  if (ts.isPropertyAssignment(parent) || ts.isVariableDeclaration(parent)) return parent.initializer === node;
  if (ts.isArrowFunction(parent)) return parent.body === node;
  return ts.isArrayLiteralExpression(parent) || ts.isReturnStatement(parent);
}

/** A row of a record's layout, which starts with the field's name. */
function isField(node: Node): boolean {
  return ts.isArrayLiteralExpression(node) && ts.isArrowFunction(node.parent.parent);
}

function hasClosure(node: Node): boolean {
  return ts.isFunctionLike(node) || childrenOf(node).some(hasClosure);
}

function operand(node: Node): string {
  const isOpenEnded = ts.isArrowFunction(node) || ts.isConditionalExpression(node);
  return isOpenEnded ? `(${textOf(node)})` : annotationOf(node) + textOf(node);
}

/** The comment that lets a bundler drop it. */
function annotationOf(node: Node): string {
  return textBetween(node, node.pos, node.getStart()).trimStart();
}
