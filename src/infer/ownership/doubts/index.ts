// Reasons not to release what a rule has guessed to be the caller's.

import type { HandleSite, Site } from "../../../read/model.js";
import { type Finding, type Rule, weigh } from "../finding.js";
import type { Library } from "../releasers/model.js";
import { commented } from "../results/commented.js";
import { besideResult, cutInPlace, filledIn, movedOn, unpacked } from "./in-argument.js";
import { cached, lentUntilUndone, lookedUp, nameOfCode, pooled } from "./kept.js";

const OF_HANDLES: readonly Rule<HandleSite>[] = [pooled, lookedUp, cached, unpacked, filledIn, besideResult];
const OF_MEMORY: readonly Rule[] = [pooled, nameOfCode, cutInPlace, lentUntilUndone, movedOn];

/** A comment settles it, except that what a pool hands out is "newly allocated" too. */
export function doubt(site: Site, guess: Finding, library: Library): Finding {
  if (guess.ownership !== "owned") return guess;
  const said = commented(site, library);
  if (said) return (!said.release && pooled(site, library)) || guess;
  return (site.handle ? weigh(OF_HANDLES, site as HandleSite, library) : weigh(OF_MEMORY, site, library)) ?? guess;
}
