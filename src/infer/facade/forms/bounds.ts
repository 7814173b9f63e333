// Which counts are checked against which arrays before the call.

import { pointsToConst } from "../../../c/types.js";
import { flatMapped } from "../../../flat-mapped.js";
import { arrayOf, isBytePointer, isInteger, isVoidPointer } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import { areTwoOfAKind, mayCount, subjectOf } from "../../../read/signature/counts.js";
import { isLengthOf, sharesStem } from "../../../read/signature/lengths.js";
import type { Draft, DraftParam } from "../context.js";
import type { Bound } from "../model.js";
import { hasSizedItems } from "../roles/length-params.js";
import { isBesideSized, isInBits, unitOf } from "./doubted-lengths.js";
import { countBehind, roomFor } from "./doubted-outs.js";
import {
  canBePadded,
  channelsField,
  configuredBound,
  documentedBound,
  hiddenLength,
  isVisibleInteger,
  leadingCount,
  looseCount,
} from "./extents.js";
import { isData } from "./handover.js";
import { declaredBound, statedBound } from "./stated-sizes.js";
import { isUserData } from "./user-data.js";

/** `hiding` is the same call with every length hidden that could be. */
export function boundsOf(draft: Draft, hiding: Draft): Bound[] {
  const arrays = draft.params.filter(
    (param) => isData(param) && param.override.length !== false && !isUserData(param, draft),
  );
  const bounds = flatMapped(arrays, (array): Bound[] => {
    const [hidden, own] = [hiddenLength(array, draft), hiddenLength(array, hiding)];
    if (hidden) return perTuple(hidden, draft).length > 0 ? [boundOf(hidden, array, draft)] : [];
    if (hasSizedItems(array, draft))
      return [{ of: array.index, counts: [array.index + 1, array.index + 2], unit: "bytes" }];
    const wasCell = hiding.params[array.index]?.role?.kind === "out";
    const count =
      namedCount(array, draft) ??
      countFromAnother(array, draft) ??
      (own && isAbout(own, array, draft) && !isBesideSized(own, array) ? draft.params[own.index] : undefined) ??
      (wasCell || array.words.has(lex.ANY_CONTENT) ? countBehind(array, draft) : undefined) ??
      laterCount(array, draft) ??
      (arrays.length === 1 ? roomFor(array, draft) : undefined) ??
      (own ? undefined : (looseCount(array, draft) ?? countBehindSized(array, draft) ?? leadingCount(array, draft)));
    const stated = statedBound(array, draft);
    if (stated && (count ? stated.counts.includes(count.index) : !own || stated.counts.includes(own.index)))
      return [stated];
    if (count) return isInBits(count) ? [] : [boundOf(count, array, draft)];
    if (own || array.override.minLength !== undefined) return [];
    const documented = documentedBound(array, draft);
    return documented.length > 0 ? documented : sharedBound(array, draft, hiding);
  });
  const others = flatMapped(draft.params, (each) => [
    ...configuredBound(each, draft),
    ...declaredBound(each),
    ...comparedText(each, draft),
    ...countedText(each, draft),
  ]);
  return [...bounds, ...others];
}

/** In `digest(key[32], size_t len, const uint8_t *message)` the length is the message's. */
function countBehindSized(array: DraftParam, { params }: Draft): DraftParam | undefined {
  const [sized, count] = [params[array.index - 2], params[array.index - 1]];
  const isFree = sized && count && isVisibleInteger(count) && isBesideSized(count, sized);
  return isFree && isLengthOf(count, array) && mayCount(count, array) ? count : undefined;
}

export function countedText(text: DraftParam, draft: Draft): Bound[] {
  const isOpen = text.role?.kind === "string" && text.role.encoding === "utf8" && !text.role.sized;
  const count = isOpen && text.override.length !== false ? looseCount(text, draft) : undefined;
  return count ? [{ of: text.index, counts: [count.index], unit: "bytes" }] : [];
}

/** In `equal(const char *a, const char *b, size_t len)` the length is not only the second's. */
function comparedText(text: DraftParam, draft: Draft): Bound[] {
  const other = draft.params[text.index + 1];
  const isText = (each: DraftParam): boolean => each.role?.kind === "string" && each.role.encoding === "utf8";
  if (!other || !isText(text) || !isText(other) || hiddenLength(text, draft) || other.override.length) return [];
  const length = hiddenLength(other, draft);
  const isShared =
    length && subjectOf(length).isEmpty && areTwoOfAKind(text, other) && draft.words.has(lex.COMPARES_ALL);
  return isShared && text.override.length !== false
    ? [{ of: text.index, counts: [length.index], unit: "bytes", exact: true }]
    : [];
}

function isAbout(count: DraftParam, array: DraftParam, draft: Draft): boolean {
  if (mayCount(count, array) || unitOf(count).has(lex.TUPLES)) return true;
  return count.words.has(lex.SIZE) && !draft.params.some((other) => isData(other) && sharesStem(count, other));
}

/** A tuple takes an element at least, and a `size` a byte at least. */
function boundOf(count: DraftParam, array: DraftParam, draft: Draft): Bound {
  const unit = unitOf(count);
  const mayBeBytes = unit.isEmpty ? count.words.last === "" || count.words.has(lex.ENDS_IN_SIZE) : unit.has(lex.BYTES);
  const isList = array.role?.kind !== "buffer" && array.role?.kind !== "plain";
  const inBytes = isVoidPointer(array.type) || (mayBeBytes && !isList);
  const counts = [count.index, ...perTuple(count, draft)];
  const field = counts.length === 1 && unit.has(lex.FRAMES) ? channelsField(draft) : undefined;
  return { of: array.index, counts, unit: inBytes ? "bytes" : "elements", ...(field && { field }) };
}

