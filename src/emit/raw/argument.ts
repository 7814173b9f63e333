// The expression that checks an argument and gives what the back end takes.
import type { CType, CValue } from "../../c/model.js";
import { abiOf, isCharPointer, isWidened, resolve } from "../../c/types.js";
import { integerLiteral, numberLiteral, stringLiteral } from "../text.js";
import { decoded } from "./constants.js";
import { hasView, recordName, type TypeScope } from "./scope.js";
import { pointerBrand, pointerShape } from "./shape.js";
import { callbackSignature } from "./signature.js";
import { isCallable } from "./type-text.js";

/** The functions lent to C for the length of a call. */
export const LOANS = "$loans";

export interface Argument {
  expression: string;
  /** Where the back end is to treat a pointer as more than an address. */
  native?: "string" | "pointers";
  lends?: boolean;
}

/** `where` is the text of a string literal that names the parameter. */
export function checkedArgument(type: CType, value: string, where: string, scope: TypeScope): Argument {
  const check = (name: string, args: string, native?: Argument["native"]): Argument => ({
    expression: `${scope.imports.use("check", name)}(${value}, ${args})`,
    native,
  });
  const resolved = resolve(type);
  if (resolved.kind === "record")
    return { expression: `${recordName(resolved.record, scope)}.toCarrier(${value}, ${where})` };
  if (isWidened(type)) {
    const narrowed = `${scope.imports.use("target", "narrowed")}(${value}, ${where})`;
    return { expression: `${scope.imports.use("check", abiOf(type))}(${narrowed}, ${where})` };
  }
  if (resolved.kind !== "pointer") return check(resolved.kind === "exotic" ? "f64" : abiOf(type), where);
  const target = pointerShape(type);
  switch (target.shape) {
    case "string":
      return check("string", where, "string");
    case "memory":
      return check("memory", where);
    case "numbers":
      return target.array.endsWith("t8Array")
        ? check("bytes", where)
        : check("numbers", `${stringLiteral(target.array)}, ${where}`);
    case "pointers":
      return check("pointers", isCharPointer(target.element) ? `${where}, true` : where, "pointers");
    case "function":
      if (!isCallable(target.fn, scope)) break;
      return { expression: `${callbackSignature(target.fn, scope)}.lend(${value}, ${where}, ${LOANS})`, lends: true };
    case "record":
      if (!hasView(target.record, scope)) break;
      return check("record", `${stringLiteral(pointerBrand(type))}, ${where}`);
  }
  return check("pointer", where);
}

/** A constant that a macro passes, converted as C would convert it to the parameter's type. */
export function constantArgument(type: CType, value: CValue): Argument {
  if (value.kind === "string") {
    const text = value.unitSize === 1 && !value.units.includes(0) ? decoded(value) : undefined;
    if (text !== undefined) return { expression: stringLiteral(text), native: "string" };
    return { expression: `new Uint${value.unitSize * 8}Array([${[...value.units, 0].join(", ")}])` };
  }
  const number = value.kind === "pointer" ? value.address : value.value;
  const abi = abiOf(type);
  if (abi === "bool") return { expression: String(Number(number) !== 0) };
  if (abi === "f32" || abi === "f64" || abi === "exotic") return { expression: numberLiteral(Number(number)) };
  const whole = typeof number === "bigint" ? number : BigInt(Number.isFinite(number) ? Math.trunc(number) : 0);
  if (abi === "pointer") return { expression: whole === 0n ? "null" : numberLiteral(BigInt.asUintN(64, whole)) };
  const wrap = abi.startsWith("i") ? BigInt.asIntN : BigInt.asUintN;
  return { expression: integerLiteral(wrap(Number(abi.slice(1)), whole)) };
}
