// What a C type is in JavaScript, as far as the type and the names around it tell.

import type { CType } from "../../c/model.js";
import {
  type Abi,
  abiOf,
  callbackOf,
  integerOf,
  isCharPointer,
  pointee,
  resolve,
  shownType,
  typedefChain,
} from "../../c/types.js";
import { fieldsOfType, handleTypeOf } from "../handle-type.js";
import type { HandleType } from "../ownership/model.js";
import type { ArrayName, Encoding } from "./model.js";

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

const WIDE_TYPE = /wchar|char(16|32)_t|unichar|utf-?(16|32)|wstr/i;
const TEXT_TYPE = /(?<![uU]_?)char(8)?(_t)?\b|utf8/i;
const TEXT_NAME = /\b(text|str|string)$/;
/** `bind_text16`, but not `read_int16`. */
const NAMES_UTF16 = /\b(?!u?int16|crc16)[a-z]{2,}16(le)?\b/;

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

/** An integer typedef that stands for a truth value. */
export function isBoolean(type: CType): boolean {
  return isInteger(type) && typedefChain(type).some((name) => /bool(ean)?(32)?(_t)?$/i.test(name));
}

/** Whether a 64-bit integer is a size or a `long`, and so a `number`, or holds any 64 bits. */
export function isSize(type: CType): boolean {
  const shown = shownType(type);
  const integer = integerOf(shown);
  if (integer?.size !== 8) return false;
  for (const name of typedefChain(shown)) {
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
    const isWide = WIDE_TYPE.test(names) || phrase.includes(`utf${size * 8}`) || (size === 2 && TEXT_NAME.test(phrase));
    return isWide ? (`utf${size * 8}` as Encoding) : undefined;
  }
  if (isVoidPointer(pointer)) return NAMES_UTF16.test(phrase) ? "utf16" : undefined;
  return size === 1 && (TEXT_TYPE.test(names) || TEXT_NAME.test(phrase) || /\bname$/.test(phrase)) ? "utf8" : undefined;
}

/** Its fields are known, and the last is no flexible array. */
export function hasFixedSize(type: HandleType): boolean {
  const last = fieldsOfType(type).at(-1);
  const tail = last && resolve(last.type);
  return tail !== undefined && !(tail.kind === "array" && !tail.length);
}

export function hasPointerFields(type: HandleType): boolean {
  return hasField(type, (field) => pointee(field) !== undefined);
}

export function hasCallbackFields(type: HandleType): boolean {
  return hasField(type, (field) => callbackOf(field) !== undefined);
}

/** Also inside the structs that it holds by value. */
function hasField(type: HandleType, fits: (field: CType) => boolean): boolean {
  return fieldsOfType(type).some((field) => {
    const resolved = resolve(field.type);
    return resolved.kind === "record" ? hasField(resolved.record, fits) : fits(field.type);
  });
}
