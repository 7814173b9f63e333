// The memory behind a record view: either JavaScript's, which the garbage collector frees, or C's.
import { auditor } from "./audit.js";
import { copyBytes } from "./c-library.js";
import { bufferAddress, bufferAt, type CarrierWords, peek, poke, type Scalar } from "./native.js";
import { readScalar, writeScalar } from "./scalars.js";

/** What a pointer field leads to. `release` frees it early, unless a copy of the record shares it. */
export interface Kept {
  value: unknown;
  release?: (() => void) | undefined;
}

export abstract class Storage {
  abstract readonly address: bigint;
  abstract get(type: Scalar, offset: number): number | bigint;
  abstract set(type: Scalar, offset: number, value: number | bigint): void;
  /** The memory itself. Undefined where it is C's and the engine allows no view of that. */
  abstract bytes(offset: number, length: number): Uint8Array | undefined;
  /** What to pass for a pointer into it. While the call has it, the memory stays. */
  abstract argument(offset: number, length: number): bigint | Uint8Array;
  /** By the address of the field. */
  protected abstract kept(): Map<bigint, Kept>;
  abstract keepsAny(): boolean;

  /** The memory or a copy of it, so not to be written to. */
  read(offset: number, length: number): Uint8Array {
    const view = this.bytes(offset, length);
    if (view) return view;
    const bytes = new Uint8Array(length);
    if (length > 0) copyBytes(bytes, this.argument(offset, length), length);
    return bytes;
  }

  write(offset: number, bytes: Uint8Array): void {
    const view = this.bytes(offset, bytes.length);
    if (view) view.set(bytes);
    else if (bytes.length > 0) copyBytes(this.argument(offset, bytes.length), bytes, bytes.length);
  }

  copyFrom(source: Storage, from: number, offset: number, length: number): void {
    this.write(offset, source.read(from, length));
  }

  keep(offset: number, value: Kept | undefined): void {
    if (!value && !this.keepsAny()) return;
    const kept = this.kept();
    const address = this.address + BigInt(offset);
    kept.get(address)?.release?.();
    if (value) kept.set(address, value);
    else kept.delete(address);
  }

  /** The offset from `offset` of each field there that keeps something. */
  keptWithin(offset: number, length: number): [number, Kept][] {
    if (!this.keepsAny()) return [];
    const kept = this.kept();
    const start = this.address + BigInt(offset);
    const offsets = kept.size < length ? [...kept.keys()].map((key) => Number(key - start)) : Array(length).keys();
    return [...offsets].flatMap((at): [number, Kept][] => {
      const value = at >= 0 && at < length ? kept.get(start + BigInt(at)) : undefined;
      return value ? [[at, value]] : [];
    });
  }
}

const SLAB_SIZE = 4096;
let slab: Slab | undefined;

export interface Slab {
  buffer: ArrayBuffer;
  data: DataView;
  /** The halves of its address. Arithmetic on bigints would cost a record more than all the rest. */
  low: number;
  high: number;
  used: number;
}

export function newSlab(size: number): Slab {
  const buffer = new ArrayBuffer(size);
  const address = bufferAddress(new Uint8Array(buffer));
  return {
    buffer,
    data: new DataView(buffer),
    low: Number(address & 0xffff_ffffn),
    high: Number(address >> 32n),
    used: 0,
  };
}

/** Small records share a buffer, since making one costs far more than all the rest. */
function slabWith(needed: number): Slab {
  if (slab && slab.used + needed <= SLAB_SIZE) return slab;
  if (needed > SLAB_SIZE / 16) return newSlab(needed);
  slab = newSlab(SLAB_SIZE);
  return slab;
}

// Every target is little-endian. Unlike a `DataView`, these are read with no call.
const wholeAddress = /* @__PURE__ */ new BigUint64Array(1);
const addressHalves = /* @__PURE__ */ new Uint32Array(wholeAddress.buffer);

export class OwnedStorage extends Storage {
  readonly #slab: Slab;
  readonly #start: number;
  #kept: Map<bigint, Kept> | undefined;

  /** Zeroed. */
  constructor(size: number, align: number, from: Slab = slabWith(size + align)) {
    super();
    this.#slab = from;
    this.#start = from.used + (-(from.low + from.used) & (align - 1));
    from.used = this.#start + Math.max(size, 1);
  }

  get address(): bigint {
    const low = this.#slab.low + this.#start;
    addressHalves[0] = low;
    addressHalves[1] = this.#slab.high + Math.floor(low / 2 ** 32);
    return wholeAddress[0] as bigint;
  }

  get(type: Scalar, offset: number): number | bigint {
    return readScalar(this.#slab.data, type, this.#start + offset);
  }

  set(type: Scalar, offset: number, value: number | bigint): void {
    writeScalar(this.#slab.data, type, this.#start + offset, value);
  }

  /** Up to a size, a loop is done before the two typed arrays are made. */
  override copyFrom(source: Storage, from: number, offset: number, length: number): void {
    if (!(#slab in source) || source === this || length > 64 || length % 4 !== 0) {
      super.copyFrom(source, from, offset, length);
      return;
    }
    for (let at = 0; at < length; at += 4)
      this.#slab.data.setInt32(this.#start + offset + at, source.#slab.data.getInt32(source.#start + from + at));
  }

  /** `size` is a multiple of eight. */
  zero(size: number): void {
    for (let offset = 0; offset < size; offset += 8) this.#slab.data.setFloat64(this.#start + offset, 0);
  }

  setWords(words: CarrierWords): void {
    words.copyTo(this.#slab.data, this.#start);
  }

  bytes(offset: number, length: number): Uint8Array {
    return new Uint8Array(this.#slab.buffer, this.#start + offset, length);
  }

  argument(offset: number, length: number): Uint8Array {
    const bytes: Uint8Array & { owner?: Storage } = this.bytes(offset, length);
    bytes.owner = this;
    return bytes;
  }

  protected kept(): Map<bigint, Kept> {
    this.#kept ??= new Map();
    return this.#kept;
  }

  keepsAny(): boolean {
    return this.#kept !== undefined;
  }
}

/** C's memory outlives any view of it, so what is written there stays until it is overwritten. */
const keptByC = new Map<bigint, Kept>();

let hasAskedAuditor = false;

export class ForeignStorage extends Storage {
  readonly address: bigint;

  constructor(address: bigint) {
    super();
    this.address = address;
    if (hasAskedAuditor) return;
    hasAskedAuditor = true;
    auditor()?.watchFields(ForeignStorage.prototype);
  }

  get(type: Scalar, offset: number): number | bigint {
    const value = peek(this.argument(offset), type);
    return type === "i64" || type === "u64" ? BigInt(value) : value;
  }

  set(type: Scalar, offset: number, value: number | bigint): void {
    poke(this.argument(offset), type, value);
  }

  bytes(offset: number, length: number): Uint8Array | undefined {
    const buffer = bufferAt(this.argument(offset), length);
    return buffer && new Uint8Array(buffer);
  }

  argument(offset: number): bigint {
    return this.address + BigInt(offset);
  }

  protected kept(): Map<bigint, Kept> {
    return keptByC;
  }

  keepsAny(): boolean {
    return keptByC.size > 0;
  }
}
