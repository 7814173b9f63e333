// Checks that an array is as long as C is told, and writes to arrays that are C's.
import { copyBytes } from "./c-library.js";
import { oneOfClass, wrongType } from "./check.js";
import { host } from "./host.js";
import { readPointer } from "./memory.js";
import type { Pointer } from "./pointer.js";

type Unit = "bytes" | "elements" | "bits";

/** Undefined for NULL, for a raw pointer, and for what the argument's own check will refuse. */
export function roomOf(data: unknown, unit: Unit): number | undefined {
  if (typeof data === "string") return new host.TextEncoder().encode(data).length;
  if (Array.isArray(data)) return data.length;
  if (!ArrayBuffer.isView(data)) return undefined;
  if (unit === "bits") return data.byteLength * 8;
  return unit === "bytes" ? data.byteLength : ((data as { length?: number }).length ?? data.byteLength);
}

/** `needed` is NaN or negative where the count says nothing of a length. `by` names what gives it. */
export function checkRoom(where: string, data: unknown, unit: Unit, needed: number, by: string, exact = false): void {
  const room = roomOf(data, unit);
  // A string has its NUL, and a count with every bit set stands for "up to the NUL".
  const spare = typeof data === "string" && !exact ? 1 : 0;
  if (room === undefined || !(needed > room + spare || (exact && needed < room)) || needed >= 2 ** 63) return;
  throw new RangeError(`${where} must have ${needed} ${unit}${exact ? "" : " or more"} for ${by}, not ${room}`);
}

/**
 * The last of `count` rows or items must start inside the array. With `"bytes"`, the stride may be in bytes or in
 * elements, and is in bytes unless that would split an element. C goes backwards from the end by a negative increment.
 */
export function checkStride(where: string, data: unknown, unit: Unit, count: number, stride: number, by: string): void {
  const width = (data as { BYTES_PER_ELEMENT?: number } | null)?.BYTES_PER_ELEMENT ?? 1;
  const step = unit === "elements" ? Math.abs(stride) : stride;
  if (count > 0 && step > 0) checkRoom(where, data, step % width === 0 ? unit : "elements", (count - 1) * step + 1, by);
}

/** How many pointers a list has before a NULL, if one comes within `most`. */
export function itemsWithin(list: Pointer | null, most: number | bigint): number | undefined {
  if (list === null || most < 0) return undefined;
  let count = 0;
  while (count < most && readPointer(list, count) !== null) count++;
  return count;
}

interface Numbers extends ArrayBufferView {
  readonly length: number;
}

/** Copies `values` to the start of the `length` elements at `pointer`. */
export function writeArray<T extends Numbers>(
  pointer: Pointer | null,
  length: number | bigint,
  values: T,
  type: { readonly prototype: T; readonly name: string },
  where: string,
): void {
  if (!ArrayBuffer.isView(values) || Reflect.get(values, Symbol.toStringTag) !== type.name) {
    wrongType(values, where, oneOfClass(type.name));
  }
  const room = pointer === null ? 0 : Math.max(Number(length), 0);
  if (values.length > room) throw new RangeError(`${where} has room for ${room} elements, not ${values.length}`);
  if (pointer !== null && values.length > 0) copyBytes(pointer, values, values.byteLength);
}
