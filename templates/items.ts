// A `void *` field whose count is of items. Without a field for their size, they are taken for bytes.
import { readArray } from "./convert.js";
import { anchorOf, type Handle } from "./handle.js";
import { readPointer } from "./memory.js";
import type { View } from "./pointer.js";
import { addressOf } from "./record.js";
import { warnOnce } from "./warning.js";

/** The pointer, its count, and the size of an item if the struct has that. */
type ItemFields = [pointer: string, count: string, size?: string];

const numberIn = (view: View, field: string): number => Number(Reflect.get(view, field));

export function readItems(
  holder: Handle,
  view: View,
  [pointer, count, size]: ItemFields,
  where: string,
): Uint8Array | null {
  const each = size ? Math.max(numberIn(view, size), 1) : 1;
  const bytes = readArray(readPointer(addressOf(view, pointer as never)), Uint8Array, numberIn(view, count) * each);
  if (!size && bytes?.length && !anchorOf(holder)?.resource.storage)
    warnOnce(
      `${where} gives one byte for each item, which is too few if they are larger. Give the field a \`length\` in the config`,
    );
  return bytes;
}

/** What the count is to be with `byteLength` bytes. One that was set before there were any items says how large those are. */
export function countOfItems(view: View, [pointer, count, size]: ItemFields, byteLength = 0): number {
  if (size) return Math.floor(byteLength / Math.max(numberIn(view, size), 1));
  const stated = readPointer(addressOf(view, pointer as never)) === null ? numberIn(view, count) : 0;
  return stated > 0 && stated < byteLength ? stated : byteLength;
}

const LARGEST_ITEM = 64;
const MOST_ITEM_ROOM = 2 ** 26;

/** A copy with room for as many larger items as it has bytes. What is never written to costs no memory. */
export function withItemRoom(bytes: ArrayBufferView | null): Uint8Array | null {
  if (!bytes) return null;
  const { buffer, byteOffset, byteLength } = bytes;
  const roomy = new Uint8Array(Math.max(byteLength, Math.min(byteLength * LARGEST_ITEM, MOST_ITEM_ROOM)));
  roomy.set(new Uint8Array(buffer, byteOffset, byteLength));
  return roomy;
}
