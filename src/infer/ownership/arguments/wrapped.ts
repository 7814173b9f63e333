// A constructor that is given an object of its own type, or a stream, may wrap it and release it along with the wrapper.
import { handleTypeOf } from "../../handle-type.js";
import { type Rule, unknown } from "../finding.js";
import { nounOf, wordsOf } from "../names.js";
import { isErrorType } from "../out-parameters.js";
import { paramName } from "../site.js";
import { COPY, wordSet } from "../vocabulary.js";

const INNER = wordSet("base inner underlying wrapped delegate next upstream downstream backend");
const OUTLIVES = wordSet("parent owner ctx context factory template proto prototype like other orig original old");
const ONLY_READS = wordSet("child sub reference ref relative like similar template view");

const CHANNEL = wordSet("stream source sink socket io transport");

/** `archive_open_from_source(source)`, where the name speaks of the stream. */
export const wrappedChannel: Rule = (site, library) => {
  const { fn, handle } = site;
  if (!handle || site.constant || !library.action(fn).making || !CHANNEL.has(nounOf(handle))) return undefined;
  const { outputs, words } = library.api.signature(fn);
  const { release, ref } = library.releasers(handle);
  if (ref || release.length === 0 || !outputs.some((each) => each.handle && each.handle !== handle)) return undefined;
  const own = library.api.prefixLength(words);
  return words.lastIndexOf(nounOf(handle)) > own ? unknown("the new object may wrap it and take it over") : undefined;
};

export const wrapped: Rule = (site, library) => {
  const { fn, handle } = site;
  if (!handle || site.constant) return undefined;
  const { making, words } = library.action(fn);
  const wraps =
    words.includes("encapsulate") && handleTypeOf(fn.type.result) && library.releasers(handle).release.length > 0;
  if (wraps) return unknown("the new object may wrap it and take it over");
  const isCause =
    isErrorType(handle) &&
    handleTypeOf(fn.type.result) === handle &&
    (words.includes("wrap") || /child|cause|inner/.test(paramName(site)));
  if (isCause && library.releasers(handle).release.length > 0)
    return unknown("the new error may wrap it and take it over");
  if (making !== "new" && making !== "create") return undefined;
  const { outputs, words: name } = library.api.signature(fn);
  if (!outputs.some((each) => each.handle === handle)) return undefined;
  const { release, ref } = library.releasers(handle);
  if (ref || release.length === 0 || library.shape.of(handle).oftenTransformed) return undefined;
  const given = wordsOf(paramName(site));
  if (given.some((word) => OUTLIVES.has(word)) || words.some((word) => COPY.has(word) || ONLY_READS.has(word)))
    return undefined;
  // `stream_buffered_new` names a kind of stream, where `entity_parser_new` names the parser last.
  const own = library.api.usage(handle).words;
  const before = name.slice(library.api.prefixLength(name), name.indexOf(making));
  const namesKind = own.includes(before[0] ?? "") || own.includes(name[0] ?? "");
  const isWrapper = namesKind && before.length > 0 && !own.includes(before.at(-1) as string);
  return isWrapper || given.some((word) => INNER.has(word) && !given.includes("uri") && !given.includes("url"))
    ? unknown("the new object may wrap it and take it over")
    : undefined;
};