function perTuple(count: DraftParam, { params }: Draft): number[] {
  const factor = params.find((other) => isVisibleInteger(other) && other.words.has(lex.PER_TUPLE));
  const arrays = params.filter(isData);
  return factor && factor !== count && arrays.length === 1 && unitOf(count).has(lex.TUPLES) ? [factor.index] : [];
}

/** `key_len`, wherever it stands. */
function namedCount(array: DraftParam, { params }: Draft): DraftParam | undefined {
  const subject = array.words.list.join("");
  const names = (count: DraftParam): boolean => subjectOf(count).list.join("") === subject && isLengthOf(count, array);
  return subject === "" ? undefined : params.find((count) => isVisibleInteger(count) && names(count));
}

/** In `(keys, values, key_count)`, where the count is hidden as the length of the values. */
function countFromAnother(array: DraftParam, { params }: Draft): DraftParam | undefined {
  return params.find(
    (count) =>
      count.role?.kind === "length" &&
      !count.role.cell &&
      sharesStem(count, array) &&
      !count.role.of.some((at) => sharesStem(count, params[at] as DraftParam)),
  );
}

/** `(data, offset, length)` and `(data, stride, n)`. */
function laterCount(array: DraftParam, { params }: Draft): DraftParam | undefined {
  const [between, count] = [params[array.index + 1], params[array.index + 2]];
  if (!between || !count || !isVisibleInteger(between) || !isVisibleInteger(count)) return undefined;
  const isBare = !count.words.isEmpty && subjectOf(count).isEmpty && isLengthOf(count, array);
  return isBare && between.words.has(lex.BETWEEN_DATA_AND_LENGTH) && params.filter(isData).length === 1
    ? count
    : undefined;
}

/** An array with no length of its own, beside one whose length is as much its own. */
function sharedBound(array: DraftParam, draft: Draft, hiding: Draft): Bound[] {
  if (array.role?.kind === "buffer" && array.role.minLength) return [];
  const padding: Bound[] = [];
  for (const step of [1, -1]) {
    let at = array.index + step;
    while (
      draft.params[at] &&
      isData(draft.params[at] as DraftParam) &&
      !hiddenLength(draft.params[at] as DraftParam, hiding)
    )
      at += step;
    const other = draft.params[at];
    const length = other && isData(other) ? hiddenLength(other, hiding) : undefined;
    if (!other || length?.role?.kind !== "length" || length.role.cell) continue;
    const isBetween = (length.index - array.index) * (length.index - other.index) < 0;
    const isOthers = sharesStem(length, other) && !sharesStem(length, array);
    const unit = isVoidPointer(array.type) || length.role.unit === "bytes" ? "bytes" : "elements";
    if (isBetween) continue;
    if (isOthers || !goTogether(array, other, draft)) {
      // What C writes may grow with any input. What it reads does not with another's own length.
      if (canBePadded(array, draft) && !(isOthers && pointsToConst(array.type)))
        padding[0] ??= { of: array.index, counts: [length.index], unit, pads: true };
      continue;
    }
    const isHidden = draft.params[length.index]?.role?.kind === "length";
    // Where both are only read, what is left over in one would be passed over in silence.
    const exact =
      isHidden && !draft.words.has(lex.COMPARES_STARTS) && pointsToConst(array.type) && pointsToConst(other.type);
    return [{ of: array.index, counts: [length.index], unit, ...(exact && { exact }) }];
  }
  return padding;
}

/** Whether the function goes through an input and `other` item by item. */
function isReadAlongside(other: DraftParam, { params, fn, words }: Draft): boolean {
  if (pointsToConst(other.type))
    return words.has(lex.VERIFIES) && !other.words.has(lex.ANY_CONTENT) && !other.words.has(lex.ANY_TEXT);
  // The `size` behind an output is how much C may write, and a result may be how much it did.
  const isRoom = params[other.index + 1]?.words.has(lex.ENDS_IN_SIZE) || isInteger(fn.type.result);
  return words.has(lex.MAPS_ITEMS) && !isRoom;
}

function goTogether(array: DraftParam, other: DraftParam, draft: Draft): boolean {
  const { words } = draft;
  if (array.words.has(lex.PARALLEL) && other.words.has(lex.PARALLEL)) return true;
  const isAlike = isBytePointer(array.type) ? isBytePointer(other.type) : arrayOf(array.type) === arrayOf(other.type);
  if (!isAlike || !arrayOf(array.type)) return false;
  if (pointsToConst(array.type) && other.words.has(lex.COMPARED_WITH)) return true;
  if (areTwoOfAKind(array, other) || words.has(lex.COMPARES_ALL)) return true;
  if (pointsToConst(array.type) && !array.words.has(lex.OF_FIXED_SIZE) && isReadAlongside(other, draft)) return true;
  const isOperand = ({ words: name }: DraftParam): boolean =>
    name.isEmpty || name.has(lex.ANY_CONTENT) || name.has(lex.PAIRED) || name.has(lex.DESTINATION);
  return words.has(lex.ELEMENT_WISE) && (isOperand(array) || !pointsToConst(array.type));
}
