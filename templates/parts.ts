// Objects that are borrowed for a part of another, which a function may free by itself.
import { anchorOf, type Given, type Handle } from "./handle.js";
import type { Anchor, Lender } from "./lifetime.js";
import { readPointer } from "./memory.js";
import type { Pointer } from "./pointer.js";

interface LentPart {
  pointer: Pointer | null;
  isFreed: boolean;
}

/** By the address of the field that each was read from, or the name of the function that gave it. */
const lentParts = new WeakMap<Anchor, Map<Pointer | string, LentPart>>();

class WhileUnfreed implements Lender {
  readonly #lender: Lender | undefined;
  readonly #part: LentPart;

  constructor(lender: Lender | undefined, part: LentPart) {
    this.#lender = lender;
    this.#part = part;
  }

  get disposed(): boolean {
    return this.#part.isFreed || this.#lender?.disposed === true;
  }
}

export function asPart<T extends Handle | null>(object: T, whole: Given, place: Pointer | string): T {
  const [anchor, holder] = [anchorOf(object), anchorOf(whole)];
  if (!anchor?.loan || !holder) return object;
  const parts = lentParts.get(holder) ?? new Map<Pointer | string, LentPart>();
  const { pointer } = anchor.resource;
  const known = parts.get(place);
  const part = known?.pointer === pointer && !known.isFreed ? known : { pointer, isFreed: false };
  lentParts.set(holder, parts.set(place, part));
  anchor.loan.lender = new WhileUnfreed(anchor.loan.lender, part);
  return object;
}

/** Gives what to run after the call. That has freed what `getter` gave, and what a field that it emptied led to. */
export function freeingParts(whole: Given, getter?: string): () => void {
  const holder = anchorOf(whole);
  const isUsable = (): boolean => (whole as Handle).disposed === false;
  const present = [...((holder && isUsable() && lentParts.get(holder)) || [])].filter(([place, { pointer }]) =>
    typeof place === "string" ? place === getter : readPointer(place) === pointer,
  );
  return () => {
    for (const [place, part] of present)
      part.isFreed ||= typeof place === "string" || (isUsable() && readPointer(place) === null);
  };
}
