// What C is given in place of an argument, where the argument as it is would not do.

import type { Scope } from "./call.js";
import { string } from "./check.js";
import { anchorOf, type Handle, type HandleClass, own } from "./handle.js";
import type { Anchor } from "./lifetime.js";
import { addressOfBytes, encodeString } from "./memory.js";
import type { Pointer } from "./pointer.js";
import { roomOf } from "./room.js";

/** For what C adds to the length that it is told, such as a tag. */
const PADDING_SLACK = 4096;
/** An output may be several times as long as its input, as escaped text is. Room that is not written costs no memory. */
const OUTPUT_GROWTH = 7;
const MOST_GROWTH = 256 * 1024 * 1024;
const PADDING_MARK = 0xc5;
const PADDING_MARKS = 64;

/** A copy lives as long as its original, since C may keep the address after all. */
const paddedCopies = new WeakMap<ArrayBufferView, ArrayBuffer>();
const paddedBuffers = new WeakSet<ArrayBufferLike>();

export function isPadded(data: ArrayBufferView): boolean {
  return paddedBuffers.has(data.buffer);
}

/**
 * For an array that `needed` may or may not measure. If it is shorter, C gets a copy with room behind it. With `call`,
 * what C writes is copied back, and the call throws if that was more than the array holds.
 */
export function padded<T>(data: T, unit: "bytes" | "elements", needed: number, where: string, call?: Scope): T {
  if (!ArrayBuffer.isView(data)) return data;
  const room = roomOf(data, unit) as number;
  if (!(needed > room) || needed > Number.MAX_SAFE_INTEGER) return data;
  const width = (data as { BYTES_PER_ELEMENT?: number }).BYTES_PER_ELEMENT ?? 1;
  const bytes = needed * (unit === "bytes" ? 1 : width);
  const size = bytes + (call ? Math.min(bytes * OUTPUT_GROWTH, MOST_GROWTH) : 0) + PADDING_SLACK;
  const known = paddedCopies.get(data);
  const buffer = known && known.byteLength >= size ? known : new ArrayBuffer(size);
  paddedCopies.set(data, buffer);
  paddedBuffers.add(buffer);
  const original = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  const copy = new Uint8Array(buffer, 0, original.length);
  copy.set(original);
  const marks = new Uint8Array(buffer, original.length, PADDING_MARKS).fill(call ? PADDING_MARK : 0);
  call?.guard({
    check() {
      original.set(copy);
      if (marks.every((byte) => byte === PADDING_MARK)) return undefined;
      return new RangeError(`${where} is too short: C wrote more than its ${room} ${unit}`);
    },
  });
  if (width === 1 && !(data instanceof Int8Array)) return copy as T;
  const type = data.constructor as new (buffer: ArrayBuffer, offset: number, length: number) => T;
  return new type(buffer, 0, original.length / width);
}

/** For a typedef of `void *` that nothing makes, and that so stands for the caller's own memory. */
export function objectOrView<T extends Handle, V>(value: V, type: HandleClass<T>): Exclude<V, ArrayBufferView> | T {
  if (!ArrayBuffer.isView(value)) return value as Exclude<V, ArrayBufferView>;
  const object = own(type, addressOfBytes(value) as Pointer, undefined);
  (anchorOf(object) as Anchor).resource.storage = value;
  return object;
}

/** For a `char *` that C is only expected to read. */
export function bytesOrText<V>(value: V, where: string): Exclude<V, string> | Uint8Array {
  return typeof value === "string" ? encodeString(string(value, where) as string) : (value as Exclude<V, string>);
}
