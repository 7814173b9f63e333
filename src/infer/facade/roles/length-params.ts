// Which parameter is the length of a pointer parameter, so that the façade can hide it.

import type { CType } from "../../../c/model.js";
import { pointee, pointsToConst, resolve } from "../../../c/types.js";
import { InputError, inConfig } from "../../../diagnostics.js";
import { arrayOf, cellOf, isBytePointer, isInteger, isSize, isVoidPointer } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import {
  dereferenced,
  isAbout,
  isLengthOf,
  isLengthOfText,
  isSizeThenCount,
  neighbouringLength,
  sharesStem,
} from "../../../read/signature/lengths.js";
import type { Draft, DraftParam } from "../context.js";

/** The parameter that a `length` in the config names. */
export function configuredLength(length: string | number, { fn, params }: Draft): DraftParam {
  const found = params.find(({ c, index }) => c.name === length || String(index) === String(length));
  if (found && isInteger(pointee(found.type) ?? found.type)) return found;
  throw new InputError({
    ...inConfig(["functions", fn.name], `the length ${length} is not an integer parameter`),
    place: fn.place,
    hint: `Its parameters are ${params.map(({ c, index }) => c.name ?? index).join(", ")}.`,
  });
}

export function lengthParam(param: DraftParam, isText: boolean, draft: Draft): DraftParam | undefined {
  const { length } = param.override;
  if (length !== undefined) return length === false ? undefined : configuredLength(length, draft);
  return isText ? lengthOfText(param, draft) : lengthOfData(param, draft);
}

export function claimLength(count: DraftParam, pointer: DraftParam, { params }: Draft): void {
  if (count.role?.kind === "length") {
    count.role.of.push(pointer.index);
    return;
  }
  const size = params[count.index - 1];
  if (size && size !== pointer && isSizeThenCount(size, count)) size.role = { kind: "fixed", value: 1 };
  const inBytes = isVoidPointer(pointer.type) || count.words.has(lex.IN_BYTES);
  const target = pointee(count.type);
  const cell = target && cellOf(target);
  count.role = { kind: "length", of: [pointer.index], unit: inBytes ? "bytes" : "elements", ...(cell && { cell }) };
}

/** Untyped items whose size is a parameter, as `qsort` has: their count is not their length in bytes. */
export function hasSizedItems({ type, index }: DraftParam, { params }: Draft): boolean {
  const following = params.slice(index + 1, index + 3).filter((other) => isInteger(other.type));
  const has = (term: lex.Term): boolean => following.some(({ words }) => words.has(term));
  return isVoidPointer(type) && has(lex.ITEM_SIZE) && has(lex.ITEM_COUNT);
}

function lengthOfText(text: DraftParam, { params, words }: Draft): DraftParam | undefined {
  const count = neighbouringLength(text, params, (other) => !other.role && isLengthOfText(other, text));
  const isAnArgument = words.has(lex.RESHAPES_TEXT) || words.has(lex.COMPARES_STARTS);
  return count && (!isAnArgument || sharesStem(count, text)) ? count : undefined;
}

function lengthOfData(param: DraftParam, draft: Draft): DraftParam | undefined {
  const { params } = draft;
  const isWritable = !pointsToConst(param.type) && !isBytePointer(param.type);
  if (isWritable && param.words.has(lex.NEVER_AN_ARRAY)) return undefined;
  const [next, afterNext] = [params[param.index + 1], params[param.index + 2]];
  if (isSizeThenCount(next, afterNext) && draft.words.has(lex.STREAMS)) return afterNext;
  if (hasSizedItems(param, draft)) return undefined;

  // Such a pointer is as often one value, so that the count must be about it.
  const mayBeOne = isWritable && !param.words.has(lex.MANY) && !leadsToStructs(param.type);
  const fits = (count: DraftParam): boolean =>
    (!count.role || (count.role.kind === "length" && count.index > param.index)) &&
    isLengthOf(count, param) &&
    (!mayBeOne || isAbout(count, param));
  return (
    neighbouringLength(param, params, fits) ??
    lengthByPointer(param, params) ??
    (next && sharesLength(param, next) ? lengthParam(next, false, draft) : lengthOfPrevious(param, params))
  );
}

function leadsToStructs(type: CType): boolean {
  const target = pointee(type);
  return target ? leadsToStructs(target) : resolve(type).kind === "record";
}

/** `compress(dest, &destLen)` and `list(&count, ids)`: the capacity goes in and the length used comes out. */
function lengthByPointer(param: DraftParam, params: DraftParam[]): DraftParam | undefined {
  if (pointsToConst(param.type)) return undefined;
  const isCell = (count: DraftParam | undefined): count is DraftParam =>
    count !== undefined && !count.role && !pointsToConst(count.type) && isLengthOf(dereferenced(count), param);
  const [before, next] = [params[param.index - 1], params[param.index + 1]];
  if (isBytePointer(param.type)) return isCell(next) ? next : undefined;
  const element = pointee(param.type) as CType;
  if (!cellOf(element) || isSize(element) || !param.words.has(lex.MANY) || param.words.has(lex.ENDS_IN_FLAGS))
    return undefined;
  return [next, before].filter(isCell).find((count) => isAbout(dereferenced(count), param));
}

/** `dot(n, a, b)`. */
function lengthOfPrevious(param: DraftParam, params: DraftParam[]): DraftParam | undefined {
  const before = params[param.index - 1];
  if (!before?.role || !sharesLength(before, param)) return undefined;
  const count = params.find(({ role }) => role?.kind === "length" && role.of.includes(before.index));
  return count && count.index < param.index ? count : undefined;
}

/** `dot(a, b, n)`: arrays of one kind side by side have one length. */
function sharesLength(first: DraftParam, second: DraftParam): boolean {
  const array = arrayOf(first.type);
  if (!array || array !== arrayOf(second.type) || first.c.declared || second.c.declared) return false;
  const paired = first.words.has(lex.PAIRED) && second.words.has(lex.PAIRED);
  return paired || (!isBytePointer(first.type) && pointsToConst(first.type) && pointsToConst(second.type));
}
