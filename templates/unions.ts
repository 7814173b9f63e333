// A pointer in a union is followed only if nothing shows that it is some other member, or that what it led to is gone.
import { DisposedError } from "./errors.js";
import { anchorOf, areSourcesGone, type Handle } from "./handle.js";
import { keeperOf } from "./kept.js";
import type { Anchor } from "./lifetime.js";
import { assertAddress } from "./mapped.js";
import { readPointer } from "./memory.js";
import { stringAt } from "./native.js";
import type { Pointer, View } from "./pointer.js";
import { probeText } from "./probe.js";
import { addressOf, toPlain } from "./record.js";

/** By the keeper of a union, and then by the address of its pointer: the word that setting a number left there. */
const numbersSet = new WeakMap<Anchor, Map<Pointer, bigint | null>>();

/** Follows the setting of a number that shares its bytes with `pointer`. */
export function numberOver(holder: Handle, view: View, pointer: string): void {
  const [keeper, at] = [keeperOf(anchorOf(holder)), addressOf(view, pointer as never)];
  numbersSet.set(keeper, (numbersSet.get(keeper) ?? new Map()).set(at, readPointer(at)));
}

/** Comes before the pointer in `field` is followed. */
export function checkMember(holder: Handle, view: View, field: string, where: string): void {
  const at = addressOf(view, field as never);
  const word = readPointer(at);
  if (word !== null) assertAddress(word, where, numbersSet.get(keeperOf(anchorOf(holder)))?.get(at) === word);
}

const LONGEST_SAVED_TEXT = 64 * 1024;

/** A copy of a record inside `holder`. Once a union has changed or gone, its text is what it was when this was made. */
export function innerCopy<T extends View>(holder: Handle, view: T, where: string): ReturnType<typeof toPlain<T>> {
  const copy = toPlain(view);
  guardText(copy as object, view, holder, where);
  return copy;
}

function guardText(copy: object, source: object, holder: Handle, where: string): void {
  for (const [key, { get, value }] of Object.entries(Object.getOwnPropertyDescriptors(copy))) {
    if (typeof value === "object" && value !== null && !ArrayBuffer.isView(value))
      guardText(value, Reflect.get(source, key), holder, `${where}.${key}`);
    if (!get) continue;
    const at = Array.isArray(source) ? undefined : addressOf(source as View, key as never);
    const word = at && readPointer(at);
    if (word === null) continue;
    const saved = word && probeText(word, LONGEST_SAVED_TEXT);
    const guarded = (): unknown => {
      const isGone = holder.disposed || areSourcesGone(anchorOf(holder)?.sources);
      if (!isGone && (!at || readPointer(at) === word)) return get();
      if (saved) return saved.length > 0 ? stringAt(saved, saved.length) : "";
      throw new DisposedError(`${where}.${key} was not copied, and its union has changed or gone since`);
    };
    Object.defineProperty(copy, key, { get: guarded });
  }
}
