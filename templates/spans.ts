// Two pointers, such as `start` and `end`, that may bound one run of memory or lead to two values. They are laid out
// so that either is right: in one block, with the second behind the first.
import { cLibrary } from "./c-library.js";
import type { Scope } from "./call.js";
import { readText } from "./convert.js";
import { terminatedText } from "./marshal.js";
import type { NativeFunction } from "./native.js";
import type { Pointer } from "./pointer.js";

/** Undefined unless both are strings. An `end` that is the rest of `start`, as "" is, points into that. */
export function textSpan(
  start: unknown,
  end: unknown,
  unit: 1 | 2 | 4,
  where: string,
  mayShare = true,
): Uint8Array[] | undefined {
  if (typeof start !== "string" || typeof end !== "string") return undefined;
  const [first, second] = [start, end].map((text) => terminatedText(text, unit, where)) as [Uint8Array, Uint8Array];
  const at = mayShare && start.endsWith(end) ? first.length - second.length : first.length + unit;
  const block = new Uint8Array(at + second.length + unit);
  block.set(second, at);
  block.set(first);
  return [block, block.subarray(at)];
}

/**
 * The same for typed arrays. An empty `end` stands for the end of `start`. With `writer`, what C changes in a copy is
 * copied back.
 */
export function arraySpan<T>(start: T, end: unknown, writer?: Scope): Extract<T, ArrayBufferView>[] | undefined {
  if (!isNumbers(start) || !isNumbers(end) || start.BYTES_PER_ELEMENT !== end.BYTES_PER_ELEMENT) return undefined;
  if (start.buffer === end.buffer && end.byteOffset >= start.byteOffset) return [start, end] as never;
  if (end.length === 0) return [start, start.subarray(start.length)] as never;
  const type = Reflect.get(globalThis, start[Symbol.toStringTag]) as typeof Uint8Array;
  const block = new type(start.length + end.length + 2);
  const [first, second] = [block.subarray(0, start.length), block.subarray(start.length + 1, -1)];
  first.set(start);
  second.set(end);
  writer?.during({ drop: () => start.set(first) });
  writer?.during({ drop: () => end.set(second) });
  return [first, second] as never;
}

function isNumbers(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && "length" in value;
}

/** Undefined unless `end` lies behind `start` with no NUL in between, as it would not if they were two strings. */
function spanLength(start: Pointer | null, end: Pointer | null): bigint | undefined {
  if (start === null || end === null || end < start) return undefined;
  return lengthToNul(start, end - start) === end - start ? end - start : undefined;
}

let strnlen$: NativeFunction<number | bigint> | undefined;

export function lengthToNul(start: Pointer, most: bigint = 1n << 40n): bigint {
  strnlen$ ??= cLibrary().bind("strnlen", "u64", ["pointer", "u64"]);
  return BigInt(strnlen$(start, most));
}

/** The text at `start`, which ends at `end` unless a NUL comes first. */
export function spanText<P extends Pointer | null>(start: P, end: Pointer | null, where: string): string | (P & null) {
  return readText(start, where, spanLength(start, end));
}

/** Where `end` only bounds the text at `start`, there may be nothing to read. */
export function spanRest<P extends Pointer | null>(end: P, start: Pointer | null, where: string): string | (P & null) {
  return spanLength(start, end) === undefined ? readText(end, where) : "";
}

/** As `textSpan` for two fields, which must read back as they were set. */
export function fieldSpan(start: unknown, end: unknown, where: string): Uint8Array[] | undefined {
  return textSpan(start, end, 1, where, end === "");
}
