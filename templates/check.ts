// A back end wraps, rounds and truncates in silence, so every value is checked first. Each check returns what to pass
// on. `where` names the place for the error, as in "deflateInit: level".
import type { Scalar } from "./native.js";

/** A record view's C name, its memory as an argument, and its size. They are shared so that views work across bindings. */
export const BRAND: unique symbol = Symbol.for("gen-facade.brand");
export const MEMORY: unique symbol = Symbol.for("gen-facade.memory");
export const BYTE_SIZE: unique symbol = Symbol.for("gen-facade.size");

export type Address = bigint | ArrayBufferView | null;

interface MaybeView {
  [BRAND]?: string;
  [MEMORY]: bigint | Uint8Array;
}

export function wrongType(value: unknown, where: string, expected: string): never {
  throw new TypeError(`${where} must be ${expected}, not ${describe(value)}`);
}

/** The name of a class, behind "a" or "an". */
export function oneOfClass(name: string): string {
  return `${/^(?:[AIO]|E(?!u)|U(?:n(?!i)|[pm]))/.test(name) ? "an" : "a"} ${name}`;
}

function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === "number" || typeof value === "bigint") return `the ${typeof value} ${value}`;
  if (typeof value !== "object") return `a ${typeof value}`;
  if ("isNullptr" in value) return "nullptr";
  const brand = (value as MaybeView)[BRAND];
  return brand === undefined ? `an instance of ${value.constructor?.name ?? "Object"}` : `a view of ${brand}`;
}

/** The check for any width; the functions below are its fast paths. */
export function integer(value: unknown, where: string, bits: number, signed: boolean, takesBigint: boolean): bigint {
  if (typeof value !== "number" && !(takesBigint && typeof value === "bigint")) {
    wrongType(value, where, takesBigint ? "a number or a bigint" : "a number");
  }
  const min = signed ? -(1n << BigInt(bits - 1)) : 0n;
  const max = min + (1n << BigInt(bits)) - 1n;
  if ((typeof value === "number" && !Number.isInteger(value)) || value < min || value > max) {
    throw new RangeError(`${where} must be an integer from ${min} to ${max}, not ${value}`);
  }
  if (typeof value === "number" && !Number.isSafeInteger(value)) {
    throw new RangeError(`${where} is ${value}, which a number does not hold exactly; pass a bigint`);
  }
  return BigInt(value);
}

function narrow(value: unknown, where: string, bits: number, signed: boolean): number {
  return Number(integer(value, where, bits, signed, false));
}

export function i8(value: unknown, where: string): number {
  return typeof value === "number" && (value << 24) >> 24 === value ? value : narrow(value, where, 8, true);
}

export function u8(value: unknown, where: string): number {
  return typeof value === "number" && (value & 0xff) === value ? value : narrow(value, where, 8, false);
}

export function i16(value: unknown, where: string): number {
  return typeof value === "number" && (value << 16) >> 16 === value ? value : narrow(value, where, 16, true);
}

export function u16(value: unknown, where: string): number {
  return typeof value === "number" && (value & 0xffff) === value ? value : narrow(value, where, 16, false);
}

export function i32(value: unknown, where: string): number {
  return typeof value === "number" && (value | 0) === value ? value : narrow(value, where, 32, true);
}

export function u32(value: unknown, where: string): number {
  return typeof value === "number" && value >>> 0 === value ? value : narrow(value, where, 32, false);
}

export function i64(value: unknown, where: string): number | bigint {
  if (typeof value === "number" && (value | 0) === value) return value;
  const fits = typeof value === "bigint" ? BigInt.asIntN(64, value) === value : Number.isSafeInteger(value);
  return fits ? (value as number | bigint) : integer(value, where, 64, true, true);
}

export function u64(value: unknown, where: string): number | bigint {
  if (typeof value === "number" && value >>> 0 === value) return value;
  const fits =
    typeof value === "bigint"
      ? BigInt.asUintN(64, value) === value
      : Number.isSafeInteger(value) && (value as number) >= 0;
  return fits ? (value as number | bigint) : integer(value, where, 64, false, true);
}

export function f64(value: unknown, where: string): number {
  return typeof value === "number" ? value : wrongType(value, where, "a number");
}

export function f32(value: unknown, where: string): number {
  const number = f64(value, where);
  if (Number.isFinite(Math.fround(number)) || !Number.isFinite(number)) return number;
  throw new RangeError(`${where} is too large for a float: ${number}`);
}

