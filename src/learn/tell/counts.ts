// Where an object keeps its count of references: in itself, or in a private part that it points to.
import type { Summary } from "../summary.js";
import { ANY, type Atom, type Origin } from "../values/origin.js";

export interface CountPlace {
  /** The offset of the pointer to the private part. */
  part: number | undefined;
  offset: number;
}

/** The counts that a function takes from. One in a part may be a child's own, so it serves only where the object has none. */
export function loweredIn({ counts }: Summary, object: Origin): CountPlace[] {
  const lowered = [...counts].flatMap(([at, by]) => (by < 0 ? at : []));
  const own = lowered.filter(({ origin }) => origin === object);
  if (own.length > 0) return own.map(({ offset }) => ({ part: undefined, offset }));
  const inParts = lowered.filter(({ origin }) => origin.parent === object && origin.index < ANY);
  return inParts.map(({ origin, offset }) => ({ part: origin.index, offset }));
}

/** What a function adds to the count of the object that `pointer` points to. */
export function changeOf({ counts }: Summary, pointer: Atom, { part, offset }: CountPlace): number {
  if (part === undefined) return counts.get(pointer.origin.at(pointer.offset + offset)) ?? 0;
  const isFollowed = pointer.kind === "argument" || pointer.kind === "field";
  return (isFollowed && counts.get(pointer.origin.field(pointer.offset + part).at(offset))) || 0;
}

export function isSamePlace(a: CountPlace, b: CountPlace): boolean {
  return a.part === b.part && a.offset === b.offset;
}

/** Whether a place is in an object, or in a part that it points to. */
export function isInside({ origin }: Atom, object: Origin): boolean {
  return (
    origin === object || (origin.kind === "field" && object.kind !== "fresh" && object.field(origin.index) === origin)
  );
}
