// Pointers through which C gives a value back.
import type { CType } from "../../../c/model.js";
import { abiOf, pointee, pointsToConst, typedefChain } from "../../../c/types.js";
import { handleName, handleTypeOf } from "../../handle-type.js";
import { type Draft, type DraftParam, phraseOf, unclaimed } from "../context.js";
import { cellOf, encodingOf } from "../data-types.js";
import { dereferenced, isLengthOf } from "../lengths.js";
import type { Length, Value } from "../model.js";
import { toValue } from "../values.js";
import { configuredLength } from "./buffers.js";
import { parentsOf } from "./handles.js";

const ERROR = /\b(err|error|errmsg|errstr|errcode|errorcode|errnum|errno)\b/;
const NOT_THE_ERROR = /\b(offset|pos|position|line|column|count|index|len|length)\b/;
const REST_OF_INPUT = /\b(tail|end|endptr|rest|remainder)\b/;
const CHANGES =
  /\b(swap|inc|increment|dec|decrement|transform|advance|update|scale|negate|toggle|bump|accumulate|add|double|clamp|normali[sz]e)\b/;
const CARRIED = /\b(state|seed|cursor|pos|offset|iter|acc|counter)$/;

export function claimErrorOuts(draft: Draft): void {
  // A function about errors hands them out as values.
  if (ERROR.test(draft.phrase) || /error|status/.test(draft.phrase) || draft.override.fails === false) return;
  if (draft.context.errors.disabled) return;
  for (const param of unclaimed(draft)) {
    const target = pointee(param.type);
    if (!target || pointsToConst(param.type) || param.override.direction) continue;
    const handle = handleTypeOf(target);
    const name = `${param.phrase} ${phraseOf(handle ? handleName(handle) : typedefChain(target)[0])}`;
    if (NOT_THE_ERROR.test(name)) continue;
    if ((param.slot?.error || ERROR.test(name)) && (handle || encodingOf(target, "") === "utf8")) {
      param.role = { kind: "errorOut", cell: undefined, release: param.slot?.release };
    } else if (/^[iu]32$/.test(abiOf(target)) && (ERROR.test(name) || draft.context.errors.zeroMeansSuccess(target))) {
      param.role = { kind: "errorOut", cell: cellOf(target), release: undefined };
    }
  }
}

export function claimOuts(draft: Draft): void {
  for (const param of unclaimed(draft)) {
    const target = pointee(param.type);
    if (!target || param.role || pointsToConst(param.type) || param.direction === "in") continue;
    const cell = cellOf(target);
    if (cell) claimNumber(param, target, draft);
    else if (param.slot?.out || (param.override.direction === "out" && pointee(target)))
      claimPointer(param, target, draft);
  }
  const results = draft.params.filter(({ role }) => role?.kind === "out" && role.returned);
  // A pointer into the argument means nothing once that has been a JavaScript string.
  for (const { role, phrase, override, index } of results) {
    const afterText = draft.params.some((other) => other.index < index && other.role?.kind === "string");
    const isRest = role?.kind === "out" && !role.cell && !("release" in role.value) && REST_OF_INPUT.test(phrase);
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
    (/\bbool$/.test(draft.phrase) || (param.phrase !== "" && draft.phrase.endsWith(`is ${param.phrase}`)));
  const value: Value = isAnswer
    ? { kind: "boolean" }
    : toValue(target, { phrase: param.phrase, override: param.override }, draft.context);
  param.role = { kind: "out", value, cell: cellOf(target), returned: true, initial: isInOut(param, draft) };
}

function isInOut(param: DraftParam, { phrase, params, fn }: Draft): boolean {
  if (param.direction) return param.direction === "inout";
  if (/\b(out|result|ret)\b/.test(param.phrase) || /\b(get|query|read|find|tell)\b/.test(phrase)) return false;
  if (/\b(on (input|entry)|updated|in\/out)\b/i.test(param.doc)) return true;
  const onlyPointers = params.every(({ type }) => pointee(type));
  const isVoid = abiOf(fn.type.result) === "void";
  if (CHANGES.test(phrase)) return onlyPointers || (isVoid && param.index === 0);
  // `user_to_device(cr, &x, &y)` has nothing else to convert.
  const converts = isVoid && onlyPointers && /\w to \w/.test(phrase) && !params.some(({ type }) => pointsToConst(type));
  return converts || (CARRIED.test(param.phrase) && /\b(next|rand|random|step|iterate)\b/.test(phrase));
}

function claimPointer(param: DraftParam, target: CType, draft: Draft): void {
  const { override, slot } = param;
  const neighbours = [draft.params[param.index + 1], draft.params[param.index - 1]];
  const isCount = (count: DraftParam | undefined): boolean =>
    count !== undefined &&
    !pointsToConst(count.type) &&
    (!count.role || count.role.kind === "out") &&
    isLengthOf(dereferenced(count), param);
  const count =
    override.length === undefined
      ? neighbours.find(isCount)
      : override.length === false
        ? undefined
        : configuredLength(override.length, draft);
  const phrase = `${draft.phrase} ${param.phrase}`.trim();
  const length: Length | undefined = count && { from: "param", index: count.index };
  const value = toValue(target, { phrase, slot, override, length, parents: parentsOf(draft) }, draft.context);
  if (count && usesLength(value)) takeLength(count);
  param.role = { kind: "out", value, cell: undefined, returned: true, initial: false };
}
