// From C's memory to JavaScript values. Everything is copied, so nothing can dangle. NULL gives null.
import { cLibrary } from "./c-library.js";
import { host } from "./host.js";
import type { Release } from "./lifetime.js";
import { copyBytes, readBytes, readPointer, readString } from "./memory.js";
import { bufferAt, peek } from "./native.js";
import type { Pointer } from "./pointer.js";
import { warnOnce } from "./warning.js";

// Not a literal, with which the engine would hold the whole run time at two bytes a character.
const REPLACEMENT = String.fromCharCode(0xfffd);

type Count = number | bigint;

export interface ArrayType<T> {
  new (buffer: ArrayBuffer): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** A size as a `number`, which is never rounded. */
export function exactNumber(value: Count, where: string): number {
  if (typeof value === "number") return value;
  if (value <= 9007199254740991n && value >= -9007199254740991n) return Number(value);
  throw new RangeError(`${where} gave ${value}, which a number does not hold exactly; ffi.ts gives it as a bigint`);
}

/** UTF-8. With no length, or a negative one, it ends at a NUL. */
export function readText<P extends Pointer | null>(pointer: P, where: string, length?: Count): string | (P & null) {
  const count = length !== undefined && length >= 0 ? length : undefined;
  const text = readString(pointer, count);
  if (text?.includes(REPLACEMENT)) assertUtf8(readTextBytes(pointer as Pointer, count ?? -1), where);
  return text as string | (P & null);
}

/** What `readText` would decode. */
export function readTextBytes<P extends Pointer | null>(pointer: P, length: Count): Uint8Array | (P & null) {
  if (pointer === null) return null as P & null;
  return readBytes(pointer, length >= 0 ? length : lengthUpToNul(pointer));
}

/** A `char` array, up to its first NUL. */
export function readChars(chars: Uint8Array, where: string): string {
  const text = readString(chars);
  if (text.includes(REPLACEMENT)) assertUtf8(chars.slice(0, chars.includes(0) ? chars.indexOf(0) : undefined), where);
  return text;
}

/** A closure that has no way to see the argument does not fail over bytes that are no text. */
export function textArgument<T>(closure: { length: number }, position: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (position < closure.length || !Object.hasOwn(error as object, "bytes") || seesMore(closure)) throw error;
    return undefined as T;
  }
}

/** C has passed NULL for a closure's `string`. Closures that expect that exist, so it gets null unless that `isRefused`. */
export function nullText(closure: { length: number }, position: number, where: string, isRefused = false): string {
  if (position >= closure.length && !seesMore(closure)) return null as never;
  const problem = `${where} is given NULL as argument ${position + 1}, whose type is string. If the library may do that, give the callback \`givesNull: true\` in the config`;
  if (isRefused) throw new TypeError(problem);
  warnOnce(problem);
  return null as never;
}

/** Whether it may look at more arguments than its `length` counts: by a default, a rest parameter or `arguments`. */
function seesMore(closure: { length: number }): boolean {
  const source = Function.prototype.toString.call(closure);
  if (/^(async )?[\w$]+\s*=>/.test(source)) return false;
  // A bound function does not show its parameters.
  if (source.includes("[native code]")) return closure.length === 0;
  const parameters = /\(([^)]*)/.exec(source)?.[1] ?? "";
  return /\.\.\.|=/.test(parameters) || /\barguments\b/.test(source);
}

/** A function that stores bytes may return its copy of them. The call has done its work, so they come back as they are. */
export function textOrEcho<T>(given: unknown, read: () => T): T {
  try {
    return read();
  } catch (error) {
    const { bytes } = error as { bytes?: Uint8Array };
    if (given instanceof Uint8Array && bytes?.every((byte, index) => byte === given[index])) return bytes as T;
    throw error;
  }
}

/** Up to a NUL, if one comes within `most` bytes. */
export function lengthWithin(pointer: Pointer | null, most: Count): Count {
  const end = pointer === null || most < 0 ? -1 : readBytes(pointer, most).indexOf(0);
  return end < 0 ? most : end;
}

/** For text that is the caller's own buffer. Negative for a raw pointer, whose end is not known. */
export function lengthInBuffer(pointer: Pointer | null, buffer: unknown): Count {
  if (pointer === null || !ArrayBuffer.isView(buffer)) return -1;
  const end = new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength).indexOf(0);
  return end < 0 ? buffer.byteLength : end;
}

