// A single value in memory: a library's global, or one that the C shim takes or returns through a pointer.
import { codecOf, type FieldType } from "./fields.js";
import type { Input } from "./input.js";
import type { Library } from "./library.js";
import type { Pointer } from "./pointer.js";
import { ForeignStorage, OwnedStorage } from "./storage.js";

export interface ConstGlobal<T, Address = Pointer> {
  readonly value: T;
  readonly pointer: Address;
}

export interface Global<T, Address = Pointer> {
  get value(): T;
  set value(value: Input<T>);
  readonly pointer: Address;
}

/** With no `type`, as for an array of unknown length, the value is the address. */
export function global<T, Address>(
  library: Library,
  symbol: string,
  type: (() => FieldType) | undefined,
  isConst = false,
): Global<T, Address> {
  let storage: ForeignStorage | undefined;
  const place = (): ForeignStorage => (storage ??= new ForeignStorage(library.address(symbol)));
  return {
    get value(): T {
      return (type ? codecOf(type()).read(place(), 0) : place().address) as T;
    },
    set value(value: Input<T>) {
      if (isConst || !type) throw new TypeError(`${symbol} cannot be assigned to`);
      codecOf(type()).write(place(), 0, value, symbol);
    },
    get pointer() {
      return place().address as Address;
    },
  };
}

export interface Box<T> {
  argument: Uint8Array;
  /** The value that the call has left in it. */
  after(call: unknown): T;
}

export function emptyBox<T>(type: FieldType): Box<T> {
  return boxIn(type, () => {});
}

export function box(type: FieldType, value: unknown, where: string): Uint8Array {
  return boxIn(type, (storage) => codecOf(type).write(storage, 0, value, where)).argument;
}

function boxIn<T>(type: FieldType, fill: (storage: OwnedStorage) => void): Box<T> {
  const codec = codecOf(type);
  const storage = new OwnedStorage(codec.size, Math.max(16, (codec as { align?: number }).align ?? 0));
  fill(storage);
  return { argument: storage.argument(0, codec.size), after: () => codec.read(storage, 0) as T };
}
