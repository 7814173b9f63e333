// What looks new, and may be kept by the library.

import { integerOf } from "../../../c/types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { HandleSite } from "../../../read/model.js";
import { isErrorOut, isErrorType } from "../../../read/signature/site.js";
import { type Rule, unknown } from "../finding.js";
import { carvedOut, freshMemory } from "../results/allocator.js";
import { isReadFromFile, MAY_BE_KEPT } from "../results/from-nothing.js";

/** What is taken from a pool goes when the pool does, unless it has a firm releaser of its own. */
export const pooled: Rule = (site, library) => {
  const { fn, handle } = site;
  const pool = fn.handles.find((each) => !each.constant && each.handle.words.has(lex.POOL))?.handle;
  if (!pool || isErrorOut(site) || (handle && isErrorType(handle))) return undefined;
  if (handle) {
    // Even such a releaser may be left to a pool of memory.
    const isInMemory = pool !== handle && !site.param && fn.action.making && pool.words.has(lex.MEMORY_POOL);
    if (!isInMemory && (library.likelyReleaser(site)?.rank ?? 0) >= lex.RANK.close) return undefined;
  } else {
    const twin = library.memory.twin(site);
    if (twin && (fn.words.has(lex.ALLOCATES) || twin.fn.handles.length === 0)) return undefined;
  }
  return carvedOut(site, library) ?? unknown("it may be taken from the pool that the call is given");
};

/** What is looked up in the library can often be ended, with a verb such as `destroy`, but is not there to be. */
export const lookedUp: Rule<HandleSite> = (site, library) => {
  const { verb, words } = site.fn.action;
  if (site.param || (verb !== "get" && verb !== "find") || site.fn.handles.length > 0 || words.includes("create"))
    return undefined;
  const releaser = library.likelyReleaser(site);
  if (!releaser || lex.FREE.has(releaser.verb) || releaser.rank >= lex.RANK.counted) return undefined;
  return isReadFromFile(site, library) ? undefined : unknown(MAY_BE_KEPT);
};

/** From one number alone, a writable string is likely the name of a code, whatever verb is in its name. */
export const nameOfCode: Rule = (site, library) => {
  const { inputs, outputs, params, action, words } = site.fn;
  if (site.kind !== "text" || site.param || library.hasObjectSystem || inputs.length > 0 || outputs.length > 1)
    return undefined;
  if (action.making || freshMemory(site, library) || library.memory.twin(site)) return undefined;
  const [only, other] = params;
  const isOfCode = only && !other && integerOf(only.type) && !only.words.has(lex.QUANTITY);
  return isOfCode || words.has(lex.OF_VERSION) ? unknown("it may be a static name") : undefined;
};

export const cached: Rule<HandleSite> = ({ fn, handle }, library) =>
  fn.action.words.has(lex.CACHED) && !library.releasers(handle).ref ? unknown("it may be kept in a cache") : undefined;

/** What `map` or `pin` gives is handed back by `unmap` or `unpin`, and not by a `free`. */
export const lentUntilUndone: Rule = (site, library) => {
  const { name, words, handles } = site.fn;
  const verb = handles.length > 0 ? words.find(lex.OPENS_TO_VIEW) : undefined;
  if (verb === undefined) return undefined;
  const undo = site.fn.twin(verb as lex.Verb, `un${verb}` as lex.Verb);
  return undo && library.likelyReleaser(site)?.fn !== undo ? unknown(`${undo.name} undoes ${name}`) : undefined;
};
