// What a C type is in JavaScript, as far as the type and the names around it tell.

import type { CParam, CType } from "../c/model.js";
import { type Abi, abiOf, integerOf, isCharPointer, pointee, resolve, shownType, typedefChain } from "../c/types.js";
import { fieldsOfType, type HandleType, handleTypeOf } from "./handle-type.js";
import * as lex from "./lexicon/index.js";
import type { Term } from "./lexicon/term.js";
import { piecesOf, type Words, wordsOf } from "./names/words.js";

export type Encoding = "utf8" | "utf16" | "utf32";

export type ArrayName = `${"Int" | "Uint"}${8 | 16 | 32}Array` | `Big${"Int" | "Uint"}64Array` | `Float${32 | 64}Array`;

const TYPED_ARRAYS: Partial<Record<Abi, ArrayName>> = {
  bool: "Uint8Array",
  i8: "Int8Array",
  u8: "Uint8Array",
  i16: "Int16Array",
  u16: "Uint16Array",
  i32: "Int32Array",
  u32: "Uint32Array",
  i64: "BigInt64Array",
  u64: "BigUint64Array",
  f32: "Float32Array",
  f64: "Float64Array",
};

export const TYPED_ARRAY_NAMES: readonly string[] = [...new Set(Object.values(TYPED_ARRAYS))];

/** The typed array that holds values of this type exactly. Plain `char` is bytes, whatever its sign. */
export function cellOf(type: CType): ArrayName | undefined {
  return integerOf(type)?.name === "char" ? "Uint8Array" : TYPED_ARRAYS[abiOf(type)];
}

/** The typed array for what a pointer leads to. Bytes of any sign are a `Uint8Array`. */
export function arrayOf(pointer: CType): ArrayName | undefined {
  const target = pointee(pointer);
  if (!target) return undefined;
  return isVoidPointer(pointer) ? "Uint8Array" : cellOf(target);
}

export function isVoidPointer(type: CType): boolean {
  const target = pointee(type);
  return target !== undefined && resolve(target).kind === "void" && !handleTypeOf(type);
}

export function isBytePointer(type: CType): boolean {
  const target = pointee(type);
  return isVoidPointer(type) || (target !== undefined && integerOf(target)?.size === 1);
}

export function isCharArray(type: CType): boolean {
  const resolved = resolve(type);
  return resolved.kind === "array" && Boolean(resolved.length) && integerOf(resolved.of)?.name === "char";
}

export function isInteger(type: CType): boolean {
  return resolve(type).kind === "integer";
}

/** `int`, or a type or enum that is passed as one, signed or not. */
export function isInt32(type: CType): boolean {
  return integerOf(shownType(type))?.size === 4;
}

export function isSigned(type: CType): boolean {
  return integerOf(shownType(type))?.signed === true;
}

export function isIntegral(type: CType): boolean {
  return integerOf(type) !== undefined || resolve(type).kind === "bool";
}

/** Whether one of the typedefs that it goes through has such a name. */
export function isSpelled(type: CType, term: Term): boolean {
  return type.kind === "typedef" && (piecesOf(type.typedef.name).has(term) || isSpelled(type.typedef.type, term));
}

/** An integer typedef that stands for a truth value. */
export function isBoolean(type: CType): boolean {
  return isInteger(type) && isSpelled(type, lex.BOOLEAN_TYPE);
}

/** Whether a 64-bit integer is a size or a `long`, and so a `number`, or holds any 64 bits. */
export function isSize(type: CType): boolean {
  const shown = shownType(type);
  const integer = integerOf(shown);
  if (integer?.size !== 8) return false;
  for (const name of typedefChain(type)) {
    if (piecesOf(name).has(lex.SIZE_OR_OFFSET_TYPE)) return true;
    if (piecesOf(name).has(lex.WIDE_INTEGER_TYPE)) return false;
  }
  return !integer.name.includes("long long");
}

/** The encoding, where a pointer leads to text. `name` is the function's or the parameter's. */
export function encodingOf(pointer: CType, name: Words = wordsOf("")): Encoding | undefined {
  const target = pointee(pointer);
  if (!target) return undefined;
  if (isCharPointer(pointer)) return "utf8";
  const size = integerOf(target)?.size;
  const isTyped = (term: Term) => isSpelled(pointer, term) || isSpelled(target, term);
  if (size === 2 || size === 4) {
    const isWide =
      isTyped(lex.WIDE_TEXT_TYPE) || name.text.includes(`utf${size * 8}`) || (size === 2 && name.has(lex.TEXT_NAME));
    return isWide ? (`utf${size * 8}` as Encoding) : undefined;
  }
  if (isVoidPointer(pointer)) return name.has(lex.OF_UTF16) ? "utf16" : undefined;
  return size === 1 && (isTyped(lex.TEXT_TYPE) || name.has(lex.TEXT_NAME) || name.has(lex.NAME)) ? "utf8" : undefined;
}

/** Its fields are known, and the last is no flexible array. */
export function hasFixedSize(type: HandleType): boolean {
  const last = fieldsOfType(type).at(-1);
  const tail = last && resolve(last.type);
  return tail !== undefined && !(tail.kind === "array" && !tail.length);
}

/** The 4 of a parameter that is declared as `corners[4]`. */
export function declaredLength({ declared }: CParam): number | undefined {
  const type = declared && resolve(declared);
  return type?.kind === "array" ? type.length : undefined;
}
