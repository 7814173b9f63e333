// How each kind of field is read and written.
import { bool, integer, SCALAR_CHECKS, string, wrongType } from "./check.js";
import { isLive, liveNumbers, type NumbersClass } from "./live-numbers.js";
import { assertAddress } from "./mapped.js";
import { addressOfAny, addressOfBytes, encodeString } from "./memory.js";
import { bufferAt, type Scalar, stringAt } from "./native.js";
import type { Kept, Storage } from "./storage.js";

export interface Codec {
  readonly size: number;
  read(storage: Storage, offset: number): unknown;
  write(storage: Storage, offset: number, value: unknown, where: string): void;
  /** A copy that does not depend on the storage, where `read` gives none. See `toPlain` for `inUnion`. */
  plain?(storage: Storage, offset: number, inUnion: boolean): unknown;
}

/** `string` is `const char *`, and `chars` is `char *`, which also takes a string but reads as a pointer. */
export type FieldType = Scalar | "bool" | "pointer" | "string" | "chars" | Codec;

/** An array of records, pointers or arrays, read and written in place. */
export interface FixedArray<T> extends Iterable<T> {
  [index: number]: T;
  readonly length: number;
}

/** How `console.log` asks an object what to show. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

export function codecOf(type: FieldType): Codec {
  if (typeof type !== "string") return type;
  if (type === "pointer" || type === "string" || type === "chars") return pointerCodec(type);
  if (type === "bool") return BOOL;
  const check = SCALAR_CHECKS[type];
  return {
    size: Number(type.slice(1)) / 8,
    read: (storage, offset) => storage.get(type, offset),
    write: (storage, offset, value, where) => storage.set(type, offset, check(value, where)),
  };
}

const BOOL: Codec = {
  size: 1,
  read: (storage, offset) => storage.get("u8", offset) !== 0,
  write: (storage, offset, value, where) => storage.set("u8", offset, Number(bool(value, where))),
};

function pointerCodec(type: "pointer" | "string" | "chars"): Codec {
  return {
    size: 8,
    read(storage, offset) {
      const address = (storage.get("u64", offset) as bigint) || null;
      return address && type === "string" ? stringAt(address) : address;
    },
    write(storage, offset, value, where) {
      const [address, kept] = pin(value, where, type !== "pointer");
      storage.set("u64", offset, address);
      storage.keep(offset, kept);
    },
  };
}

/** An address for the value, and what must stay reachable for it to be valid. */
function pin(value: unknown, where: string, takesString: boolean): [bigint, Kept | undefined] {
  if (Array.isArray(value)) {
    const elements = Array.from(value, (element, index) => pin(element, `${where}[${index}]`, true));
    const words = BigUint64Array.from(elements, ([address]) => address);
    return [addressOfBytes(words), { value: [words, elements] }];
  }
  const held = takesString && typeof value === "string" ? encodeString(string(value, where) as string) : value;
  return [addressOfAny(held, where), typeof held === "object" && held !== null ? { value: held } : undefined];
}

/** A bit-field that starts `shift` bits into the byte at its offset. */
export function bits(type: Scalar | "bool", shift: number, width: number): Codec {
  const size = Math.ceil((shift + width) / 8);
  const signed = type.startsWith("i");
  const isWide = type.endsWith("64");
  return {
    size,
    read(storage, offset) {
      const word = readWord(storage, offset, size) >> BigInt(shift);
      const value = signed ? BigInt.asIntN(width, word) : BigInt.asUintN(width, word);
      if (type === "bool") return value !== 0n;
      return isWide ? value : Number(value);
    },
    write(storage, offset, value, where) {
      const checked = type === "bool" ? BigInt(bool(value, where)) : integer(value, where, width, signed, isWide);
      const mask = ((1n << BigInt(width)) - 1n) << BigInt(shift);
      writeWord(storage, offset, size, (readWord(storage, offset, size) & ~mask) | ((checked << BigInt(shift)) & mask));
    },
  };
}

export function readWord(storage: Storage, offset: number, size: number): bigint {
  let word = 0n;
  for (let index = size - 1; index >= 0; index--) word = (word << 8n) | BigInt(storage.get("u8", offset + index));
  return word;
}

export function writeWord(storage: Storage, offset: number, size: number, word: bigint): void {
  for (let index = 0; index < size; index++)
    storage.set("u8", offset + index, Number((word >> BigInt(index * 8)) & 0xffn));
}

export interface ArrayCodec extends Codec {
  withLength(length: number): ArrayCodec;
}

type TypedArrayClass = NumbersClass &
  (new (
    buffer: ArrayBufferLike,
    offset: number,
    length: number,
  ) => InstanceType<NumbersClass>);

const TYPED_ARRAYS: Partial<Record<string, TypedArrayClass>> = {
  i8: Int8Array,
  u8: Uint8Array,
  i16: Int16Array,
  u16: Uint16Array,
  i32: Int32Array,
  u32: Uint32Array,
  i64: BigInt64Array,
  u64: BigUint64Array,
  f32: Float32Array,
  f64: Float64Array,
};