function lengthUpToNul(pointer: Pointer): number {
  return Number(cLibrary().bind("strlen", "u64", ["pointer"])(pointer));
}

/** A decoder writes U+FFFD for what is no text, but text may hold that character too. */
function assertUtf8(bytes: Uint8Array, where: string): void {
  try {
    new host.TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw notText(where, "UTF-8", bytes);
  }
}

function notText(where: string, encoding: string, bytes: Uint8Array): TypeError {
  const message = `${where} gave bytes that are not ${encoding} text. They are in this error's \`bytes\`, and a twin whose name ends in Bytes, where there is one, gives them`;
  return Object.assign(new TypeError(message), { bytes });
}

/** UTF-16 or UTF-32, by the size of a unit. */
export function readWideText<P extends Pointer | null>(
  pointer: P,
  unit: 2 | 4,
  where: string,
  length?: Count,
): string | (P & null) {
  if (pointer === null) return null as P & null;
  const end = length !== undefined && length >= 0 ? Number(length) : undefined;
  let result = "";
  let isText = true;
  let index = 0;
  for (; index !== end; index++) {
    const code = Number(peek(pointer + BigInt(index * unit), unit === 2 ? "u16" : "u32"));
    if (code === 0 && end === undefined) break;
    if (code > 0x10ffff) isText = false;
    else result += String.fromCodePoint(code);
  }
  if (!isText) throw notText(where, "UTF-32", readBytes(pointer, index * unit));
  return result;
}

/** An array of pointers. With no length it ends at a NULL. */
export function readList<P extends Pointer | null, T>(
  pointer: P,
  length: Count | undefined,
  read: (item: Pointer<never>) => T,
): T[] | (P & null) {
  if (pointer === null) return (length === undefined || length > 0 ? null : []) as P & null;
  const items: T[] = [];
  for (let index = 0; length === undefined || index < length; index++) {
    const item = readPointer<never>(pointer, index);
    if (item === null && length === undefined) break;
    items.push(read(item as Pointer<never>));
  }
  return items;
}

export function readArray<P extends Pointer | null, T>(pointer: P, type: ArrayType<T>, length: Count): T | (P & null) {
  if (pointer === null) return null as P & null;
  const bytes = readBytes(pointer, Math.max(Number(length), 0) * type.BYTES_PER_ELEMENT);
  return (type as unknown) === Uint8Array ? (bytes as T) : new type(bytes.buffer as ArrayBuffer);
}

/** The empty array that a closure is given for NULL, which `"isNull" in array` tells from any other. */
export function forNull<T extends ArrayBufferView>(empty: T): T {
  return Object.defineProperty(empty, "isNull", { value: true });
}

/** Gives a closure a copy of C's buffer, and writes back what it changed. A view could be kept past its time. */
export function withBytes<T>(pointer: Pointer | null, length: Count, run: (bytes: Uint8Array) => T): T {
  const size = pointer === null ? 0 : Math.max(Number(length), 0);
  const copy = pointer === null ? forNull(new Uint8Array(0)) : readBytes(pointer, size);
  const result = run(copy);
  if (pointer === null || size === 0) return result;
  const buffer = bufferAt(pointer, size);
  const original = buffer ? new Uint8Array(buffer) : readBytes(pointer, size);
  // The memory may be read-only although its type does not say so.
  if (copy.some((byte, index) => byte !== original[index])) copyBytes(pointer, copy, copy.length);
  return result;
}

/** Reads what a pointer leads to and releases it, also when reading fails. */
export function take<P extends Pointer | null, T>(pointer: P, release: Release, read: (pointer: P) => T): T {
  try {
    return read(pointer);
  } finally {
    discard(pointer, release);
  }
}

export function discard(pointer: Pointer | null, release: Release): void {
  if (pointer !== null) release(pointer as never);
}

/** Follows one step towards an error message. */
export function follow<P, T>(pointer: P | null, step: (pointer: P) => T): T | null {
  return pointer === null ? null : step(pointer);
}

/** In the arguments of `releaseWith`, these stand for the pointer to release and for its address. */
export const POINTER: unique symbol = Symbol();
export const ADDRESS: unique symbol = Symbol();

/** A release that takes more than the pointer. Made here, since a closure in a method could hold on to `this`. */
export function releaseWith(release: (...args: never[]) => unknown, ...args: unknown[]): Release {
  return (pointer) =>
    release(...(args.map((arg) => (arg === POINTER ? pointer : arg === ADDRESS ? [pointer] : arg)) as never[]));
}
