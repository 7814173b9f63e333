// A constructor that is given an object may wrap it, and then releases it along with the wrapper.
import * as lex from "../../../read/lexicon/index.js";
import type { HandleInput } from "../../../read/model.js";
import { isErrorType } from "../../../read/signature/site.js";
import { type Rule, unknown } from "../finding.js";
import { hasOneOwner } from "./roles.js";

const MAY_WRAP = "the new object may wrap it and take it over";

/** `archive_open_from_source(source)`, where the name speaks of the stream, and `player_encapsulate(renderer)`. */
export const wrappedByAnother: Rule<HandleInput> = (site, library) => {
  const { fn, handle } = site;
  if (!fn.outputs.some((each) => each.handle && each.handle !== handle)) return undefined;
  const noun = handle.words.last;
  const isChannel = lex.CHANNEL.has(noun) && fn.action.making && fn.words.list.lastIndexOf(noun) > fn.prefixLength;
  // Where references are dropped with `free` or `close`, a callee need not take one of its own.
  const isLooselyCounted =
    !site.constant && library.releasers(handle).release.every(({ rank }) => rank < lex.RANK.counted);
  const mayBeTaken = hasOneOwner(site, library) || isLooselyCounted;
  return (isChannel || fn.words.has(lex.ENCAPSULATE)) && mayBeTaken ? unknown(MAY_WRAP) : undefined;
};

/** `error_create(code, cause)` */
export const wrappedError: Rule<HandleInput> = (site, library) => {
  const { fn, handle } = site;
  if (fn.result?.handle !== handle || !isErrorType(handle)) return undefined;
  const isCause = fn.action.words.has(lex.WRAP) || site.words.has(lex.CAUSE);
  return isCause && hasOneOwner(site, library) ? unknown(MAY_WRAP) : undefined;
};

export const wrapped: Rule<HandleInput> = (site, library) => {
  const { fn, handle } = site;
  const { making, words } = fn.action;
  if (!lex.NEW.has(making) || !fn.outputs.some((each) => each.handle === handle)) return undefined;
  if (!hasOneOwner(site, library) || library.shape(handle).oftenTransformed) return undefined;
  if (site.words.has(lex.OUTLIVES) || words.has(lex.ONLY_READS)) return undefined;
  // `stream_buffered_new` names a kind of stream, where `entity_parser_new` names the parser last.
  const isOwn = (word: string | undefined) => handle.aliases.list.includes(word as string);
  const before = fn.words.list.slice(fn.prefixLength, fn.words.list.indexOf(making));
  const namesKind = (isOwn(before[0]) || isOwn(fn.words.first)) && before.length > 0 && !isOwn(before.at(-1));
  return namesKind || (site.words.has(lex.INNER) && !site.words.has(lex.ADDRESS)) ? unknown(MAY_WRAP) : undefined;
};
