// A constructor that is given an object may wrap it, and then releases it along with the wrapper.

import { handleTypeOf } from "../../handle-type.js";
import { words as wordsOf } from "../../words.js";
import { type Rule, unknown } from "../finding.js";
import { nounOf } from "../names.js";
import { isErrorType } from "../out-parameters.js";
import { paramName } from "../site.js";
import { COPY, wordSet } from "../vocabulary.js";
import { hasOneOwner } from "./roles.js";

const INNER = wordSet("base inner underlying wrapped delegate next upstream downstream backend");
const OUTLIVES = wordSet("parent owner ctx context factory template proto prototype like other orig original old");
const ONLY_READS = wordSet("child sub reference ref relative like similar template view");
const CHANNEL = wordSet("stream source sink socket io transport");
const MAY_WRAP = "the new object may wrap it and take it over";

/** `archive_open_from_source(source)`, where the name speaks of the stream, and `player_encapsulate(renderer)`. */
export const wrappedByAnother: Rule = (site, library) => {
  const { fn, handle } = site;
  if (!handle) return undefined;
  const { outputs, words } = library.api.signature(fn);
  if (!outputs.some((each) => each.handle && each.handle !== handle)) return undefined;
  const noun = nounOf(handle);
  const isChannel =
    CHANNEL.has(noun) && library.action(fn).making && words.lastIndexOf(noun) > library.api.prefixLength(words);
  return (isChannel || words.includes("encapsulate")) && hasOneOwner(site, library) ? unknown(MAY_WRAP) : undefined;
};

/** `error_create(code, cause)` */
export const wrappedError: Rule = (site, library) => {
  const { fn, handle } = site;
  if (!handle || handleTypeOf(fn.type.result) !== handle || !isErrorType(handle)) return undefined;
  const isCause = library.action(fn).words.includes("wrap") || /child|cause|inner/.test(paramName(site));
  return isCause && hasOneOwner(site, library) ? unknown(MAY_WRAP) : undefined;
};

export const wrapped: Rule = (site, library) => {
  const { fn, handle } = site;
  if (!handle) return undefined;
  const { making, words } = library.action(fn);
  if (making !== "new" && making !== "create") return undefined;
  const { outputs, words: name } = library.api.signature(fn);
  if (!outputs.some((each) => each.handle === handle)) return undefined;
  if (!hasOneOwner(site, library) || library.shape.of(handle).oftenTransformed) return undefined;
  const given = wordsOf(paramName(site));
  if (given.some((word) => OUTLIVES.has(word)) || words.some((word) => COPY.has(word) || ONLY_READS.has(word)))
    return undefined;
  // `stream_buffered_new` names a kind of stream, where `entity_parser_new` names the parser last.
  const own = library.api.usage(handle).words;
  const before = name.slice(library.api.prefixLength(name), name.indexOf(making));
  const namesKind = own.includes(before[0] ?? "") || own.includes(name[0] ?? "");
  const isWrapper = namesKind && before.length > 0 && !own.includes(before.at(-1) as string);
  return isWrapper || given.some((word) => INNER.has(word) && !given.includes("uri") && !given.includes("url"))
    ? unknown(MAY_WRAP)
    : undefined;
};
