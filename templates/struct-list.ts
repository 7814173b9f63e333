// Arrays of structs that are C's.
import { anchorOf, borrow, type Handle, type HandleClass } from "./handle.js";
import type { Lender } from "./lifetime.js";
import { readPointer } from "./memory.js";
import type { Pointer, View } from "./pointer.js";
import { productOfCounts } from "./product.js";
import { addressOf } from "./record.js";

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

/** A place in the array that a struct's field points to. It is gone once the field points elsewhere, or counts fewer. */
class PlaceInField implements Lender {
  readonly mayMove = true;
  readonly #lender: Lender | undefined;
  readonly #isThere: () => boolean;
  #isGone = false;

  constructor(lender: Lender | undefined, isThere: () => boolean) {
    this.#lender = lender;
    this.#isThere = isThere;
  }

  get disposed(): boolean {
    // The lender first, since the field is in its memory.
    this.#isGone ||= this.#lender?.disposed === true || !this.#isThere();
    return this.#isGone;
  }
}

function noticeMoves(item: Handle | null, isThere: () => boolean): void {
  const loan = anchorOf(item)?.loan;
  if (loan) loan.lender = new PlaceInField(loan.lender, isThere);
}

/** What `field` of the struct in `view` points to, for as long as it does. */
export function whileInField<T extends Handle | null>(first: T, view: View, field: string): T {
  const address = addressOf(view, field as never);
  const start = readPointer(address);
  noticeMoves(first, () => readPointer(address) === start);
  return first;
}

/** The structs in a field, which C may reallocate in any later call. */
export function fieldList<T extends Handle>(
  type: HandleClass<T>,
  size: number,
  first: T | null,
  view: View,
  field: string,
  counts: (string | number)[],
): T[] {
  const address = addressOf(view, field as never);
  const start = readPointer(address);
  const length = (): number => productOfCounts(view, counts);
  const items = structList(type, size, first, length());
  for (const [index, item] of items.entries())
    noticeMoves(item, () => readPointer(address) === start && index < length());
  return items;
}

export function inRows<T extends { length: number; slice(start: number, end: number): T }>(all: T, size: number): T[] {
  return Array.from({ length: all.length / size }, (_, row) => all.slice(row * size, (row + 1) * size));
}

/** Gives a list the parts of the call's result as properties, which do not show among its items. */
export function withParts<T, Parts extends object>(list: T[], parts: Parts): T[] & Parts {
  for (const [name, value] of Object.entries(parts)) {
    if (name !== "length") Object.defineProperty(list, name, { value, writable: true, configurable: true });
  }
  return list as T[] & Parts;
}

/**
 * A list that a function gave, which lasts as long as `ask` tells of the same array and takes each item in. With
 * `sparesFirst`, the first struct as a part of the call's result is not checked.
 */
export function whileListed<T extends Handle>(
  type: HandleClass<T>,
  items: T[],
  ask: () => readonly [first: Handle | null, length: number | bigint] | null,
  sparesFirst = false,
): T[] {
  const [first] = items;
  if (!first) return items;
  const { pointer } = first;
  if (sparesFirst) items[0] = borrow(type, pointer, first);
  const lengthNow = (): number => {
    try {
      const [start, length] = ask() ?? [];
      return start?.pointer === pointer ? Number(length) : 0;
    } catch {
      return 0;
    }
  };
  for (const [index, item] of items.entries()) noticeMoves(item, () => index < lengthNow());
  return items;
}
