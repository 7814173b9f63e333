// Structs that the caller fills in before an initialiser sees them.
import { anchorOf, dependOn, type Given, type Handle, type HandleClass } from "./handle.js";
import type { Anchor, Release, Resource } from "./lifetime.js";
import type { View } from "./pointer.js";
import { holding } from "./struct.js";

interface Blank {
  isSetUp: boolean;
  clear: Release | undefined;
}

const blanks = new WeakMap<Resource, Blank>();

/** It has its release from the start, since setting a field may wrap that. */
export function blankStruct<T extends Handle>(type: HandleClass<T>, view: View): T {
  const blank: Blank = { isSetUp: false, clear: undefined };
  const handle = holding(type, view, (pointer) => blank.clear?.(pointer));
  blanks.set((anchorOf(handle) as Anchor).resource, blank);
  return handle;
}

function blankOf(handle: Given): Blank | undefined {
  const anchor = anchorOf(handle);
  return anchor && blanks.get(anchor.resource);
}

/** Setting a struct up twice would lose what it holds. */
export function blankPointer<T extends Handle>(handle: T, where: string): T["pointer"] {
  const { pointer } = handle;
  if (blankOf(handle)?.isSetUp !== false) throw new TypeError(`${where} has been initialised already`);
  return pointer;
}

export function markSetUp(handle: Given, clear: Release | undefined, ...parents: Given[]): void {
  const blank = blankOf(handle);
  if (!blank) return;
  blank.isSetUp = true;
  blank.clear = clear;
  for (const parent of parents) dependOn(anchorOf(handle) as Anchor, anchorOf(parent));
}
