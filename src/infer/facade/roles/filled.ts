// Whether a call fills a struct in, so that the façade allocates it and gives it back.
import type { CRecord } from "../../../c/model.js";
import { pointsToConst } from "../../../c/types.js";
import { isLinked } from "../../handle-type.js";
import { classOf, type Draft, type DraftParam } from "../context.js";
import { hasCallbackFields, isBytePointer } from "../data-types.js";
import type { FacadeClass, Role, Storage } from "../model.js";
import { isNamedAfter, isState, mentions } from "../names/member-words.js";
import { anyWord, lastWord, OUT_NAME } from "../patterns.js";

const GETS = anyWord("get stat query");
const FILLS = anyWord(
  "get stat query info extents read next peek fetch find lookup parse list create write now current",
);
const INITIALIZES = /\b(init|initiali[sz]e|defaults?)\d*\b|\bfrom/;
const CHANGES = anyWord("set add update apply merge append push reset transform intersect union");
const SHOWS = anyWord("print dump log show format report send write save put free copy use with check");
const REPORT = lastWord("stats statistics info extents metrics usage bounds summary");
const YIELDS = lastWord("next peek pop poll dequeue");
const CURSOR = anyWord("it iter iterator cursor pos position prev previous cur current");
const SETTINGS = lastWord("opts options config settings params callbacks ctx context state req request handle");
const SAYS_FILLED = /^(out(put)?\b|(pointer|where|structure|buffer)[^.]{0,30} (store|fill|writ|populat))/i;

export function isFilled(param: DraftParam, owner: FacadeClass, draft: Draft): boolean {
  const { fn, phrase, params, context } = draft;
  const { storage } = owner;
  if (!storage || pointsToConst(param.type)) return false;
  if (param.override.direction) return param.override.direction === "out";
  if (draft.ownership.initializes?.param === param.index) return true;
  if (param.slot && param.slot.ownership !== "borrowed") return false;
  if (!owner.valueLike && !storage.clear) return false;
  // A struct with an initialiser must have been through it before its own functions write to it.
  if (storage.initialized) return param.direction === "out" && !mentions(fn, owner, context.prefixes);
  if (owner.valueLike && describesBuffer(storage.record)) return false;
  if (param.direction) return param.direction === "out";
  if (isGivenItsVersion(param.index, params)) return true;
  if (param.index === 0 && (isNamedAfter(fn, owner, context.prefixes) || isState(owner))) {
    return OUT_NAME.test(param.phrase) ? !CHANGES.test(phrase) : owner.valueLike && INITIALIZES.test(phrase);
  }
  return OUT_NAME.test(param.phrase) || SAYS_FILLED.test(param.doc) || seemsFilled(param, owner, storage, draft);
}

/** `init(&options, OPTIONS_VERSION)` sets the struct's defaults, whatever it is called. */
export function isGivenItsVersion(index: number, params: { name: string; role?: Role }[]): boolean {
  const next = params[index + 1];
  return params.length === 2 && next?.name === "version" && next.role?.kind === "fixed";
}

/** With only the function's name to go by. */
function seemsFilled(param: DraftParam, owner: FacadeClass, storage: Storage, draft: Draft): boolean {
  const { fn, phrase, params, context } = draft;
  // Two structs of one kind, as a key and its value, cannot be told apart.
  const hasTwin = params.some(
    (other) => other !== param && classOf(other.type, context) === owner && !pointsToConst(other.type),
  );
  const gets = GETS.test(phrase);
  if (hasTwin || isLinked(owner.type) || SETTINGS.test(param.phrase) || (CHANGES.test(phrase) && !gets)) return false;
  if (gets && (param.index > 0 || params.length === 1)) return true;
  // `queue_stats(queue, &stats)`
  if (REPORT.test(param.phrase) && phrase.endsWith(param.phrase) && !SHOWS.test(phrase)) return true;
  const isLast = param.index > 0 && param.index === params.length - 1;
  const isCursor = CURSOR.test([param.phrase, ...owner.spellings.flat()].join(" "));
  if (isLast && YIELDS.test(phrase) && !isCursor && !hasCallbackFields(storage.record)) return true;
  // One with callbacks is a live object more often than a value.
  if (hasCallbackFields(storage.record) || !(storage.constWhenRead || !owner.valueLike)) return false;
  // Some libraries put what they give first, before the handle that gives it.
  const leads = param.index === 0 && classOf(params[1]?.type ?? fn.type.result, context)?.valueLike === false;
  return leads || FILLS.test(phrase);
}

/** `{ dst, size, pos }` tells C where to write, so the caller must fill it in first. */
function describesBuffer({ layout }: CRecord): boolean {
  const fields = layout?.fields ?? [];
  return (
    fields.some(({ type }) => isBytePointer(type) && !pointsToConst(type)) &&
    fields.some(({ name }) => /^(pos|avail|cap|used)/i.test(name))
  );
}
