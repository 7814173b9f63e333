// Pointers through which C gives a value back.

import type { CType } from "../../../c/model.js";
import { abiOf, isCharPointer, pointee, pointsToConst } from "../../../c/types.js";
import { cellOf, isInteger } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import { withoutTypeSuffix } from "../../../read/names/class-words.js";
import { wordsAfterPrefix } from "../../../read/names/prefix.js";
import { dereferenced, isLengthOf } from "../../../read/signature/lengths.js";
import { type Draft, type DraftParam, unclaimed } from "../context.js";
import { applyUnit, countsOtherThings, endedByNul, notePosition, noteUnit } from "../count-units.js";
import type { Length, Value } from "../model.js";
import { toValue } from "../values.js";
import { parentsOf } from "./handles.js";
import { configuredLength } from "./length-params.js";
import { enumOfParam } from "./scalars.js";

export function claimOuts(draft: Draft): void {
  for (const param of unclaimed(draft)) {
    const target = pointee(param.type);
    if (!target || param.role || pointsToConst(param.type) || param.direction === "in") continue;
    const cell = cellOf(target);
    if (cell) claimNumber(param, target, draft);
    else if (param.slot?.out || receivesPointer(param, target, draft)) claimPointer(param, target, draft);
  }
  const results = draft.params.filter(({ role }) => role?.kind === "out" && role.returned);
  // A pointer into the argument means nothing once that has been a JavaScript string.
  for (const { role, words, override, index } of results) {
    const afterText = draft.params.some((other) => other.index < index && other.role?.kind === "string");
    const isRest = role?.kind === "out" && !role.cell && !("release" in role.value) && words.has(lex.REST_OF_INPUT);
    if (isRest && afterText && !override.direction) role.returned = false;
  }
}

/** The out-parameter that gives the length of a result or of another out-parameter, which then hides it. */
export function takeLength(count: DraftParam): Length {
  const type = pointee(count.type);
  if (type) {
    count.role = { kind: "out", value: { kind: "plain", type }, cell: cellOf(type), returned: false, initial: false };
  }
  return { from: "param", index: count.index };
}

export function usesLength(value: Value): boolean {
  return "length" in value;
}

function claimNumber(param: DraftParam, target: CType, draft: Draft): void {
  const isAnswer =
    !param.override.as &&
    target.kind === "integer" &&
    (draft.words.has(lex.ENDS_IN_BOOL) ||
      (!param.words.isEmpty && draft.words.text.endsWith(`is ${param.words.text}`)));
  const group = param.override.enum === undefined ? undefined : enumOfParam(param, draft);
  let value = toValue(target, { words: param.words, override: param.override }, draft.context);
  if (group) value = { kind: "plain", type: target, enum: group };
  else if (isAnswer) value = { kind: "boolean" };
  param.role = { kind: "out", value, cell: cellOf(target), returned: true, initial: isInOut(param, draft) };
}

function isInOut(param: DraftParam, draft: Draft): boolean {
  const { words, params, fn } = draft;
  if (param.direction) return param.direction === "inout";
  if (param.words.has(lex.RESULT) || words.has(lex.GIVES)) return false;
  if (param.reading.comment.says(lex.IS_READ_TOO) || isSubject(param, draft)) return true;
  const onlyPointers = params.every(({ type }) => pointee(type));
  const isVoid = abiOf(fn.type.result) === "void";
  if (words.has(lex.CHANGES_NUMBER)) return onlyPointers || (isVoid && param.index === 0);
  // `user_to_device(cr, &x, &y)` has nothing else to convert.
  const converts =
    isVoid && onlyPointers && words.has(lex.ONE_TO_ANOTHER) && !params.some(({ type }) => pointsToConst(type));
  return converts || (param.words.has(lex.CARRIED) && words.has(lex.STEPS));
}

/** `thread_join(thread_t *thread)` works on a number that something else made. */
function isSubject({ index, type }: DraftParam, { words, context }: Draft): boolean {
  const target = pointee(type);
  if (index > 0 || target?.kind !== "typedef" || !target.typedef.own || words.has(lex.MAKES_VALUE)) return false;
  const name = withoutTypeSuffix(wordsAfterPrefix(target.typedef.name, context.prefixes.types));
  return words.text.startsWith(`${name.join(" ")} `);
}

/** The config says so, or it is the string that the function is named for: `queue_name(queue, &name)`. */
function receivesPointer(param: DraftParam, target: CType, { words, params }: Draft): boolean {
  if (param.override.direction) return param.override.direction === "out" && pointee(target) !== undefined;
  const isString = isCharPointer(target) && pointsToConst(target);
  return isString && param === params.at(-1) && param.index > 0 && words.text === param.words.text;
}

function claimPointer(param: DraftParam, target: CType, draft: Draft): void {
  const { slot } = param;
  const count = countOf(param, draft);
  const length: Length | undefined = count && { from: "param", index: count.index };
  const words = draft.words.and(param.words);
  const facts = { words, slot, override: param.override, length, parents: parentsOf(draft) };
  let value = toValue(target, facts, draft.context);
  if (value.kind === "strings" && !count && !param.override.as && isGrid(draft)) {
    value = toValue(target, { ...facts, override: { ...param.override, as: "pointer" } }, draft.context);
  }
  if (count && usesLength(value)) {
    takeLength(count);
    applyUnit(value, target, count);
    noteUnit(value, count, draft, param);
    notePosition(count, param, draft);
  }
  if (count && param.override.length === undefined) value = endedByNul(value, count);
  param.role = { kind: "out", value, cell: undefined, returned: true, initial: false };
}

function countOf(param: DraftParam, draft: Draft): DraftParam | undefined {
  const { length } = param.override;
  if (length !== undefined) return length === false ? undefined : configuredLength(length, draft);
  return [draft.params[param.index + 1], draft.params[param.index - 1]].find(
    (count) =>
      count &&
      !pointsToConst(count.type) &&
      (!count.role || count.role.kind === "out") &&
      isLengthOf(dereferenced(count), param) &&
      !countsOtherThings(count, dereferenced(param), draft),
  );
}

/** A list that is measured in rows and columns need not end in a NULL. */
function isGrid({ params }: Draft): boolean {
  return params.some(({ type, words }) => isInteger(pointee(type) ?? type) && words.has(lex.ROW_COUNT));
}
