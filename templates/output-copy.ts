// The copy that C gets of an array that it may write any amount to. It has a marker and much room behind it, as a hidden cell has.
import { host } from "./host.js";
import { addressOfBytes } from "./memory.js";
import { reserveRegion } from "./reserve.js";

/** Arrays up to this size have regions of one size. Those of longer ones grow by powers of two. */
export const SHORT_OUTPUT: number = 64 * 1024;
/** Room in front, and the alignment of the copy. */
const OUTPUT_LEAD = 256;
const OUTPUT_MARK = 0xc5;
const OUTPUT_MARKS = 64;

export type Numbers = ArrayBufferView & { BYTES_PER_ELEMENT?: number; [Symbol.toStringTag]?: string };

/** By parameter and size, so that a write through an address which C has kept reaches nothing else. */
const idleOutputs = new Map<string, Uint8Array[]>();

function areSameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return host.process.getBuiltinModule("node:buffer").Buffer.compare(a, b) === 0;
}

export class OutputCopy {
  readonly #region: Uint8Array;
  readonly #idle: Uint8Array[];
  readonly #original: Uint8Array;
  readonly #copy: Uint8Array;
  /** Where the marker starts. */
  readonly #end: number;
  /** What both held when they last agreed. It is there once JavaScript may have run beside the call. */
  #agreed: Uint8Array | undefined;

  constructor(data: Numbers, where: string, isAsync: boolean) {
    const { buffer, byteOffset, byteLength, BYTES_PER_ELEMENT: width = 1 } = data;
    const size = byteLength <= SHORT_OUTPUT ? SHORT_OUTPUT : 2 ** (32 - Math.clz32(byteLength - 1));
    const key = size === SHORT_OUTPUT ? where : `${where} ${size}`;
    this.#idle = idleOutputs.get(key) ?? [];
    idleOutputs.set(key, this.#idle);
    this.#region = this.#idle.pop() ?? new Uint8Array(reserveRegion(2 * OUTPUT_LEAD + size));
    const end = OUTPUT_LEAD + byteLength;
    this.#original = new Uint8Array(buffer, byteOffset, byteLength);
    this.#copy = this.#region.subarray(OUTPUT_LEAD, end);
    this.#copy.set(this.#original);
    if (isAsync) this.#agreed = this.#copy.slice();
    // It may be text that C reads too, up to a NUL.
    const isUnterminated = width <= 4 && !(data as Partial<Uint8Array>).includes?.(0);
    this.#end = isUnterminated ? end + width : end;
    this.#region.fill(0, end, this.#end).fill(OUTPUT_MARK, this.#end, this.#end + OUTPUT_MARKS);
  }

  /** The copy, as the same kind of array as `data`. */
  like<T extends Numbers>(data: T): T {
    const { BYTES_PER_ELEMENT: width = 1, [Symbol.toStringTag]: kind = "" } = data;
    const type = Reflect.get(globalThis, kind) as new (buffer: ArrayBufferLike, offset: number, length: number) => T;
    return new type(this.#region.buffer, OUTPUT_LEAD, this.#copy.length / width);
  }

  /** Gives each of the two what has been written to the other. C may be writing meanwhile, on another thread. */
  reconcile(): void {
    const [original, copy] = [this.#original, this.#copy];
    // Its buffer has been transferred.
    if (original.length !== copy.length) return;
    const agreed = this.#agreed;
    if (agreed && !areSameBytes(agreed, original)) {
      for (let at = 0; at < agreed.length; at++) if (original[at] !== agreed[at]) copy[at] = original[at] as number;
    }
    if (agreed) agreed.set(copy);
    else this.#agreed = copy.slice();
    original.set(this.#agreed as Uint8Array);
  }

  /** Copies back, and tells whether C stayed inside the array. */
  finish(): boolean {
    if (this.#agreed) this.reconcile();
    else this.#original.set(this.#copy);
    let changed = 0;
    for (let at = OUTPUT_LEAD + this.#copy.length; at < this.#end + OUTPUT_MARKS; at++)
      changed |= (this.#region[at] as number) ^ (at < this.#end ? 0 : OUTPUT_MARK);
    return changed === 0;
  }

  free(): void {
    this.#idle.push(this.#region);
  }

  /** Undefined for a pointer that does not lead into the copy. */
  inOriginal(pointer: bigint): bigint | undefined {
    const offset = pointer - addressOfBytes(this.#region) - BigInt(OUTPUT_LEAD);
    return offset >= 0 && offset <= this.#copy.length ? addressOfBytes(this.#original) + offset : undefined;
  }
}
