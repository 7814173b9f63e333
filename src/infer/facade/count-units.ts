// The unit of a count that C gives beside an array or a text.

import { sizeOf } from "../../c/layout.js";
import type { CType } from "../../c/model.js";
import { pointee } from "../../c/types.js";
import { isBytePointer, isVoidPointer } from "../../read/data-types.js";
import * as lex from "../../read/lexicon/index.js";
import type { Named } from "../../read/model.js";
import { mayCount, namesContent, subjectOf } from "../../read/signature/counts.js";
import type { Draft, DraftParam } from "./context.js";
import { guessAboutCall, guessAboutParam } from "./guess.js";
import type { Length, Value } from "./model.js";

export function countsBytes(count: Named | DraftParam): boolean {
  return count.words.has(lex.IN_BYTES) || ("reading" in count && count.reading.comment.says(lex.COUNTS_BYTES));
}

/** The width of what `length` would otherwise be taken to count, where that is more than a byte. */
function widthOf(value: Value, pointer: CType): number | undefined {
  if (value.kind === "string") return value.encoding === "utf8" ? undefined : value.encoding === "utf16" ? 2 : 4;
  if (value.kind !== "array" || value.array === "Uint8Array" || value.array === "Int8Array") return undefined;
  return sizeOf(pointee(pointer) as CType);
}

/** Read as elements, that many would run past the end of C's memory. */
export function applyUnit(value: Value, pointer: CType, count: Named | DraftParam): void {
  const length: Length | undefined = "length" in value ? value.length : undefined;
  const width = widthOf(value, pointer);
  if (length?.from !== "param") return;
  if (count.words.has(lex.LENGTH_IN_BITS) && value.kind === "array") length.bits = 8 * (width ?? 1);
  else if (width && countsBytes(count)) length.per = width;
}

/** A `ref_count` or a `line_count` is not the length of the bytes that come with it. */
export function countsOtherThings(count: DraftParam, pointer: Named, { words }: Draft): boolean {
  if (!isBytePointer(pointer.type) || isVoidPointer(pointer.type) || !count.words.has(lex.NUMBER_OF_THINGS))
    return false;
  const subject = subjectOf(count);
  const given = [lex.ANY_CONTENT, lex.ANY_TEXT, lex.OF_WHAT_IS_GIVEN, lex.LENGTH_IN_BITS, lex.TUPLES];
  if (mayCount(count, pointer) || given.some((term) => subject.has(term) || count.words.has(term))) return false;
  return !namesContent(subject, { ...pointer, words }) && !countsBytes(count);
}

/** In `getline(&line, &capacity)`, the text ends before its room does. */
export function endedByNul(value: Value, count: DraftParam): Value {
  if (value.kind !== "string" || value.encoding !== "utf8" || !count.words.has(lex.ROOM)) return value;
  const { length: atMost, ...text } = value;
  return atMost ? { atMost, ...text } : value;
}

/** In `next_row(image, &n, &row)`, the number may as well say which row it is. */
export function notePosition(count: DraftParam, array: DraftParam, draft: Draft): void {
  if (count.index > array.index || !count.words.has(lex.JUST_N) || array.override.length !== undefined) return;
  if (array.words.has(lex.PLURAL_OF_POINTERS) || count.reading.comment.says(lex.COUNTED_THING)) return;
  const assumes = `\`${count.name}\` is the length of \`${array.name}\``;
  guessAboutParam(
    draft,
    array,
    assumes,
    ["if so", { length: count.c.name ?? count.index }],
    ["if not", { length: false }],
  );
}

/** A bare `size` may be in either unit. `array` is the out-parameter, unless it is the result that is measured. */
export function noteUnit(value: Value, count: DraftParam, draft: Draft, array?: DraftParam): void {
  if (value.kind !== "array" || !widthOf(value, array ? (pointee(array.type) as CType) : draft.fn.type.result)) return;
  const override = array?.override ?? draft.override.result;
  if (override?.length !== undefined || !count.words.has(lex.ENDS_IN_SIZE) || countsBytes(count)) return;
  if (count.reading.comment.says(lex.COUNTED_THING)) return;
  const assumes = `\`${count.name}\` counts elements, and not bytes`;
  const [ifSo, ifNot] = [{ length: count.c.name ?? count.index }, { as: "bytes" as const }];
  if (array) guessAboutParam(draft, array, assumes, ["if so", ifSo], ["if not", ifNot]);
  else guessAboutCall(draft, assumes, ["if so", { result: ifSo }], ["if not", { result: ifNot }]);
}