/** Writing fills the rest with zeros, as an initialiser does in C. */
export function array(type: FieldType, length: number): ArrayCodec {
  const element = codecOf(type);
  const size = element.size * length;
  const TypedArray = typeof type === "string" ? TYPED_ARRAYS[type] : undefined;
  const read = (storage: Storage, offset: number) =>
    TypedArray
      ? typedView(TypedArray, storage, offset, element.size, length)
      : liveArray(element, storage, offset, length);
  return {
    size,
    withLength: (other) => array(type, other),
    read,
    write(storage, offset, value, where) {
      const values = isLive(value) ? value.slice() : elementsOf(value, where, type === "u8");
      // As in C, a string may fill the array with no room for its NUL.
      const needed = typeof value === "string" ? values.length - 1 : values.length;
      if (needed > length) throw new RangeError(`${where} has room for ${length} elements, not ${needed}`);
      if (TypedArray && values instanceof TypedArray) {
        storage.write(offset, new Uint8Array(values.buffer, values.byteOffset, needed * element.size));
      } else {
        for (let index = 0; index < needed; index++) {
          element.write(storage, offset + index * element.size, values[index], `${where}[${index}]`);
        }
      }
      const used = needed * element.size;
      if (used < size && !storage.bytes(offset, size)?.fill(0, used))
        storage.write(offset + used, new Uint8Array(size - used));
    },
    plain(storage, offset, inUnion) {
      if (TypedArray) return typedView(TypedArray, storage, offset, element.size, length).slice();
      const copy = Array<unknown>(length);
      for (let index = 0; index < length; index++)
        copyInto(copy, index, type, storage, offset + index * element.size, inUnion);
      return copy;
    },
  };
}

export function elementsOf(value: unknown, where: string, takesString: boolean): ArrayLike<unknown> {
  if (takesString && typeof value === "string") return encodeString(string(value, where) as string);
  const isList = typeof value === "object" && value !== null && "length" in value;
  return isList
    ? (value as ArrayLike<unknown>)
    : wrongType(value, where, takesString ? "an array or a string" : "an array");
}

/** The façade's say in where a copy's text is now. It throws if that has gone. */
export const unionText: { locate?: (copy: object, field: string, address: bigint) => bigint } = {};

/** Gives `target` a copy of a field. In a union a string's pointer may be some other value, so it is followed only on demand. */
export function copyInto(
  target: object,
  key: PropertyKey,
  type: FieldType,
  storage: Storage,
  offset: number,
  inUnion: boolean,
): void {
  if (type === "string" && inUnion) {
    const address = storage.get("u64", offset) as bigint;
    const get = (): string | null => {
      if (!address) return null;
      const text = unionText.locate?.(target, String(key), address) ?? address;
      assertAddress(text, String(key));
      return stringAt(text);
    };
    Object.defineProperty(target, key, { get, configurable: true });
    return;
  }
  const codec = codecOf(type);
  const value = codec.plain ? codec.plain(storage, offset, inUnion) : codec.read(storage, offset);
  Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

const owners = new WeakMap<object, Storage>();

function typedView(TypedArray: TypedArrayClass, storage: Storage, offset: number, stride: number, length: number) {
  const bytes = storage.bytes(offset, stride * length);
  if (bytes && bytes.byteOffset % stride === 0) return new TypedArray(bytes.buffer, bytes.byteOffset, length);
  // In a packed record: a typed array must be aligned within its buffer, so it gets a buffer that starts where it does.
  const buffer = bufferAt(storage.address + BigInt(offset), stride * length);
  if (!buffer) return liveNumbers(TypedArray, storage.argument(offset, stride * length), length);
  owners.set(buffer, storage);
  return new TypedArray(buffer, 0, length);
}

function liveArray(element: Codec, storage: Storage, offset: number, length: number): FixedArray<unknown> {
  const isElement = (key: string | symbol): boolean =>
    typeof key === "string" && /^\d+$/.test(key) && Number(key) < length;
  const offsetOf = (key: string | symbol): number => offset + Number(key) * element.size;
  const printable = Object.defineProperty(Array<unknown>(length), INSPECT, { value: () => [...live] });
  const live: unknown[] = new Proxy(printable, {
    has: (target, key) => isElement(key) || key in target,
    get: (target, key) => (isElement(key) ? element.read(storage, offsetOf(key)) : Reflect.get(target, key)),
    set(_, key, value) {
      if (!isElement(key)) throw new RangeError(`an array of ${length} elements has no element ${String(key)}`);
      element.write(storage, offsetOf(key), value, `element ${String(key)}`);
      return true;
    },
  });
  return live;
}

/** `const char name[]`, which is as long as its text. */
export const text: Codec = {
  size: 0,
  read: (storage, offset) => stringAt(storage.address + BigInt(offset)),
  write: (_storage, _offset, value, where) => wrongType(value, where, "left as it is"),
};
