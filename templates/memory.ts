// Reading and writing through pointers. As in C, nothing can check that the memory is there.
import { auditor } from "./audit.js";
import { copyBytes, heapOf } from "./c-library.js";
import { memory, passable, u64, wrongType } from "./check.js";
import { host, isWindows } from "./host.js";
import { isLive, liveNumbers } from "./live-numbers.js";
import { bufferAddress, bufferAt, type NativeFunction, type NativeLibrary, peek, stringAt } from "./native.js";
import type { Pointer } from "./pointer.js";

export { copyBytes, errno, lastError, setErrno, setLastError } from "./c-library.js";

/** Decodes UTF-8: `byteLength` bytes, or else those up to the first NUL. */
export function readString(source: Pointer | Uint8Array, byteLength?: number | bigint): string;
export function readString(source: Pointer | Uint8Array | null, byteLength?: number | bigint): string | null;
export function readString(source: Pointer | Uint8Array | null, byteLength?: number | bigint): string | null {
  if (source === null) return null;
  const wanted = byteLength === undefined ? undefined : count(byteLength, "readString: byteLength");
  if (wanted === 0) return "";
  if (!ArrayBuffer.isView(source)) {
    if (isLive(source)) return readString(source.slice(0, wanted) as Uint8Array, wanted);
    return stringAt(notNull(source, "readString: source"), wanted);
  }
  const bytes = source.subarray(0, wanted);
  const end = wanted === undefined ? bytes.indexOf(0) : -1;
  return bytes.length === 0 ? "" : stringAt(bytes, end < 0 ? bytes.length : end);
}

/** The memory itself, not a copy: it is valid only as long as C keeps it. */
export function viewBytes(pointer: Pointer | null, byteLength: number | bigint): Uint8Array {
  const length = count(byteLength, "viewBytes: byteLength");
  if (length === 0) return new Uint8Array(0);
  const address = notNull(pointer, "viewBytes: pointer");
  const buffer = bufferAt(address, length);
  return buffer ? new Uint8Array(buffer) : liveNumbers(Uint8Array, address, length);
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
  if (ArrayBuffer.isView(view)) return bufferAddress(passable(view)) as Pointer;
  const where = "addressOfBytes: view";
  return isLive(view) ? (addressOfAny(view, where) as Pointer) : wrongType(view, where, "a typed array or a DataView");
}

/** UTF-8 with a final NUL, for a string that C keeps after the call. */
export function encodeString(text: string): Uint8Array {
  return new host.TextEncoder().encode(`${text}\0`);
}

type Free = (pointer: Pointer | null) => void;

const UNKNOWN_HEAP =
  "it cannot be told which C runtime the DLL allocates from: it has one linked in statically, or the binding's DLLs use several";

function sharedHeap(where: string): NativeLibrary {
  const heap = heapOf();
  if (!heap) throw new Error(`${where}: ${UNKNOWN_HEAP}`);
  return heap;
}

let malloc$: NativeFunction<Pointer | null> | undefined;

/** The `malloc` of the C library that the binding's library uses. */
export function malloc(size: number | bigint): Pointer {
  malloc$ ??= sharedHeap("malloc").bind("malloc", "pointer", ["u64"]);
  const pointer = malloc$(u64(size, "malloc: size") || 1);
  if (pointer === null) throw new RangeError(`malloc could not allocate ${size} bytes`);
  return pointer;
}

/** The wrong `free` would corrupt a heap, so with none that is sure the memory is left, and that is said once. */
function bindFree(symbol?: string): NativeFunction {
  let advice = `${symbol ? `what ${symbol} allocates` : "memory"} is not freed, since ${UNKNOWN_HEAP}`;
  const leak = (pointer: unknown): void => {
    if (pointer === null || !advice) return;
    host.process.emitWarning(advice);
    advice = "";
  };
  const heap = heapOf(symbol);
  if (!heap) return leak;
  return (
    auditor()?.bind("free", heap.address("free") as bigint, "void", ["pointer"]) ??
    heap.bind("free", "void", ["pointer"])
  );
}

let free$: NativeFunction | undefined;

/** The `free` of the C library that the binding's library uses. */
export function free(pointer: Pointer | null): void {
  free$ ??= bindFree();
  free$(pointer === null ? null : notNull(pointer, "free: pointer"));
}

const freeBySymbol = new Map<string, Free>();

/** The `free` for what the C function `symbol` allocates. On Windows each DLL of a binding may have its own. */
export function freeOf(symbol: string): Free {
  return isWindows ? (freeBySymbol.get(symbol) ?? newFreeOf(symbol)) : free;
}

function newFreeOf(symbol: string): Free {
  let bound: NativeFunction | undefined;
  const release: Free = (pointer) => {
    bound ??= bindFree(symbol);
    bound(pointer === null ? null : notNull(pointer, "free: pointer"));
  };
  freeBySymbol.set(symbol, release);
  return release;
}

let freeAt: bigint | undefined;

/** The address of `free`, to pass as a destructor. */
export function freeAddress(): Pointer<"function"> {
  freeAt ??= sharedHeap("freeAddress").address("free");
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
