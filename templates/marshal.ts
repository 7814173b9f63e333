// From JavaScript values to memory that C can read. `where` names the argument for errors.

import { cLibrary, copyBytes } from "./c-library.js";
import type { Scope } from "./call.js";
import { passable, string, wrongType } from "./check.js";
import { host } from "./host.js";
import { addressOfBytes, encodeString } from "./memory.js";
import type { NativeFunction } from "./native.js";
import { isNullptr, type nullptr, onlyNullptr } from "./null.js";
import type { Pointer } from "./pointer.js";

/** `ffi.ts` takes null for any pointer; the façade only where there is evidence that C does. */
export function textOf(value: string | nullptr, where: string): string | Uint8Array | Pointer<never> | null {
  if (typeof value === "string") return value;
  const given: unknown = value;
  if (typeof given === "bigint") return given as Pointer<never>;
  return ArrayBuffer.isView(given) ? withNul(given as Uint8Array) : onlyNullptr(value, where, "a string");
}

/** The same in memory that lasts until the call ends, for a function whose result may point into it. */
export function lastingText(call: Scope, text: ReturnType<typeof textOf>, where: string): ReturnType<typeof textOf> {
  return call.use(typeof text === "string" ? terminatedText(text, 1, where) : text);
}

/** A copy lives as long as its original, since C may keep the address or return one into it. */
const terminatedCopies = new WeakMap<ArrayBufferView, Uint8Array>();

/** Text that C is given no length for, and may read up to a NUL. With `writer`, what C changes is copied back. */
export function withNul<T extends ArrayBufferView | null>(given: T, writer?: Scope): T {
  // Wider units are handled alike.
  const units = given as unknown as Uint8Array | null;
  const width = units?.BYTES_PER_ELEMENT ?? 8;
  if (units === null || width > 4 || units.includes(0)) return given;
  const { buffer, byteOffset, byteLength, length } = units;
  const type = width === 1 ? Uint8Array : (Reflect.get(globalThis, units[Symbol.toStringTag]) as typeof Uint8Array);
  const end = byteOffset + byteLength;
  if (end + width <= buffer.byteLength && new type(buffer, end, 1)[0] === 0) return given;
  const known = terminatedCopies.get(units);
  const copy = known?.length === length + 1 ? known : new type(length + 1);
  terminatedCopies.set(units, copy);
  copy.set(units);
  copy[length] = 0;
  writer?.during({ drop: () => units.set(copy.subarray(0, length)) });
  return copy as unknown as T;
}

/** A number goes on to the range check of `ffi.ts`. */
export function fromBoolean(value: boolean | number, where: string): number {
  return typeof value === "boolean" || typeof value === "number" ? Number(value) : wrongType(value, where, "a boolean");
}

/** A typed array and nothing else, as its length is passed with it. */
export function typedArray<T extends ArrayBufferView>(value: T | nullptr, where: string, minLength = 0): T | null {
  if (!ArrayBuffer.isView(value)) return onlyNullptr(value, where, "a typed array");
  const length = (value as { length?: number }).length ?? value.byteLength;
  if (length < minLength) throw new RangeError(`${where} must have ${minLength} elements or more, not ${length}`);
  return value;
}

/** The length of an argument that is not NULL. */
export function ifGiven(value: unknown, length: number): number | undefined {
  return value === null || isNullptr(value) ? undefined : length;
}

/** The one length of several arrays. */
export function sameLength(where: string, ...given: (number | undefined)[]): number {
  const lengths = given.filter((length) => length !== undefined);
  const [first = 0] = lengths;
  if (lengths.some((length) => length !== first))
    throw new RangeError(`${where} must be equally long, not ${lengths.join(" and ")}`);
  return first;
}

// Small values are cut from a shared block, since making a buffer costs several times as much as a call.
// No part of it is used twice, so it is all zeroes, and stays valid for as long as C keeps it.
const BLOCK_SIZE = 8192;
let blockBuffer = new ArrayBuffer(0);
let block = new Uint8Array(blockBuffer);
let used = 0;

/** Makes room for `size` bytes at `used`. */
function reserve(size: number): void {
  used = (used + 7) & ~7;
  if (used + size <= block.length) return;
  blockBuffer = new ArrayBuffer(BLOCK_SIZE);
  block = new Uint8Array(blockBuffer);
  used = 0;
}