export function bool(value: unknown, where: string): boolean {
  return typeof value === "boolean" ? value : wrongType(value, where, "a boolean");
}

export const SCALAR_CHECKS: Record<Scalar, (value: unknown, where: string) => number | bigint> = {
  i8,
  u8,
  i16,
  u16,
  i32,
  u32,
  i64,
  u64,
  f32,
  f64,
};

/** A 64-bit result may come as a number while it is small. */
export function wide(value: number | bigint): bigint {
  return typeof value === "bigint" ? value : BigInt(value);
}

export function pointer(value: unknown, where: string, expected = "a pointer or null"): bigint | null {
  return typeof value === "bigint" || value === null ? (value as bigint | null) : wrongType(value, where, expected);
}

export function string(value: unknown, where: string): string | Address {
  if (typeof value === "bigint") return value;
  if (typeof value !== "string") return bytes(value, where, "a string, a Uint8Array, a pointer or null");
  if (value.includes("\0"))
    throw new TypeError(`${where} must not contain a NUL character, at which C would cut it off`);
  return value;
}

/** A pointer to any kind of `char`. */
export function bytes(value: unknown, where: string, expected = "a Uint8Array, a pointer or null"): Address {
  if (value instanceof Uint8Array && value.length !== 0) return value;
  return ArrayBuffer.isView(value) && /^(Int8|Uint8)/.test(arrayKind(value))
    ? passable(value)
    : (standInMemory(value, "Int8|Uint8") ?? pointer(value, where, expected));
}

/** Of what stands in for a typed array in Electron, if it is of such a kind. */
function standInMemory(value: unknown, kind: string): Address | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  return `${arrayKind(value as ArrayBufferView)}`.search(kind) === 0 ? (value as MaybeView)[MEMORY] : undefined;
}

/** `kind` is the name of a typed array. */
export function numbers(value: unknown, kind: string, where: string): Address {
  if (ArrayBuffer.isView(value) && arrayKind(value) === kind) return passable(value);
  return typeof value === "bigint" || value === null
    ? (value as bigint | null)
    : (standInMemory(value, kind) ?? wrongType(value, where, `a pointer, null or ${kind}`));
}

/** `void *`. */
export function memory(value: unknown, where: string): Address {
  if (value instanceof Uint8Array && value.length !== 0) return value;
  if (ArrayBuffer.isView(value)) return passable(value);
  if (typeof value === "bigint" || value === null) return value as bigint | null;
  return (
    (value as MaybeView | undefined)?.[MEMORY] ??
    wrongType(value, where, "a typed array, a record view, a pointer or null")
  );
}

export function record(value: unknown, brand: string, where: string): Address {
  if (typeof value === "bigint" || value === null) return value as bigint | null;
  const view = value as MaybeView | undefined;
  return view?.[BRAND] === brand ? view[MEMORY] : wrongType(value, where, `a view of ${brand}, a pointer or null`);
}

/** A pointer to pointers. An array with a string in it is not written back, since the copy that C saw is gone by then. */
export function pointers(value: unknown, where: string, takesStrings = false): unknown[] | Address {
  if (!Array.isArray(value)) {
    const isWords = ArrayBuffer.isView(value) && arrayKind(value) === "BigUint64Array";
    return isWords
      ? passable(value)
      : (standInMemory(value, "BigUint64Array") ?? pointer(value, where, "an array of pointers, a pointer or null"));
  }
  if (value.length === 0) return [null];
  let hasString = false;
  for (let index = 0; index < value.length; index++) {
    const element: unknown = value[index];
    if (typeof element === "bigint" || element === null) continue;
    (takesStrings && typeof element === "string" ? string : pointer)(element, `${where}[${index}]`);
    hasString = true;
  }
  return hasString ? [...value] : value;
}

/** Unlike `instanceof`, this also knows the arrays of another realm. */
function arrayKind(view: ArrayBufferView): string {
  return (view as Uint8Array)[Symbol.toStringTag];
}

let nothing: Uint8Array | undefined;

/** An empty buffer has no address, and to many functions NULL means something else than no bytes. */
export function passable(view: ArrayBufferView): ArrayBufferView {
  if (view.byteLength !== 0 || view.buffer.byteLength !== 0) {
    // On Deno, a DataView cannot be passed.
    return view instanceof DataView ? new Uint8Array(view.buffer, view.byteOffset, view.byteLength) : view;
  }
  nothing ??= new Uint8Array(128);
  return nothing;
}
