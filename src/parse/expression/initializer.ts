import type { ArrayType, CType } from "../../c/model.js";
import { convert, integerValue, type Operand } from "../../c/operand.js";
import { integerOf, resolve } from "../../c/types.js";
import type { Cursor } from "../cursor.js";
import { evaluate, readConditional } from "./index.js";

const AGGREGATE = "it is an array or a record, not a single constant";

/** The object that an initialiser makes: its value if it is a scalar or a string, and the length of a `[]`. */
export function readInitializer(cursor: Cursor, type: CType): Operand {
  const { scope } = cursor;
  const resolved = resolve(type);
  if (cursor.peek() !== "{") {
    const value = readConditional(cursor);
    return resolved.kind === "array" ? filled(resolved, value) : convert(value, type, scope.types);
  }
  const inside = cursor.group("{");
  if (resolved.kind === "record") return { type, why: AGGREGATE };
  const items = inside.split(",");
  const [first] = items;
  if (resolved.kind === "array" && !(first?.token()?.kind === "string" && integerOf(resolved.of))) {
    return { type: { ...resolved, length: resolved.length ?? lengthOf(items, resolved.of) }, why: AGGREGATE };
  }
  if (!first) return convert({ type: scope.types.int, integer: 0n }, type, scope.types);
  const value = scope.nested(() => readInitializer(first, type));
  first.expectEnd();
  return value;
}

function filled(array: ArrayType, { string }: Operand): Operand {
  if (!string) return { type: array, why: AGGREGATE };
  const length = array.length ?? string.units.length + 1;
  return { type: { ...array, length }, string: { ...string, units: string.units.slice(0, length) } };
}

/** Undefined where inner braces are left out, so that items and elements differ. */
function lengthOf(items: Cursor[], element: CType): number | undefined {
  const resolved = resolve(element);
  const aggregate = resolved.kind === "array" || resolved.kind === "record";
  let next = 0;
  let length = 0;
  for (const item of items) {
    if (item.peek() === "[") {
      next = Number(integerValue(evaluate(item.group("[").split("...").at(-1) ?? item)));
      if (!item.eat("=")) return undefined;
    }
    const isString = item.token()?.kind === "string" && resolved.kind === "array" && integerOf(resolved.of);
    if (aggregate && item.peek() !== "{" && !isString) return undefined;
    length = Math.max(length, ++next);
  }
  return length;
}
