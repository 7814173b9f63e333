// A count of bytes that C gives beside an array of wider elements.

import { sizeOf } from "../../c/layout.js";
import type { CType } from "../../c/model.js";
import { pointee } from "../../c/types.js";
import * as lex from "../../read/lexicon/index.js";
import type { Named } from "../../read/model.js";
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
export function divideBytes(value: Value, pointer: CType, count: Named | DraftParam): void {
  const length: Length | undefined = "length" in value ? value.length : undefined;
  const width = widthOf(value, pointer);
  if (length?.from === "param" && width && countsBytes(count)) length.per = width;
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
