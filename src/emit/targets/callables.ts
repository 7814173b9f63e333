// Merges a function, method, accessor or constructor.
import type * as Morph from "ts-morph";
import type { Target } from "../../c/target.js";
import { mergeStatements } from "./code.js";
import { braced, commentOf, hasModifier, marginOf, textBetween, ts, withNote } from "./syntax.js";
import { unite } from "./types.js";
import { agree, distinct, first, type Merge, mapVariants, targetsOf, type Variants } from "./variants.js";

export type Callable = Morph.ts.FunctionLikeDeclaration;
type Parameter = Morph.ts.ParameterDeclaration;

const ARGUMENTS = "args$";

export interface Setting {
  /** What an error calls it. Undefined for what no user calls, or must work on every target. */
  name: string | undefined;
  /** The targets that have its class, or all. */
  among: Target[];
}

/** Each variant has its overloads and then its implementation. */
export function mergeCallable(variants: Variants<Callable[]>, { name, among }: Setting, merge: Merge): string {
  const implementations = mapVariants(variants, (nodes) => nodes.at(-1) as Callable);
  const node = first(implementations);
  const margin = marginOf(node);
  const having = targetsOf(variants);
  const note = name === undefined ? undefined : merge.note(having, among);
  const guard = name === undefined ? [] : merge.guard(name, having);
  const all = implementations.map(({ value }) => value);
  const start = startOf(all.find((each) => hasModifier(each, ts.SyntaxKind.AsyncKeyword)) ?? node);
  const results = all.flatMap(({ type }) => type ?? []);
  const result = results.length > 0 ? `: ${unite(results)}` : "";
  // A union of literals fits wherever each of them does.
  if (
    !agree(implementations, ({ type }) => (type && ts.isLiteralTypeNode(type) ? type.literal.kind : type?.getText()))
  ) {
    merge.isLoose = true;
  }

  const overloadsOf = (nodes: Callable[]): string[] => nodes.slice(0, -1).map((each) => each.getText());
  if (agree(variants, (nodes) => overloadsOf(nodes).join()) && agree(implementations, parameterNames)) {
    const statements = mergeStatements(mapVariants(implementations, bodyOf), `${margin}  `, merge);
    const merged = `${start}${mergeParameters(implementations, merge)})${result} ${braced([...guard, ...statements], margin)}`;
    const nodes = first(variants);
    const texts = [...overloadsOf(nodes), merged];
    return nodes
      .map((each, index) => withNote(commentOf(each), isPublic(each, nodes) ? note : undefined, margin) + texts[index])
      .join(`\n${margin}`);
  }

  // The parameters differ in more than their types, so each form is an overload and each branch unpacks its own.
  merge.isLoose = true;
  const forms = variants.flatMap(({ targets, value: nodes }) =>
    nodes.filter((each) => isPublic(each, nodes)).map((value) => ({ targets, value })),
  );
  const overloads = distinct(forms, declaredParameters).map(({ targets, value }) => {
    const comment = withNote(commentOf(value), name && merge.note([...new Set(targets)], among), margin);
    return `${comment}${start.replace(/\basync /, "")}${declaredParameters(value)})${result};`;
  });
  const bodies = mapVariants(implementations, (each) => [
    `const [${each.parameters.map(unpacked).join(", ")}] = ${ARGUMENTS};`,
    ...bodyOf(each).map((statement) => statement.getText()),
  ]);
  const body = braced([...guard, merge.branches(bodies, `${margin}  `)], margin);
  return [...overloads, `${start}...${ARGUMENTS}: unknown[])${result} ${body}`].join(`\n${margin}`);
}

/** Overloads hide the implementation's own signature. */
function isPublic(node: Callable, nodes: Callable[]): boolean {
  return nodes.length === 1 || node.body === undefined;
}

/** Up to and with the opening parenthesis. */
function startOf(node: Callable): string {
  return textBetween(node, node.getStart(), node.parameters.pos);
}

function bodyOf({ body }: Callable): readonly Morph.ts.Statement[] {
  return (body as Morph.ts.Block).statements;
}

function parameterNames({ parameters }: Callable): string {
  return parameters.map((each) => `${unpacked(each)}${each.questionToken ? "?" : ""}`).join();
}

/** In the layout of the first. */
function mergeParameters(variants: Variants<Callable>, merge: Merge): string {
  const node = first(variants);
  let text = "";
  let at = node.parameters.pos;
  for (const [index, { type }] of node.parameters.entries()) {
    if (!type) continue;
    const types = variants.flatMap(({ value }) => value.parameters[index]?.type ?? []);
    const united = unite(types);
    // In `ffi.ts` an argument only goes to a check, which takes anything.
    if (!merge.isRaw && types.some((each) => each.getText() !== united)) merge.isLoose = true;
    text += textBetween(node, at, type.getStart()) + united;
    at = type.end;
  }
  return text + textBetween(node, at, node.getSourceFile().text.indexOf(")", node.parameters.end));
}

/** As in a pattern that takes an array apart. */
function unpacked({ dotDotDotToken, name, initializer }: Parameter): string {
  return `${dotDotDotToken ? "..." : ""}${name.getText()}${initializer ? ` = ${initializer.getText()}` : ""}`;
}

/** An overload has no default values, and no optional parameter before one that is needed. */
function declaredParameters({ parameters }: Callable): string {
  const lastNeeded = parameters.findLastIndex(
    (each) => !each.initializer && !each.questionToken && !each.dotDotDotToken,
  );
  const declared = (each: Parameter, index: number): string => {
    if (!each.initializer) return each.getText();
    const type = each.type?.getText();
    return `${each.name.getText()}${index > lastNeeded ? `?: ${type}` : `: (${type}) | undefined`}`;
  };
  return parameters.map(declared).join(", ");
}
