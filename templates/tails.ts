// An array that ends a struct, and is longer than it is declared.
import { copyBytes } from "./c-library.js";
import { BYTE_SIZE } from "./check.js";
import { readText } from "./convert.js";
import { anchorOf, type Handle } from "./handle.js";
import { keeperOf } from "./kept.js";
import { type Anchor, ownerOf } from "./lifetime.js";
import { readBytes } from "./memory.js";
import type { View } from "./pointer.js";
import { productOfCounts } from "./product.js";
import { addressOf, type RecordType } from "./record.js";
import { isInOwnMemory } from "./repointing.js";
import { lengthToNul } from "./spans.js";
import { fieldsOf } from "./struct.js";
import { warnOnce } from "./warning.js";

/** The length that C last gave, and the one that the caller has made of it. */
interface Recounted {
  room: number;
  length: number;
}

/** By the keeper of a struct, and then by its address. */
const recounted = new WeakMap<Anchor, Map<bigint, Recounted>>();

/** By the view of a struct that has been given room: how many elements, and the memory that it was in before. */
const enlarged = new WeakMap<object, { room: number; former: View }>();

const MOST_TAIL_BYTES = 2 ** 30;

/** The elements that C is known to have given. */
function roomIn(holder: Handle, view: View, counts: string[]): number {
  const [known, length] = [
    recounted.get(keeperOf(anchorOf(holder)))?.get(addressOf(view)),
    productOfCounts(view, counts),
  ];
  return known?.length === length ? known.room : length;
}

type Tail = [field: string, size: number, counts: string[]];

/** A struct in JavaScript's memory is given room. C's array gets no longer, so what it was is remembered. */
export function setTailCount(
  holder: Handle,
  record: RecordType<View>,
  tail: Tail,
  count: string,
  value: unknown,
): void {
  const [view, [, , counts]] = [fieldsOf(holder, record), tail];
  const [room, earlier] = [roomIn(holder, view, counts), Reflect.get(view, count)];
  Reflect.set(view, count, value);
  if (isOwn(holder, view)) {
    const refusal = makeTailRoom(holder, record, tail);
    if (!refusal) return;
    Reflect.set(view, count, earlier);
    throw new RangeError(
      `${holder.constructor.name}: ${tail[0]} has no room for a ${count} of ${value}, and ${refusal}. If that is not its length, give the field \`length: false\` in the config`,
    );
  }
  const keeper = keeperOf(anchorOf(holder));
  const all = recounted.get(keeper) ?? new Map<bigint, Recounted>();
  recounted.set(keeper, all.set(addressOf(view), { room, length: productOfCounts(view, counts) }));
}

/** Moves the struct to memory that has room for its count, or says why it cannot. */
function makeTailRoom(holder: Handle, record: RecordType<View>, [field, size, counts]: Tail): string | undefined {
  const [view, anchor] = [fieldsOf(holder, record), anchorOf(holder) as Anchor];
  const { resource } = ownerOf(anchor) as Anchor;
  const [start, length] = [addressOf(view, field as never), productOfCounts(view, counts)];
  const outer = resource.storage as (View & { [BYTE_SIZE]: number }) | undefined;
  const room = enlarged.get(view)?.room ?? 0;
  // What follows it in an outer struct may be meant for its elements.
  const isInOuter = outer !== undefined && addressOf(view) >= addressOf(outer);
  const behind = isInOuter ? Number(addressOf(outer) - start) + outer[BYTE_SIZE] : 0;
  const declared = (Reflect.get(record.at(addressOf(view)), field) as { length: number }).length;
  if (length <= Math.max(room, declared) || (anchor.loan && length * size <= behind)) return undefined;
  if (length * size > MOST_TAIL_BYTES) return "that is too much to allocate";
  if (anchor.loan || anchor.hasLent || resource.hasDependents || resource.calls > 0)
    return "something points to the struct, so it cannot be given more. Set the count when you make the struct";
  const wanted = Math.max(length, 2 * room);
  const larger = record.alloc(view, wanted);
  copyBytes(addressOf(larger, field as never), start, room * size);
  enlarged.set(larger, { room: wanted, former: view });
  anchor.view = resource.storage = larger;
  resource.pointer = addressOf(larger);
  resource.live &&= resource.pointer;
  return undefined;
}

function isOwn(holder: Handle, view: View): boolean {
  return isInOwnMemory(addressOf(view), ownerOf(anchorOf(holder))?.resource);
}

/** A view in which the array has its whole length. A struct in JavaScript's memory has `declared`, and the room that it was given. */
export function withTail<T extends View>(
  holder: Handle,
  record: RecordType<T>,
  counts: string[],
  declared: number,
  where: string,
): T {
  const view = fieldsOf(holder, record);
  if (counts.length === 0) {
    if (!isOwn(holder, view))
      warnOnce(
        `${where} may go on past its struct, but only its declared part is read. Give the field a \`length\` in the config`,
      );
    return view;
  }
  const length = productOfCounts(view, counts);
  const room = Math.max(declared, isOwn(holder, view) ? (enlarged.get(view)?.room ?? 0) : roomIn(holder, view, counts));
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
  return record.at(addressOf(view), lengthToNul(addressOf(view, field)));
}
