import type { Prose } from "../../read/comments/prose.js";
import type { Ending, Site } from "../../read/model.js";
import type { Slot } from "./model.js";
import type { Library } from "./releasers/model.js";

/** What one rule makes of one site. */
export interface Finding
  extends Pick<Slot, "ownership" | "adoptedBy" | "keptOnFailure" | "destructor" | "wasLent" | "nullable"> {
  /** A short sentence with no capital or full stop. */
  because: string;
  /** The releaser that the evidence names: a function, the C library's `free`, or one that the headers lack. */
  release?: Ending | "free" | { missing: string };
  /** The memory is plainly from an allocator, so the C library's `free` will do where the library has none. */
  allocated?: boolean;
}

/** Gives undefined where it has nothing to say. */
export type Rule<Of extends Site = Site> = (site: Of, library: Library) => Finding | undefined;

const finding =
  (ownership: Finding["ownership"]) =>
  (because: string, more?: Partial<Finding>): Finding => ({ ownership, because, ...more });

export const owned = finding("owned");
export const borrowed = finding("borrowed");
export const consumed = finding("consumed");
export const unknown = finding("unknown");

export const nameSays = (word: string): string => `its name says "${word}"`;
export const commentSays = ({ quoted }: Prose): string => `the comment says ${quoted}`;

/** The finding of the first rule that has one. */
export function weigh<Of extends Site>(rules: readonly Rule<Of>[], site: Of, library: Library): Finding | undefined {
  // Most runs are over before this is optimised, and until then an index is far cheaper than an iterator.
  for (let index = 0; index < rules.length; index++) {
    const found = (rules[index] as Rule<Of>)(site, library);
    if (found) return found;
  }
  return undefined;
}
