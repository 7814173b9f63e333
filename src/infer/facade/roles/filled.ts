// Whether a call fills a struct in, so that the façade allocates it and gives it back.

import type { CRecord } from "../../../c/model.js";
import { callbackOf, pointsToConst } from "../../../c/types.js";
import { isBytePointer } from "../../../read/data-types.js";
import { hasField, isLinked } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import { Words, wordsOf } from "../../../read/names/words.js";
import { classOf, type Draft, type DraftParam } from "../context.js";
import type { FacadeClass, Role, Storage } from "../model.js";
import { isNamedAfter, isState, mentions } from "../names/member-words.js";

export function isFilled(param: DraftParam, owner: FacadeClass, draft: Draft): boolean {
  const { fn, words, params, context } = draft;
  const { storage } = owner;
  if (!storage || pointsToConst(param.type)) return false;
  if (param.override.direction) return param.override.direction === "out";
  if (draft.ownership.initializes?.param === param.index) return storage.initialized || !storage.presets;
  if (param.slot && param.slot.ownership !== "borrowed") return false;
  if (!owner.valueLike && !storage.clear) return false;
  // A struct with an initialiser must have been through it before its own functions write to it.
  if (storage.initialized) return param.direction === "out" && !mentions(fn, owner, context.prefixes);
  if (owner.valueLike && describesBuffer(storage.record)) return false;
  if (param.direction) return param.direction === "out";
  if (isGivenItsVersion(param.index, params)) return true;
  if (param.index === 0 && (isNamedAfter(fn, owner, context.prefixes) || isState(owner))) {
    return param.words.has(lex.OUTPUT) ? !words.has(lex.CHANGES_STRUCT) : owner.valueLike && words.has(lex.INITIALIZES);
  }
  return (
    param.words.has(lex.OUTPUT) ||
    param.reading.comment.says(lex.IS_FILLED) ||
    seemsFilled(param, owner, storage, draft)
  );
}

/** `init(&options, OPTIONS_VERSION)` sets the struct's defaults, whatever it is called. */
export function isGivenItsVersion(index: number, params: { name: string; role?: Role }[]): boolean {
  const next = params[index + 1];
  return params.length === 2 && wordsOf(next?.name).has(lex.VERSION) && next?.role?.kind === "fixed";
}

/** With only the function's name to go by. */
function seemsFilled(param: DraftParam, owner: FacadeClass, storage: Storage, draft: Draft): boolean {
  const { fn, words, params, context } = draft;
  // Two structs of one kind, as a key and its value, cannot be told apart.
  const hasTwin = params.some(
    (other) => other !== param && classOf(other.type, context) === owner && !pointsToConst(other.type),
  );
  const gets = words.has(lex.GETS);
  if (
    hasTwin ||
    isLinked(owner.type) ||
    param.words.has(lex.SETTINGS_OR_STATE) ||
    (words.has(lex.CHANGES_STRUCT) && !gets)
  )
    return false;
  if (gets && (param.index > 0 || params.length === 1)) return true;
  // `queue_stats(queue, &stats)`
  if (param.words.has(lex.REPORT) && words.text.endsWith(param.words.text) && !words.has(lex.SHOWS)) return true;
  const isLast = param.index > 0 && param.index === params.length - 1;
  const isCursor = param.words.and(new Words(owner.spellings.flat())).has(lex.CURSOR);
  if (isLast && words.has(lex.YIELDS) && !isCursor && !hasField(storage.record, callbackOf)) return true;
  // One with callbacks is a live object more often than a value.
  if (hasField(storage.record, callbackOf) || !(storage.constWhenRead || !owner.valueLike)) return false;
  // Some libraries put what they give first, before the handle that gives it.
  const leads = param.index === 0 && classOf(params[1]?.type ?? fn.type.result, context)?.valueLike === false;
  return leads || words.has(lex.FILLS);
}

/** `{ dst, size, pos }` tells C where to write, so the caller must fill it in first. */
function describesBuffer({ layout }: CRecord): boolean {
  const fields = layout?.fields ?? [];
  return (
    fields.some(({ type }) => isBytePointer(type) && !pointsToConst(type)) &&
    fields.some(({ name }) => wordsOf(name).has(lex.PROGRESS))
  );
}
