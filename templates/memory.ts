// Reading and writing through pointers. As in C, nothing can check that the memory is there.
import { memory, passable, u64, wrongType } from "./check.js";
import { host } from "./host.js";
import { bufferAddress, bufferAt, cLibrary, type NativeFunction, peek, stringAt } from "./native.js";
import type { Pointer } from "./pointer.js";

export { errno, setErrno } from "./native.js";

/** Decodes UTF-8: `byteLength` bytes, or else those up to the first NUL. */
export function readString(source: Pointer | Uint8Array, byteLength?: number | bigint): string;
export function readString(source: Pointer | Uint8Array | null, byteLength?: number | bigint): string | null;
export function readString(source: Pointer | Uint8Array | null, byteLength?: number | bigint): string | null {
  if (source === null) return null;
  const wanted = byteLength === undefined ? undefined : count(byteLength, "readString: byteLength");
  if (wanted === 0) return "";
  if (!ArrayBuffer.isView(source)) return stringAt(notNull(source, "readString: source"), wanted);
  const bytes = source.subarray(0, wanted);
  const end = wanted === undefined ? bytes.indexOf(0) : -1;
  return bytes.length === 0 ? "" : stringAt(bytes, end < 0 ? bytes.length : end);
}

/** The memory itself, not a copy: it is valid only as long as C keeps it. */
export function viewBytes(pointer: Pointer | null, byteLength: number | bigint): Uint8Array {
  const length = count(byteLength, "viewBytes: byteLength");
  return length === 0 ? new Uint8Array(0) : new Uint8Array(bufferAt(notNull(pointer, "viewBytes: pointer"), length));
}

let memcpy$: NativeFunction | undefined;

export function copyBytes(to: Pointer | ArrayBufferView, from: bigint | ArrayBufferView, byteLength: number): void {
  memcpy$ ??= cLibrary().bind("memcpy", "void", ["pointer", "pointer", "u64"]);
  memcpy$(to, from, byteLength);
}

/** Up to this size the engine keeps an array inside its heap, and giving it an address costs more than a second copy. */
const SMALL = 64;
let landing: Uint8Array | undefined;

/** A copy of the memory. */
export function readBytes(pointer: Pointer | null, byteLength: number | bigint): Uint8Array {
  const length = count(byteLength, "readBytes: byteLength");
  if (length === 0) return new Uint8Array(0);
  landing ??= new Uint8Array(SMALL);
  const copy = length <= SMALL ? landing : new Uint8Array(length);
  copyBytes(copy, notNull(pointer, "readBytes: pointer"), length);
  return copy === landing ? copy.slice(0, length) : copy;
}

/** An element of an array of pointers. */
export function readPointer<T extends string = string>(pointer: Pointer | null, index = 0): Pointer<T> | null {
  const address = notNull(pointer, "readPointer: pointer") + BigInt(count(index, "readPointer: index") * 8);
  return (BigInt(peek(address, "u64")) || null) as Pointer<T> | null;
}

/** Valid while `view` is reachable. It is never NULL. */
export function addressOfBytes(view: ArrayBufferView): Pointer {
  if (!ArrayBuffer.isView(view)) wrongType(view, "addressOfBytes: view", "a typed array or a DataView");
  return bufferAddress(passable(view)) as Pointer;
}

/** UTF-8 with a final NUL, for a string that C keeps after the call. */
export function encodeString(text: string): Uint8Array {
  return new host.TextEncoder().encode(`${text}\0`);
}

let malloc$: NativeFunction<Pointer | null> | undefined;
let free$: NativeFunction | undefined;

/** The C library's `malloc`. */
export function malloc(size: number | bigint): Pointer {
  malloc$ ??= cLibrary().bind("malloc", "pointer", ["u64"]);
  const pointer = malloc$(u64(size, "malloc: size") || 1);
  if (pointer === null) throw new RangeError(`malloc could not allocate ${size} bytes`);
  return pointer;
}

/** The C library's `free`. */
export function free(pointer: Pointer | null): void {
  free$ ??= cLibrary().bind("free", "void", ["pointer"]);
  free$(pointer === null ? null : notNull(pointer, "free: pointer"));
}

let freeAt: bigint | undefined;

/** The address of the C library's `free`, to pass as a destructor. */
export function freeAddress(): Pointer<"function"> {
  freeAt ??= cLibrary().address("free");
  return freeAt as Pointer<"function">;
}

export function notNull(pointer: unknown, where: string): bigint {
  return typeof pointer === "bigint" && pointer !== 0n
    ? pointer
    : wrongType(pointer, where, "a pointer that is not NULL");
}

export function count(value: unknown, where: string): number {
  return Number(u64(value, where));
}

/** The address of anything that `void *` takes. */
export function addressOfAny(value: unknown, where: string): bigint {
  const checked = memory(value, where) ?? 0n;
  return typeof checked === "bigint" ? checked : bufferAddress(checked);
}
