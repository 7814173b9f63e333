// What the name of a function that hands out a handle says, or the first words of its comment.

import * as lex from "../../../read/lexicon/index.js";
import type { HandleSite } from "../../../read/model.js";
import { allocatesIfNull, isListUpdate } from "../../../read/signature/idioms.js";
import { withArticle } from "../../../text/article.js";
import { borrowed, commentSays, type Finding, nameSays, owned, type Rule, unknown } from "../finding.js";
import type { Library } from "../releasers/model.js";
import { isInPlace } from "./in-place.js";
import { madeInside } from "./made-inside.js";

export const namedHandle: Rule<HandleSite> = (site, library) => {
  const { fn, handle, param } = site;
  const { action } = fn;
  const { ref } = library.releasers(handle);
  const refers = ref === fn || (ref && action.head.has(lex.REF) && !lex.ACCESS.has(action.verb));
  if (refers || (action.verb === "ref" && fn.twin("ref", "unref") && isInPlace(site)))
    return owned("it adds a reference");
  if (isListUpdate(fn)) return owned("it returns the new head of the list");
  if (allocatesIfNull(fn)) return owned("it allocates one when it is given NULL");
  const takes = fn.params.length === 1 && action.words.includes("take") && !param;
  const verb = action.making || (lex.DETACH.has(action.verb) ? action.verb : takes ? "take" : "");
  if (!verb || isInPlace(site)) return undefined;
  const beginsIteration =
    lex.BEGIN.has(verb) && action.words.has(lex.ITERATION) && fn.handles.some(({ constant }) => !constant);
  return despiteName(site, verb, library) ?? (beginsIteration ? undefined : owned(nameSays(verb)));
};

/** Where a verb that makes or detaches something does not make it the caller's. */
function despiteName(site: HandleSite, verb: lex.Verb, library: Library): Finding | undefined {
  const { fn, handle, param } = site;
  const { ref, floating, release, doubts } = library.releasers(handle);
  const [memory] = fn.inputs;
  if (lex.INIT.has(verb) && memory?.at === 0 && memory.untyped && !memory.constant && fn.params[1]?.words.has(lex.SIZE))
    return borrowed("it is set up in memory that the caller provides");
  const parent = fn.handles.find(({ constant }) => !constant)?.handle;
  if (parent) {
    if (param && (lex.INIT.has(verb) || lex.BEGIN.has(verb)) && library.shape(handle).madeByReturn)
      return unknown("it may be part of its argument");
    if (param && verb === "connect" && parent === handle) return unknown("it may be its argument");
    if (verb === "pop" && parent.words.has(lex.POOL))
      return unknown("what is taken from a pool may have to go back to it");
    if (verb === "pop" && ref && parent === handle) return unknown("it may be the rest of a chain");
    if (!library.likelyReleaser(site) && doubts.length === 0 && !lex.COPY.has(verb))
      return borrowed(`nothing releases ${withArticle(handle.name)}, so it lives in the handle that it came from`);
  }
  const inside = madeInside(site, verb, library);
  if (inside) return inside;
  const isNew = !param && !lex.COPY.has(verb) && !lex.DETACH.has(verb) && !fn.action.words.endsWith("finish");
  if (floating && isNew && release.some((each) => each.fn.unexported))
    return unknown(`a new ${handle.name} may be a floating reference`);
  // `new_thread(State *)` gives a State that is no new state.
  const isSubordinate = lex.CREATE.has(verb) && !ref && fn.params.length === 1 && parent === handle;
  return isSubordinate && fn.action.object.has(lex.THREAD)
    ? unknown("it runs inside its argument, which may own it")
    : undefined;
}

/** A comment that opens with "creates" says what the name leaves out. */
export const describedAsNew: Rule<HandleSite> = (site, library) => {
  const { opening } = site.fn.comment;
  if (site !== site.fn.outputs[0] || !opening.says(lex.OPENS_WITH_CREATING) || opening.says(lex.MAY_KEEP_IT))
    return undefined;
  if (lex.STORE.has(site.fn.action.verb) || !library.likelyReleaser(site) || isInPlace(site)) return undefined;
  return madeInside(site, "create", library) ?? owned(commentSays(opening));
};
