// What a function's name says of what it hands out, short of who owns it.
import * as lex from "../../../read/lexicon/index.js";
import type { Fn, Handle, HandleSite } from "../../../read/model.js";
import { isErrorType } from "../../../read/signature/site.js";

export function startsWithType({ fn, handle }: HandleSite): boolean {
  return handle.words.list.every((word, at) => fn.words.list[at] === word);
}

/** `source_file(Archive *)` is Source's, with an archive as its context. */
export function isNamedForType(site: HandleSite, holders: HandleSite[]): boolean {
  const namedLength = (each: HandleSite) => {
    const { length } = each.handle.words.list;
    return length > site.fn.prefixLength && length < site.fn.words.list.length && startsWithType(each) ? length : 0;
  };
  return namedLength(site) > Math.max(0, ...holders.map(namedLength));
}

/** What can be set or added is stored in the object. */
export function hasSetter(fn: Fn): boolean {
  return (fn.twin("get", "set") ?? fn.twin("get", "add")) !== undefined;
}

/** It can be set, it is looked up in a collection, or its getter has no way to report that it could not allocate. */
export function isProperty(fn: Fn, holder: Handle): boolean {
  const { verb, words } = fn.action;
  const isItem =
    (lex.LOOK_UP.has(verb) || words.has(lex.ITEM)) && fn.params.length > 1 && holder.words.has(lex.COLLECTION_TYPE);
  return isItem || (verb === "get" && fn.returnsVoid) || hasSetter(fn);
}

/** Whether the name asks for one that exists already. */
export function namesExisting({ action: { verb, words } }: Fn): boolean {
  return lex.LOOK_UP.has(verb) || (verb === "retrieve" && words.includes("by")) || words.has(lex.EXISTING);
}

/** `Error *db_commit(Db *)`, as against `Error *db_error(Db *)`. */
export function reportsFailure({ fn, handle }: HandleSite): boolean {
  return isErrorType(handle) && !fn.words.has(lex.OF_ERRORS);
}
