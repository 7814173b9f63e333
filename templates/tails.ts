// An array that ends a struct, and is longer than it is declared.
import { readText } from "./convert.js";
import { anchorOf, type Handle } from "./handle.js";
import { keeperOf } from "./kept.js";
import { type Anchor, ownerOf } from "./lifetime.js";
import { readBytes } from "./memory.js";
import type { Pointer, View } from "./pointer.js";
import { addressOf, type RecordType } from "./record.js";
import { isInOwnMemory } from "./repointing.js";
import { fieldsOf } from "./struct.js";

/** The length that C last gave, and the one that the caller has made of it. */
interface Recounted {
  room: number;
  length: number;
}

/** By the keeper of a struct, and then by its address. */
const recounted = new WeakMap<Anchor, Map<bigint, Recounted>>();

function lengthOf(view: View, counts: string[]): number {
  return counts.reduce((product, count) => product * Math.max(Number(Reflect.get(view, count)), 0), 1);
}

/** The elements that C is known to have given. */
function roomIn(holder: Handle, view: View, counts: string[]): number {
  const [known, length] = [recounted.get(keeperOf(anchorOf(holder)))?.get(addressOf(view)), lengthOf(view, counts)];
  return known?.length === length ? known.room : length;
}

/** Setting a count makes the array no longer, so what it was is remembered. */
export function setTailCount(holder: Handle, view: View, counts: string[], count: string, value: unknown): void {
  const room = roomIn(holder, view, counts);
  Reflect.set(view, count, value);
  const keeper = keeperOf(anchorOf(holder));
  const all = recounted.get(keeper) ?? new Map<bigint, Recounted>();
  recounted.set(keeper, all.set(addressOf(view), { room, length: lengthOf(view, counts) }));
}

function isOwn(holder: Handle, view: View): boolean {
  return isInOwnMemory(addressOf(view), ownerOf(anchorOf(holder))?.resource);
}

/** A view in which the array has its whole length. `declared` is all that a struct in JavaScript's memory has. */
export function withTail<T extends View>(
  holder: Handle,
  record: RecordType<T>,
  counts: string[],
  declared: number,
  where: string,
): T {
  const view = fieldsOf(holder, record);
  if (counts.length === 0 && isOwn(holder, view)) return view;
  if (counts.length === 0)
    throw new RangeError(
      `${where} goes on past its struct, and its length is not known. Give the field a \`length\` in the config`,
    );
  const length = lengthOf(view, counts);
  const room = Math.max(declared, isOwn(holder, view) ? 0 : roomIn(holder, view, counts));
  if (length > room)
    throw new RangeError(`${where} is known to hold only ${room}, but ${counts.join(" times ")} is ${length}`);
  return record.at(addressOf(view), length);
}

/** The count may take in the NUL. */
export function tailText<T extends View>(view: T, field: Exclude<keyof T, keyof View> & string, where: string): string {
  const start = addressOf(view, field);
  const bytes = readBytes(start, (view[field] as Uint8Array).length);
  let { length } = bytes;
  while (length > 0 && bytes[length - 1] === 0) length--;
  return readText(start, where, length);
}

/** A view in which the array of characters ends before its NUL. */
export function tailToNul<T extends View>(
  holder: Handle,
  record: RecordType<T>,
  field: Exclude<keyof T, keyof View> & string,
): T {
  const view = fieldsOf(holder, record);
  if (isOwn(holder, view)) return view;
  const start = addressOf(view, field);
  let length = 0;
  while (readBytes((start + BigInt(length)) as Pointer, 1)[0] !== 0) length++;
  return record.at(addressOf(view), length);
}
