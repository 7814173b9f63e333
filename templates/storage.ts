// The memory behind a record view: either JavaScript's, which the garbage collector frees, or C's.
import { copyBytes } from "./c-library.js";
import { bufferAddress, bufferAt, peek, poke, type Scalar } from "./native.js";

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
  protected abstract keepsAny(): boolean;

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
  data: DataView;
  address: bigint;
  used: number;
}

export function newSlab(size: number): Slab {
  const buffer = new ArrayBuffer(size);
  return { data: new DataView(buffer), address: bufferAddress(new Uint8Array(buffer)), used: 0 };
}

/** Small records share a buffer, since making one costs far more than all the rest. */
function slabWith(needed: number): Slab {
  if (slab && slab.used + needed <= SLAB_SIZE) return slab;
  if (needed > SLAB_SIZE / 16) return newSlab(needed);
  slab = newSlab(SLAB_SIZE);
  return slab;
}

export class OwnedStorage extends Storage {
  readonly address: bigint;
  readonly #data: DataView;
  readonly #start: number;
  #kept: Map<bigint, Kept> | undefined;

  /** Zeroed. */
  constructor(size: number, align: number, from: Slab = slabWith(size + align)) {
    super();
    const free = from.address + BigInt(from.used);
    const padding = Number(-free & BigInt(align - 1));
    this.address = free + BigInt(padding);
    this.#data = from.data;
    this.#start = from.used + padding;
    from.used = this.#start + Math.max(size, 1);
  }

  get(type: Scalar, offset: number): number | bigint {
    return this.#data[GETTERS[type]](this.#start + offset, true);
  }

  set(type: Scalar, offset: number, value: number | bigint): void {
    const stored = type === "i64" || type === "u64" ? BigInt(value) : value;
    this.#data[SETTERS[type]](this.#start + offset, stored as never, true);
  }

  bytes(offset: number, length: number): Uint8Array {
    return new Uint8Array(this.#data.buffer, this.#start + offset, length);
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

  protected keepsAny(): boolean {
    return this.#kept !== undefined;
  }
}

const GETTERS = {
  i8: "getInt8",
  u8: "getUint8",
  i16: "getInt16",
  u16: "getUint16",
  i32: "getInt32",
  u32: "getUint32",
  i64: "getBigInt64",
  u64: "getBigUint64",
  f32: "getFloat32",
  f64: "getFloat64",
} as const;

const SETTERS = {
  i8: "setInt8",
  u8: "setUint8",
  i16: "setInt16",
  u16: "setUint16",
  i32: "setInt32",
  u32: "setUint32",
  i64: "setBigInt64",
  u64: "setBigUint64",
  f32: "setFloat32",
  f64: "setFloat64",
} as const;

/** C's memory outlives any view of it, so what is written there stays until it is overwritten. */
const keptByC = new Map<bigint, Kept>();

export class ForeignStorage extends Storage {
  readonly address: bigint;

  constructor(address: bigint) {
    super();
    this.address = address;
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

  protected keepsAny(): boolean {
    return keptByC.size > 0;
  }
}
