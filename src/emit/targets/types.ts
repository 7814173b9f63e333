// One type for what has another on some targets.
import type * as Morph from "ts-morph";
import { ts } from "./syntax.js";

type TypeNode = Morph.ts.TypeNode;

/** The result of an async function or a generator must be one of these, not a union of them. */
const WRAPPERS = new Set(["Promise", "Generator"]);

export function unite(types: TypeNode[]): string {
  const [first] = types as [TypeNode];
  if (types.every((type) => type.getText() === first.getText())) return first.getText();
  const wrapper = wrapperOf(first);
  if (wrapper && types.every((type) => wrapperOf(type) === wrapper)) {
    const lists = types.map((type) => (type as Morph.ts.TypeReferenceNode).typeArguments ?? []);
    return `${wrapper}<${lists[0]?.map((_, index) => unite(lists.flatMap((list) => list[index] ?? []))).join(", ")}>`;
  }
  const members = types.flatMap((type) => (ts.isUnionTypeNode(type) ? type.types : type));
  return uniteTexts(members.map((type) => (ts.isFunctionTypeNode(type) ? `(${type.getText()})` : type.getText())));
}

export function uniteTexts(members: string[]): string {
  const isEmpty = (type: string): number => Number(type === "null" || type === "undefined");
  return [...new Set(members)].sort((a, b) => isEmpty(a) - isEmpty(b)).join(" | ");
}

function wrapperOf(type: TypeNode): string | undefined {
  const name = ts.isTypeReferenceNode(type) ? type.typeName.getText() : "";
  return WRAPPERS.has(name) ? name : undefined;
}
