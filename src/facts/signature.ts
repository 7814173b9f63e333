import type { CFunction, CType } from "../c/model.js";
import { integerOf, isConst, resolve } from "../c/types.js";

/**
 * A function's type without what differs between platforms, as in `Node *(Doc *, const char *, int)`.
 * Every integer is an `int`, except that bytes behind a pointer are `char`. Other types go by the name they are written with.
 */
export function signatureOf({ type }: CFunction): string {
  const params = type.params.map((param) => outline(param.type, false));
  if (type.variadic) params.push("...");
  return `${outline(type.result, false)}(${params.join(", ")})`;
}

/** How many parameters a signature has, counting `...` as one. */
export function arityOf(signature: string): number {
  return signature.endsWith("()") ? 0 : signature.split(",").length;
}

function outline(type: CType, isPointee: boolean): string {
  const qualifier = isPointee && isConst(type) ? "const " : "";
  const integer = integerOf(type);
  if (integer || resolve(type).kind === "bool") return qualifier + (isPointee && integer?.size === 1 ? "char" : "int");
  switch (type.kind) {
    case "pointer": {
      const target = outline(type.to, true);
      return target.endsWith("*") ? `${target}*` : `${target} *`;
    }
    case "array":
      return `${outline(type.of, true)}[]`;
    case "typedef":
      return qualifier + type.typedef.name;
    case "record":
      return qualifier + type.record.name;
    case "float":
    case "exotic":
      return qualifier + type.name;
    default:
      return qualifier + type.kind;
  }
}
