// What a C type is in JavaScript, as far as the type and the names around it tell.
import type { CType } from "../../c/model.js";
import { abiOf, integerOf, isCharPointer, pointee, resolve, typedefChain } from "../../c/types.js";
import { handleTypeOf } from "../handle-type.js";
import type { ArrayName, Encoding } from "./model.js";

const ARRAYS: Partial<Record<string, ArrayName>> = {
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

/** The typed array that holds one value of this type exactly. */
export function cellOf(type: CType): ArrayName | undefined {
  return integerOf(type)?.name === "char" ? "Uint8Array" : ARRAYS[abiOf(type)];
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

export function isInteger(type: CType): boolean {
  return resolve(type).kind === "integer";
}

/** An integer typedef that stands for a truth value. */
export function isBoolean(type: CType): boolean {
  return isInteger(type) && typedefChain(type).some((name) => /bool(ean)?(32)?(_t)?$/i.test(name));
}

/** Whether a 64-bit integer is a size or a `long`, and so a `number`, or holds any 64 bits. */
export function isSize(type: CType): boolean {
  const integer = integerOf(type);
  if (integer?.size !== 8) return false;
  for (const name of typedefChain(type)) {
    if (/size|ptrdiff|off(set)?(64)?(_t)?$/i.test(name)) return true;
    if (/64|intmax|intptr/i.test(name)) return false;
  }
  return !integer.name.includes("long long");
}

/** The encoding, where a pointer leads to text. `phrase` holds the words of the function's or parameter's name. */
export function encodingOf(pointer: CType, phrase: string): Encoding | undefined {
  const target = pointee(pointer);
  if (!target) return undefined;
  if (isCharPointer(pointer)) return "utf8";
  const size = integerOf(target)?.size;
  const names = [...typedefChain(pointer), ...typedefChain(target)].join(" ");
  if (size === 2 || size === 4) {
    const wide = /wchar|char(16|32)_t|unichar|utf-?(16|32)|wstr/i.test(names) || /\butf(16|32)\b/.test(phrase);
    return wide ? (size === 2 ? "utf16" : "utf32") : undefined;
  }
  if (isVoidPointer(pointer))
    return /[a-z]16(le)?\b/.test(phrase) && !/\b(u?int|crc|[a-z])16\b/.test(phrase) ? "utf16" : undefined;
  if (size !== 1) return undefined;
  const textType = /(?<![uU]_?)char(8)?(_t)?\b|utf8/i.test(names);
  return textType || /\b(text|str|string|name)$/.test(phrase) ? "utf8" : undefined;
}
