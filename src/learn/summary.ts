// What a function does, in terms of its arguments.
import { type Atom, MOST_ARGUMENTS, type Origin } from "./values/origin.js";
import { UNSET_VALUE, type Value } from "./values/value.js";

/** Memory goes back to the family that it came from. `unknown` is what unknown code gave, which may be no allocation. */
export type Family = "malloc" | "new" | "glib" | "slice" | "object" | "system" | "mixed" | "unknown";

/** The objects behind one `fresh` origin. */
export interface Allocation {
  family: Family;
  /** It came from the function at this place in the arguments, which a caller may know. */
  via: Atom | undefined;
  /** It is this block of the caller's, with another size. */
  resized: Origin | undefined;
  /** It stands for one object, so a store to it replaces what was there. */
  single: boolean;
}

/** What the place holds afterwards. Where it may be left as it was, that is among the values. */
export interface Store {
  at: Atom;
  value: Value;
}

/** A call of a function that is reached from the arguments. */
export interface OpenCall {
  target: Atom;
  args: Value[];
}

/** Each mask has a bit for each argument. */
export interface Usage {
  /** It is used on some path without a test for NULL. */
  unguarded: number;
  /** The function can return when it is NULL, having tested that. */
  tested: number;
  /** What it points to may be read before it is written. */
  mayRead: number;
  /** On some path it surely is. */
  reads: number;
  /** It is used in a way that these masks do not show. */
  blurred: number;
  /** Something that it leads to is changed, other than by being given something new. */
  changes: number;
  /** The same, by a store that is seen and is no counting. */
  rewrites: number;
  /** A constant for it decides what the function does. */
  steers: number;
  /** It is freed on every path, unless it is NULL. */
  alwaysFreed: number;
  /** How many bytes from its start are written. */
  extents: number[];
  /** The argument that counts the bytes that are written, or -1. */
  sizedBy: number[];
  changesLibrary: boolean;
  jumps: boolean;
}

export interface Summary extends Usage {
  returns: boolean;
  result: Value;
  /** By the index of each `fresh` origin. */
  allocations: Allocation[];
  stores: Store[];
  frees: Map<Atom, Family>;
  /** What is added to the integer at each place. */
  counts: Map<Atom, number>;
  /** Given to code that is not known. */
  escapes: Origin[];
  /** The fields of its arguments that it frees whatever else is in them, or whenever it frees the argument itself. */
  sureParts: Origin[];
  calls: OpenCall[];
  /** It is a form of `setjmp`. */
  catches: boolean;
  /** The general registers that it may change, as bits. */
  clobbers: number;
}

export function noUsage(): Usage {
  return {
    unguarded: 0,
    tested: 0,
    mayRead: 0,
    reads: 0,
    blurred: 0,
    changes: 0,
    rewrites: 0,
    steers: 0,
    alwaysFreed: 0,
    extents: new Array<number>(MOST_ARGUMENTS + 1).fill(0),
    sizedBy: new Array<number>(MOST_ARGUMENTS + 1).fill(-1),
    changesLibrary: false,
    jumps: false,
  };
}

/** Of a function that returns and does nothing. */
export function emptySummary(): Summary {
  return {
    returns: true,
    result: UNSET_VALUE,
    allocations: [],
    stores: [],
    frees: new Map(),
    counts: new Map(),
    escapes: [],
    sureParts: [],
    calls: [],
    catches: false,
    clobbers: -1,
    ...noUsage(),
  };
}

export function mergeFamilies(a: Family, b: Family): Family {
  if (a === b) return a;
  return a === "unknown" || b === "unknown" ? "unknown" : "mixed";
}

export function mergeAllocations(a: Allocation, b: Allocation): Allocation {
  return {
    family: mergeFamilies(a.family, b.family),
    via: a.via ?? b.via,
    resized: a.resized === b.resized ? a.resized : undefined,
    single: a.single && b.single,
  };
}

/** As one that stands for several objects. */
export function shared({ family, via, resized }: Allocation): Allocation {
  return { family, via, resized, single: false };
}
