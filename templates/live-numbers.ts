// Electron allows no typed array over C's memory. What stands in for one there reads and writes that memory at each use.
import { copyBytes } from "./c-library.js";
import { MEMORY } from "./check.js";

interface Numbers extends ArrayBufferView, ArrayLike<number | bigint> {
  slice(start?: number, end?: number): Numbers;
}

export interface NumbersClass<T = Numbers> {
  new (length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** An address, or bytes that keep their owner alive. */
type Start = bigint | Uint8Array;

const standIns = new WeakSet<object>();

export function isLive(value: unknown): value is Numbers {
  return standIns.has(value as object);
}

/** It has the elements and methods of a typed array, and can be passed to C. It has no `buffer`. */
export function liveNumbers<T extends Numbers>(type: NumbersClass<T>, start: Start, length: number): T {
  const stride = type.BYTES_PER_ELEMENT;
  const at = (index: number): Start =>
    typeof start === "bigint"
      ? start + BigInt(index * stride)
      : Object.assign(start.subarray(index * stride), { owner: start });
  const read = (from = 0, count = length): T => {
    const numbers = new type(count);
    if (count > 0) copyBytes(numbers, at(from), numbers.byteLength);
    return numbers;
  };
  const range = (from?: number, to: number = length): [number, number] => {
    const [first, end] = [Math.trunc(from || 0), Math.trunc(to || 0)].map((index) =>
      index < 0 ? Math.max(length + index, 0) : Math.min(index, length),
    ) as [number, number];
    return [first, Math.max(end - first, 0)];
  };
  const own = {
    length,
    byteLength: length * stride,
    [MEMORY]: start,
    [Symbol.for("nodejs.util.inspect.custom")]: () => read(),
    get buffer(): never {
      throw new TypeError("in Electron a view of C's memory has no buffer: take a copy with slice()");
    },
    slice: (from?: number, to?: number) => read(...range(from, to)),
    subarray(from?: number, to?: number): T {
      const [first, count] = range(from, to);
      return liveNumbers(type, at(first), count);
    },
    set(values: ArrayLike<unknown>, offset = 0): void {
      if (!(offset >= 0 && offset + values.length <= length)) throw new RangeError("offset is out of bounds");
      const numbers = new type(values.length);
      (numbers as T & { set(values: ArrayLike<unknown>): void }).set(values);
      if (values.length > 0) copyBytes(at(Math.trunc(offset)), numbers, numbers.byteLength);
    },
  };
  /** Any other method runs on a copy. */
  const method = (key: string | symbol, args: unknown[]): unknown => {
    const numbers = read();
    const result: unknown = Reflect.apply(Reflect.get(numbers, key) as () => unknown, numbers, args);
    if (result !== numbers) return result;
    // Those that give the array back are the ones that change it.
    if (key !== "valueOf") own.set(numbers);
    return live;
  };
  const sample = new type(0);
  const indexOf = (key: string | symbol): number => (typeof key === "string" && /^\d+$/.test(key) ? Number(key) : -1);
  const live = new Proxy(own, {
    has: (_, key) => (indexOf(key) < 0 ? key in sample : indexOf(key) < length),
    get(_, key) {
      const index = indexOf(key);
      if (index >= 0) return index < length ? read(index, 1)[0] : undefined;
      if (Object.hasOwn(own, key)) return Reflect.get(own, key);
      const member: unknown = Reflect.get(sample, key);
      return typeof member === "function" && key !== "constructor" ? (...args: unknown[]) => method(key, args) : member;
    },
    set(_, key, value) {
      const index = indexOf(key);
      if (index >= 0 && index < length) own.set([value], index);
      return index >= 0;
    },
  }) as unknown as T;
  standIns.add(live);
  return live;
}
