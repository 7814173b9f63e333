// Arrays of structs that are C's.
import { borrow, type Handle, type HandleClass } from "./handle.js";
import type { Pointer } from "./pointer.js";

/** The structs from `first` on. The others are borrowed from it, so they last as long as it does. */
export function structList<T extends Handle>(
  type: HandleClass<T>,
  size: number,
  first: T | null,
  length: number | bigint,
): T[] {
  if (first === null) return [];
  const { pointer } = first;
  const at = (index: number): T => borrow(type, (pointer + BigInt(index * size)) as Pointer, first);
  return Array.from({ length: Math.max(Number(length), 0) }, (_, index) => (index === 0 ? first : at(index)));
}

/** Gives a list the parts of the call's result as properties, which do not show among its items. */
export function withParts<T, Parts extends object>(list: T[], parts: Parts): T[] & Parts {
  for (const [name, value] of Object.entries(parts)) {
    if (name !== "length") Object.defineProperty(list, name, { value, writable: true, configurable: true });
  }
  return list as T[] & Parts;
}
