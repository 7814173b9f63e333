// C's own copy of an array, in memory from `malloc` that it may free. Changes on either side are carried to the other.
import { cLibrary, copyBytes, heapOf } from "./c-library.js";
import { host, isWindows } from "./host.js";
import { addressOfBytes, malloc } from "./memory.js";
import type { NativeFunction } from "./native.js";
import type { Pointer } from "./pointer.js";
import { probeBytes } from "./probe.js";

/** Enough for the NUL of any text. */
const ZEROES = new Uint8Array(4);

export function copyForC(data: ArrayBufferView): Pointer {
  const copy = malloc(data.byteLength + ZEROES.length);
  copyBytes(copy, addressOfBytes(data), data.byteLength);
  copyBytes(copy + BigInt(data.byteLength), ZEROES, ZEROES.length);
  return copy;
}

let blockSize$: NativeFunction | undefined;

export function blockSize(block: Pointer): number {
  const name = isWindows ? "_msize" : host.process.platform === "darwin" ? "malloc_size" : "malloc_usable_size";
  blockSize$ ??= (heapOf() ?? cLibrary()).bind(name, "u64", ["pointer"]);
  return Number(blockSize$(block));
}

let memcmp$: NativeFunction | undefined;

function differsFrom(shadow: Uint8Array, other: bigint): boolean {
  memcmp$ ??= cLibrary().bind("memcmp", "i32", ["pointer", "pointer", "u64"]);
  return memcmp$(addressOfBytes(shadow), other, shadow.length) !== 0;
}

export class Mirror {
  readonly #array: Uint8Array;
  readonly #copy: Pointer;
  /** What both held when they were last compared. */
  readonly #shadow: Uint8Array;

  constructor(data: ArrayBufferView, copy: Pointer) {
    this.#array = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    this.#copy = copy;
    this.#shadow = this.#array.slice();
  }

  /** Unless the copy `isThere` for certain, it is not written to, and is read in a way that cannot fault. */
  update(isThere: boolean): void {
    const [array, shadow] = [this.#array, this.#shadow];
    // Its buffer may have been transferred.
    if (array.length !== shadow.length) return;
    const hasChanged = differsFrom(shadow, addressOfBytes(array));
    if (!isThere || differsFrom(shadow, this.#copy)) {
      const theirs = isThere ? new Uint8Array(array.length) : probeBytes(this.#copy, array.length);
      if (!theirs) return;
      if (isThere) copyBytes(theirs, this.#copy, theirs.length);
      if (!hasChanged) array.set(theirs);
      else for (let at = 0; at < theirs.length; at++) if (theirs[at] !== shadow[at]) array[at] = theirs[at] as number;
      shadow.set(theirs);
    }
    if (!hasChanged || !isThere) return;
    copyBytes(this.#copy, array, array.length);
    shadow.set(array);
  }
}
