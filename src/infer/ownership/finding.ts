import type { Library } from "./library.js";
import type { Slot } from "./model.js";
import type { Ending } from "./releasers/ending.js";
import type { Site } from "./site.js";

/** What one rule makes of one site. */
export interface Finding extends Pick<Slot, "ownership" | "adoptedBy" | "keptOnFailure" | "destructor"> {
  /** A short sentence with no capital or full stop. */
  because: string;
  /** The releaser that the evidence names: a function, the C library's `free`, or one that the headers lack. */
  release?: Ending | "free" | { missing: string };
  /** The memory is plainly from an allocator, so the C library's `free` will do where the library has none. */
  allocated?: boolean;
}

/** Gives undefined where it has nothing to say. */
export type Rule = (site: Site, library: Library) => Finding | undefined;

export const owned = (because: string, more?: Partial<Finding>): Finding => ({ ownership: "owned", because, ...more });
export const borrowed = (because: string): Finding => ({ ownership: "borrowed", because });
export const consumed = (because: string, more?: Partial<Finding>): Finding => ({
  ownership: "consumed",
  because,
  ...more,
});
export const unknown = (because: string, more?: Partial<Finding>): Finding => ({
  ownership: "unknown",
  because,
  ...more,
});

/** The finding of the strongest rule that has one. */
export function weigh(rules: readonly Rule[], site: Site, library: Library): Finding | undefined {
  // Most runs are over before this is optimised, and until then an index is far cheaper than an iterator.
  for (let index = 0; index < rules.length; index++) {
    const finding = (rules[index] as Rule)(site, library);
    if (finding) return finding;
  }
  return undefined;
}
