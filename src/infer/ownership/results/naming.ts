// What a function's name says of the handle that it hands out, short of who owns it.

import type { CFunction } from "../../../c/model.js";
import { handleName } from "../../handle-type.js";
import { words as wordsOf } from "../../words.js";
import type { Library } from "../library.js";
import type { HandleType } from "../model.js";
import { isErrorType } from "../out-parameters.js";
import type { Site } from "../site.js";
import { ACCESS, RELATIVE, SEARCH, SHARED } from "../vocabulary.js";

/** How many words of its type's name start the function's: `source_file(Archive *)` is Source's, with an archive as context. */
export function namedLength({ fn, handle }: Site, { api }: Library): number {
  const name = api.signature(fn).words;
  const type = wordsOf(handleName(handle as HandleType)).filter((word) => word !== "t");
  return type.length > api.prefixLength(name) &&
    name.length > type.length &&
    type.every((word, at) => name[at] === word)
    ? type.length
    : 0;
}

export function startsWithType({ fn, handle }: Site, { api }: Library): boolean {
  const name = api.signature(fn).words;
  return wordsOf(handleName(handle as HandleType)).every((word, at) => word === "t" || name[at] === word);
}

/** What can be set or added is stored in the object. */
export function hasSetter(fn: CFunction, { api }: Library): boolean {
  return (api.twin(fn, "get", "set") ?? api.twin(fn, "get", "add")) !== undefined;
}

/** Whether the name asks for one that exists already. */
export function namesExisting({ fn }: Site, library: Library): boolean {
  const { verb, words } = library.action(fn);
  const isKeyed = verb === "retrieve" && words.includes("by");
  return ACCESS.has(verb) || SEARCH.has(verb) || isKeyed || words.some(isOfExisting);
}

/** `Error *db_commit(Db *)`, as against `Error *db_error(Db *)`. */
export function reportsFailure({ fn, handle }: Site, { api }: Library): boolean {
  return isErrorType(handle as HandleType) && !api.signature(fn).words.some((word) => /^err|exception/.test(word));
}

export function isOfExisting(word: string): boolean {
  return RELATIVE.has(word) || SHARED.has(word);
}
