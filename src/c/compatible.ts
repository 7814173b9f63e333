import type { CType, FunctionType } from "./model.js";
import { integerOf, isConst, resolve } from "./types.js";

/** Whether C takes the two for the same type, leaving their outermost qualifiers aside. */
export function compatible(left: CType, right: CType): boolean {
  // Typedefs can double a type's size at each step, so no pair of signatures is compared twice.
  const matched = new Map<FunctionType, FunctionType>();
  const qualified = (a: CType, b: CType) => isConst(a) === isConst(b) && same(a, b);

  function sameSignature(a: FunctionType, b: FunctionType): boolean {
    if (matched.get(a) === b) return true;
    matched.set(a, b);
    if (!same(a.result, b.result)) return false;
    if (!a.prototyped || !b.prototyped) return true;
    return (
      a.variadic === b.variadic &&
      a.params.length === b.params.length &&
      a.params.every((param, i) => same(param.type, b.params[i]?.type as CType))
    );
  }

  function same(first: CType, second: CType): boolean {
    const [a, b] = [resolve(first), resolve(second)];
    if (a === b) return true;
    switch (a.kind) {
      case "pointer":
        return b.kind === "pointer" && qualified(a.to, b.to);
      case "array":
        return b.kind === "array" && same(a.of, b.of) && (a.length ?? b.length) === (b.length ?? a.length);
      case "function":
        return b.kind === "function" && sameSignature(a, b);
      case "record":
        return b.kind === "record" && a.record === b.record;
      case "enum":
      case "integer":
        return a.kind === "enum" && b.kind === "enum" ? a.enum === b.enum : integerOf(a)?.name === integerOf(b)?.name;
      case "float":
      case "exotic":
        return b.kind === a.kind && a.name === b.name;
      default:
        return a.kind === b.kind;
    }
  }
  return same(left, right);
}
