// Lists of strings whose length is declared, or that C fills.
import type { Scope } from "./call.js";
import { readText } from "./convert.js";
import { stringList } from "./marshal.js";
import { nullptr } from "./null.js";
import type { Pointer } from "./pointer.js";

type Items = readonly (string | null | nullptr)[] | null | nullptr;

/** As `stringList`, with NULLs up to `slots`. One that C fills must have them all, and its items may be anything empty. */
export function stringTable(items: Items, where: string, slots: number, isFilled = false): Uint8Array | null {
  if (!Array.isArray(items)) return stringList(items as nullptr, where);
  if (isFilled && items.length < slots)
    throw new RangeError(`${where} must have ${slots} elements or more, not ${items.length}`);
  return stringList(
    Array.from({ length: Math.max(items.length, slots) }, (_, index) => items[index] ?? nullptr),
    where,
  );
}

/** What it gives follows the call, and puts in `items` the strings that C has pointed the table at. */
export function watchTable(
  call: Scope,
  items: Items,
  table: Uint8Array | null,
  where: string,
  slots: number,
): () => void {
  if (!table || !Array.isArray(items) || Object.isFrozen(items)) return () => {};
  const now = new BigUint64Array(table.buffer, table.byteOffset, Math.max(items.length, slots));
  const before = now.slice();
  return () =>
    call.attempt(() => {
      for (const [index, address] of now.entries())
        if (address !== before[index])
          items[index] = readText((address || null) as Pointer | null, `${where}[${index}]`);
    });
}