let encoder: InstanceType<typeof host.TextEncoder> | undefined;

function encodeUtf8(text: string): Uint8Array {
  const room = text.length * 3;
  if (room > BLOCK_SIZE / 4) return encodeString(text).subarray(0, -1);
  reserve(room + 1);
  const start = used;
  let length = 0;
  // For a short ASCII string, a loop is done before the encoder has started.
  if (text.length <= 64) {
    for (; length < text.length && text.charCodeAt(length) < 0x80; length++) {
      block[start + length] = text.charCodeAt(length);
    }
  }
  if (length < text.length) {
    encoder ??= new host.TextEncoder();
    length = encoder.encodeInto(text, new Uint8Array(blockBuffer, start, room)).written;
  }
  used += length + 1;
  return new Uint8Array(blockBuffer, start, length);
}

/** A string with a NUL after it, in units of 1, 2 or 4 bytes. The NUL is not part of the view. */
export function encodeText(value: string | Uint8Array | nullptr, unit: 1 | 2 | 4, where: string): Uint8Array | null {
  if (unit === 1 && ArrayBuffer.isView(value)) return value;
  if (typeof value !== "string") return onlyNullptr(value, where, "a string");
  if (unit === 1) return encodeUtf8(value);
  const terminated = `${value}\0`;
  const units =
    unit === 2
      ? Uint16Array.from({ length: terminated.length }, (_, index) => terminated.charCodeAt(index))
      : Uint32Array.from(terminated, (char) => char.codePointAt(0) ?? 0);
  return new Uint8Array(units.buffer, 0, units.byteLength - unit);
}

/** The same where C is given no length, so that a NUL inside would cut it off. */
export function terminatedText(value: string | nullptr, unit: 1 | 2 | 4, where: string): Uint8Array | null {
  if (typeof value !== "string") return onlyNullptr(value, where, "a string");
  string(value, where);
  return encodeText(value, unit, where);
}

/** Where bytes are, as whatever pointer the callee takes. The caller keeps them alive. */
export function addressOfData(bytes: ArrayBufferView | null): Pointer<never> | null {
  return bytes && (addressOfBytes(bytes) as Pointer<never>);
}

/** A NULL-terminated array of strings, with the strings behind it in the same block. */
export function stringList(items: readonly (string | nullptr)[] | nullptr, where: string): Uint8Array | null {
  if (!Array.isArray(items)) return onlyNullptr(items, where, "an array of strings");
  const encoded = items.map((item, index) => terminatedText(item, 1, `${where}[${index}]`));
  let offset = (items.length + 1) * 8;
  const list = new Uint8Array(encoded.reduce((size, bytes) => size + (bytes?.length ?? 0) + 1, offset));
  const table = new BigUint64Array(list.buffer, 0, items.length);
  const base = addressOfBytes(list);
  encoded.forEach((bytes, index) => {
    if (!bytes) return;
    table[index] = base + BigInt(offset);
    list.set(bytes, offset);
    offset += bytes.length + 1;
  });
  return list;
}

let calloc$: NativeFunction<Pointer<never> | null> | undefined;
let freeCopy$: NativeFunction | undefined;
let freeCopyAt: bigint | undefined;

/** The destructor that goes with `mallocCopy`. The two are a pair, whichever C library the callee uses. */
export function freeOfCopies(): Pointer<"function"> {
  freeCopyAt ??= cLibrary().address("free");
  return freeCopyAt as Pointer<"function">;
}

/** A copy that C owns and releases with `freeOfCopies`. Four NULs after it end it in any encoding. */
export function mallocCopy(call: Pick<Scope, "offerCopy">, data: ArrayBufferView | null): Pointer<never> | null {
  if (data === null) return null;
  const { byteLength } = data;
  calloc$ ??= cLibrary().bind("calloc", "pointer", ["u64", "u64"]);
  const pointer = calloc$(1, byteLength + 4);
  if (pointer === null) throw new RangeError(`calloc could not allocate ${byteLength} bytes`);
  call.offerCopy(pointer, freeCopy);
  copyBytes(pointer, passable(data), byteLength);
  return pointer;
}

export function freeCopy(pointer: Pointer): void {
  freeCopy$ ??= cLibrary().bind("free", "void", ["pointer"]);
  freeCopy$(pointer);
}
