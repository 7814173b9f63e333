// A releaser in another form: for several objects at once, or for memory that a function of the same name hands out.

import * as lex from "../../../read/lexicon/index.js";
import type { Ending, Fn, Input } from "../../../read/model.js";
import { Words, wordsOf } from "../../../read/names/words.js";
import { mirroredOutput } from "../../../read/signature/mirror.js";
import { consumed, type Rule } from "../finding.js";
import type { Library } from "../releasers/model.js";

/** `clears(a, b, NULL)` beside `clear(a)`, and `free_pair(a, b)`. */
export function pluralOf(fn: Fn, library: Library): Ending | undefined {
  const [first] = fn.handles;
  if (!first || (!fn.c.type.variadic && fn.params.length < 2)) return undefined;
  if (fn.handles.length < fn.params.length || fn.handles.some((each) => each.handle !== first.handle || each.constant))
    return undefined;
  const { release, clear } = library.releasers(first.handle);
  return [...release, ...clear].find(({ fn: single, verb }) => {
    if (single.params.length > 1) return false;
    if (fn.name.startsWith(single.name) && wordsOf(fn.name.slice(single.name.length)).has(lex.SEVERAL)) return true;
    const isMany = fn.ending?.topic.list.every((word) => new Words([word]).has(lex.SEVERAL));
    return fn.ending?.verb === verb && isMany && (fn.c.type.variadic || !fn.ending.topic.isEmpty);
  });
}

export const oneOfSeveral: Rule<Input> = ({ fn }, library) => {
  const single = pluralOf(fn, library);
  return single && consumed(`the function does for several what ${single.fn.name} does for one`);
};

/** `unload_ids(int *ids)` frees what `load_ids()` gave, and `destroy_items(Item **items, n)` an array of the library's. */
export const libraryMemory: Rule<Input> = (site) => {
  const { ending, words, returnsVoid, api } = site.fn;
  if (!ending && site.kind === "list" && site.at === 0 && !site.constant && returnsVoid && words.has(lex.FREE_INSIDE)) {
    const source = api.functions.find(({ result }) => result?.shape === site.shape && !result.constant);
    return source && consumed(`its name speaks of freeing, and ${source.name} hands out such a list`);
  }
  if (site.handle || ending?.subject.at !== site.at || ending.rank < lex.RANK.cleanup) return undefined;
  if (ending.byAddress && site.fn.params.length === 1) return undefined;
  // An untyped pointer may be a handle, which has functions that end only a part of it.
  const made = site.untyped ? undefined : mirroredOutput(site);
  if (made) return consumed(`it is what ${made.fn.name} hands out`);
  const isListed = site.param.received?.handle?.listed && !ending.byAddress && ending.rank >= lex.RANK.release;
  return isListed ? consumed(ending.because) : undefined;
};
