// Arrays that a function frees, though nothing pairs it with the function that made them.

import { pointee, pointsToConst } from "../../../c/types.js";
import { memoizeObject } from "../../../memoize.js";
import { cellOf, isInteger } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Api } from "../../../read/model.js";
import { shapeOf } from "../../../read/signature/site.js";
import type { Draft, DraftParam } from "../context.js";

const givenShapes = memoizeObject(
  ({ functions }: Api) =>
    new Set(functions.flatMap(({ outputs }) => outputs.flatMap((each) => (each.constant ? [] : each.shape)))),
);

/** Whether some function hands out a pointer that could be passed here. */
export function isHandedOut({ type }: DraftParam, { reading }: Draft): boolean {
  return givenShapes(reading.api).has(shapeOf(type));
}

/** `free_ids(int *ids)` and `dispose_buffer(uint8_t *buffer, size_t size)`, but not `delete_keys(table, keys, count)`. */
export function freesNumbers(param: DraftParam, draft: Draft): boolean {
  const { type, words, override } = param;
  const { reading, params } = draft;
  const target = pointee(type);
  if (!target || !reading.returnsVoid || !reading.words.has(lex.FREES_WHAT_IT_MIRRORS)) return false;
  if (!cellOf(target) || pointsToConst(type) || reading.words.has(lex.NOT_AN_ENDING)) return false;
  if (override.direction || override.as || override.ownership || override.length !== undefined) return false;
  const isCount = (other: DraftParam): boolean => isInteger(other.type) && other.words.has(lex.MAY_COUNT);
  if (!params.every((other) => other === param || isCount(other))) return false;
  const isMemory = words.has(lex.COLLECTION) || reading.words.has(lex.COLLECTION);
  if (params.length === 1) return isMemory || words.has(lex.PLURAL_OF_POINTERS);
  return isHandedOut(param, draft) && (isMemory || reading.words.has(lex.FREE));
}
