// The size that a comment gives an array parameter in terms of other parameters and constants.

import { sizeOf } from "../../../c/layout.js";
import type { CType } from "../../../c/model.js";
import { pointee, pointsToConst, resolve } from "../../../c/types.js";
import { inElements, statedSize } from "../../../read/comments/stated-size.js";
import { isBytePointer, isInteger, isVoidPointer } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Draft, DraftParam } from "../context.js";
import type { Bound } from "../model.js";
import { isData } from "./handover.js";

export function statedBound(array: DraftParam, { params, reading, context, fn }: Draft): Bound | undefined {
  const { override, type, c } = array;
  if (override.length !== undefined || override.minLength !== undefined) return undefined;
  const isOnlyOutput = !pointsToConst(type) && !pointee(fn.type.result) && params.filter(isData).length === 1;
  const comment = reading.comment.sizeAbout(c, isOnlyOutput);
  if (comment.isEmpty) return undefined;
  const numbers = params.filter(
    ({ type, role }) => isInteger(type) && (role?.kind === "plain" || role?.kind === "length"),
  );
  const names = numbers.map(({ c }) => c.name ?? "");
  const said = statedSize(comment, names, context.constants);
  if (!said) return undefined;
  const isInBytes = isVoidPointer(type) || (isBytePointer(type) && said.unit.has(lex.BYTES));
  const whole = isInBytes ? undefined : inElements(said, sizeOf(pointee(type) as CType) || 1);
  if (!whole && array.role?.kind !== "buffer" && array.role?.kind !== "plain") return undefined;
  const { factors, scale } = whole ?? said;
  const counts = factors.map((name) => numbers[names.indexOf(name)] as DraftParam);
  const bound: Bound = {
    of: array.index,
    counts: counts.map(({ index }) => index),
    unit: whole ? "elements" : "bytes",
  };
  if (counts.length === 0) bound.least = scale;
  else if (scale > 1) bound.scale = scale;
  const stride = counts.find(({ words }) => words.has(lex.STRIDE) || words.has(lex.JUST_PITCH));
  if (stride && counts.length > 1) bound.stride = stride.index;
  return bound;
}

/** `item *pair[2]`, which stays a list of raw pointers. One that may end at a NULL can be shorter. */
export function declaredBound({ role, c, index, override, reading }: DraftParam): Bound[] {
  const declared = role?.kind === "plain" && c.declared ? resolve(c.declared) : undefined;
  if (declared?.kind !== "array" || !declared.length || !pointee(declared.of) || override.length === false) return [];
  return reading.comment.says(lex.MAY_BE_ABSENT)
    ? []
    : [{ of: index, counts: [], unit: "elements", least: declared.length }];
}

/** Whether the array has several elements for each that `count` counts. */
export function isOneFactor(count: DraftParam, array: DraftParam, draft: Draft): boolean {
  const bound = statedBound(array, draft);
  if (!bound?.counts.includes(count.index)) return false;
  return bound.counts.length > 1 || bound.scale !== undefined;
}
