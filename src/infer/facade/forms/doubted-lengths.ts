// Hidden lengths that may count something other than their array's elements.

import { pointee, resolve } from "../../../c/types.js";
import { isBytePointer, isInteger, isVoidPointer } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Words } from "../../../read/names/words.js";
import { documentedSubject, mayCount, subjectOf } from "../../../read/signature/counts.js";
import { isSizeThenCount, sharesStem } from "../../../read/signature/lengths.js";
import type { Draft, DraftParam } from "../context.js";
import { AS_NUMBER, type Doubt, isData } from "./handover.js";
import { isOneFactor } from "./stated-sizes.js";

/** The arrays that a hidden length was inferred for. */
export function measuredBy({ role, index }: DraftParam, { params }: Draft): DraftParam[] {
  // Items whose size is fixed at 1 are bytes.
  if (role?.kind !== "length" || role.cell || isSizeThenCount(params[index - 1], params[index])) return [];
  const arrays = role.of.map((index) => params[index] as DraftParam);
  const isInferred = ({ role, override }: DraftParam): boolean =>
    override.length === undefined && role?.kind === "buffer" && role.retention !== "given";
  return arrays.every(isInferred) ? arrays : [];
}

/** What a count counts, by its comment or else by its name. A `frame_size` counts no frames. */
export function unitOf(count: DraftParam): Words {
  const documented = documentedSubject(count.reading);
  return documented.isEmpty && !count.words.has(lex.SIZE) ? subjectOf(count) : documented;
}

export function isInBits({ reading, words }: DraftParam): boolean {
  return words.has(lex.LENGTH_IN_BITS) || reading.comment.says(lex.IN_BITS);
}

/** An array that is declared with its size needs no length, so the `num` in `pack(num, buf[4])` is something else. */
export function isBesideSized(count: DraftParam, array: DraftParam): boolean {
  const isSized = array.role?.kind === "buffer" && (array.role.minLength ?? 0) > 1 && !array.override.length;
  return isSized && !sharesStem(count, array) && !(count.index > array.index && count.words.has(lex.ENDS_IN_SIZE));
}

export function doubtLength(count: DraftParam, draft: Draft): Doubt | undefined {
  const arrays = measuredBy(count, draft);
  const [array] = arrays;
  if (!array || count.role?.kind !== "length") return undefined;
  const doubt = (certain: boolean): Doubt => ({
    param: count,
    role: AS_NUMBER,
    certain,
    assumed: `\`${count.name}\` is the length of \`${array.name}\``,
  });
  if (isBesideSized(count, array)) return doubt(false);
  if (arrays.some((each) => isOneFactor(count, each, draft))) return doubt(true);
  const unit = unitOf(count);
  if (unit.has(lex.BYTES)) {
    count.role.unit = "bytes";
    return undefined;
  }
  const isAnothers = draft.params.some((other) => other !== array && isData(other) && sharesStem(count, other));
  if (isInBits(count)) return doubt(true);
  // The two arrays may well be as long as each other.
  if (isAnothers && arrays.length === 1 && !sharesStem(count, array)) return doubt(false);
  // Arrays side by side hold one part of each tuple.
  if (arrays.length > 1) return undefined;
  if (count.reading.comment.says(lex.IS_INTERLEAVED)) return doubt(false);
  if (unit.has(lex.TUPLES)) return doubt(takesSeveral(unit, array, draft));
  const hasStride = draft.params.some(({ type, words }) => isInteger(type) && words.has(lex.STRIDE));
  if (hasStride && !isBytePointer(array.type)) return doubt(false);
  if (isVoidPointer(array.type) && unit.has(lex.ELEMENTS)) {
    // A sample is as wide as the elements of the array that holds it.
    if (unit.has(lex.SAMPLES)) count.role.unit = "elements";
    return doubt(false);
  }
  const countsOthers = !count.words.has(lex.SIZE) && !mayCount(count, array) && !unit.has(lex.ELEMENTS);
  return countsOthers ? doubt(false) : undefined;
}

function takesSeveral(unit: Words, { type, reading }: DraftParam, draft: Draft): boolean {
  if (unit.has(lex.ALWAYS_SEVERAL) || isVoidPointer(type)) return true;
  if (reading.comment.says(lex.IS_INTERLEAVED) || draft.reading.comment.body.says(lex.IS_INTERLEAVED)) return true;
  if (isBytePointer(type)) return unit.has(lex.SEVERAL_BYTES);
  return unit.has(lex.SEVERAL_FLOATS) && resolve(pointee(type) ?? type).kind === "float";
}
