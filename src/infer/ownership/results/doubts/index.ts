// Reasons not to release what a rule has found to be the caller's.
import { type Finding, type Rule, weigh } from "../../finding.js";
import type { Library } from "../../library.js";
import type { Site } from "../../site.js";
import { commented } from "../commented.js";
import { besideResult, cutInPlace, filledIn, unpacked } from "./in-argument.js";
import { cached, lookedUp, nameOfCode, pooled } from "./kept.js";

const OF_GUESSES: readonly Rule[] = [
  pooled,
  lookedUp,
  nameOfCode,
  cached,
  cutInPlace,
  unpacked,
  filledIn,
  besideResult,
];

/** A comment settles it, except that what a pool hands out is "newly allocated" too. */
export function doubtAbout(site: Site, library: Library): Finding | undefined {
  const said = commented(site, library);
  if (!said) return weigh(OF_GUESSES, site, library);
  return said.release ? undefined : pooled(site, library);
}
