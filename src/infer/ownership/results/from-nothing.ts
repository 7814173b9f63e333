// A handle from a function that is given no object for it to live in: it is the caller's or the library's.
import * as lex from "../../../read/lexicon/index.js";
import type { HandleSite } from "../../../read/model.js";
import { conversionIn } from "../../../read/names/conventions.js";
import { borrowed, type Finding, nameSays, owned, unknown } from "../finding.js";
import type { Library } from "../releasers/model.js";
import { startsWithType } from "./naming.js";

export const MAY_BE_KEPT = "it may be one that the library keeps";
export const NOT_RETURNED = "new ones are returned, and this one is written to a parameter";

export function fromNothing(site: HandleSite, library: Library): Finding {
  const { fn, handle, param } = site;
  const { verb, words } = fn.action;
  const shared = words.find(lex.SHARED);
  const { makers, madeByReturn, copied } = library.shape(handle);
  const { ref } = library.releasers(handle);
  if (param && !madeByReturn && !shared && !lex.ACCESS.has(verb)) return owned("it is handed out the way new ones are");
  const isMade = lex.PERFORM.has(verb) || lex.RENDER.has(verb) || conversionIn(fn.name) || words.has(lex.MADE_FROM);
  if (param && madeByReturn && !isMade) return unknown(NOT_RETURNED);
  const [given] = fn.inputs;
  if (!isMade && given?.at === 0 && given.untyped && !given.constant && given.words.has(lex.SOME_OBJECT))
    return unknown("it may be held by the untyped object that the call is given");
  // A releaser that goes with a `ref` or a `copy` is no sign that anything else needs it.
  const hasOtherUse = makers.length > 0 || ref !== undefined;
  if (shared && hasOtherUse) return param ? unknown(`a "${shared}" one may be shared`) : borrowed(nameSays(shared));
  if (verb === "get" && isReadFromFile(site, library)) return owned(`it is read from a "${words.last}"`);
  if (!param && (verb === "lookup" || words.has(lex.INTERNS))) return unknown(MAY_BE_KEPT);
  if (fn.params.length === 0) {
    if (words.has(lex.RELATIVE)) return unknown(MAY_BE_KEPT);
    // `Method *store_file(void)` names one of a fixed few, where `Value *value_array(void)` makes one.
    const isOneOfFew = (makers.length > 0 && !ref) || library.likelyReleaser(site)?.fn.unexported;
    if (!isMade && !startsWithType(site) && isOneOfFew)
      return unknown("it is made from nothing and not named as new, so it may be static");
  }
  const isKept =
    lex.LOOK_UP.has(verb) || lex.STORE.has(verb) || words.has(lex.REGISTERED) || (!verb && words.has(lex.BY_NAME));
  return (hasOtherUse || copied || verb === "find") && isKept
    ? unknown(MAY_BE_KEPT)
    : owned("it is given no object that could own it");
}

/** What is read from a file or a process has to be put somewhere. */
export function isReadFromFile({ fn: { action }, handle }: HandleSite, library: Library): boolean {
  return action.words.has(lex.FILE_OR_PROCESS) && !library.releasers(handle).ref && !action.words.includes("by");
}
