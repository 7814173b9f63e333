// Pointers through which C gives a value back.
import type { CType } from "../../../c/model.js";
import { abiOf, isCharPointer, pointee, pointsToConst } from "../../../c/types.js";
import { type Draft, type DraftParam, unclaimed } from "../context.js";
import { cellOf, isInteger } from "../data-types.js";
import { dereferenced, isLengthOf } from "../length-pairing.js";
import type { Length, Value } from "../model.js";
import { withoutTypeSuffix } from "../names/class-words.js";
import { wordsAfterPrefix } from "../names/prefix.js";
import { anyWord, lastWord } from "../patterns.js";
import { toValue } from "../values.js";
import { parentsOf } from "./handles.js";
import { configuredLength } from "./length-params.js";
import { enumOfParam } from "./scalars.js";

const REST_OF_INPUT = anyWord("tail end endptr rest remainder");
const CHANGES =
  anyWord(`swap inc increment dec decrement transform advance update scale negate toggle bump accumulate add
  double clamp normali[sz]e`);
const GIVES = anyWord("get query read find tell");
const MAKES = anyWord("create init new make open alloc parse from generate now current self");
const STEPS = anyWord("next rand random step iterate");
const CARRIED = lastWord("state seed cursor pos offset iter acc counter");
const SAYS_READ_TOO = /\b(on (input|entry)|updated|in\/out)\b/i;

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
  const group = param.override.enum === undefined ? undefined : enumOfParam(param, draft);
  let value = toValue(target, { phrase: param.phrase, override: param.override }, draft.context);
  if (group) value = { kind: "plain", type: target, enum: group };
  else if (isAnswer) value = { kind: "boolean" };
  param.role = { kind: "out", value, cell: cellOf(target), returned: true, initial: isInOut(param, draft) };
}

function isInOut(param: DraftParam, draft: Draft): boolean {
  const { phrase, params, fn } = draft;
  if (param.direction) return param.direction === "inout";
  if (/\b(out|result|ret)\b/.test(param.phrase) || GIVES.test(phrase)) return false;
  if (SAYS_READ_TOO.test(param.doc) || isSubject(param, draft)) return true;
  const onlyPointers = params.every(({ type }) => pointee(type));
  const isVoid = abiOf(fn.type.result) === "void";
  if (CHANGES.test(phrase)) return onlyPointers || (isVoid && param.index === 0);
  // `user_to_device(cr, &x, &y)` has nothing else to convert.
  const converts = isVoid && onlyPointers && /\w to \w/.test(phrase) && !params.some(({ type }) => pointsToConst(type));
  return converts || (CARRIED.test(param.phrase) && STEPS.test(phrase));
}

/** `thread_join(thread_t *thread)` works on a number that something else made. */
function isSubject({ index, type }: DraftParam, { phrase, context }: Draft): boolean {
  const target = pointee(type);
  if (index > 0 || target?.kind !== "typedef" || !target.typedef.own || MAKES.test(phrase)) return false;
  const name = withoutTypeSuffix(wordsAfterPrefix(target.typedef.name, context.prefixes.types));
  return phrase.startsWith(`${name.join(" ")} `);
}

/** The config says so, or it is the string that the function is named for: `queue_name(queue, &name)`. */
function receivesPointer(param: DraftParam, target: CType, { phrase, params }: Draft): boolean {
  if (param.override.direction) return param.override.direction === "out" && pointee(target) !== undefined;
  const isString = isCharPointer(target) && pointsToConst(target);
  return isString && param === params.at(-1) && param.index > 0 && phrase === param.phrase;
}

function claimPointer(param: DraftParam, target: CType, draft: Draft): void {
  const { slot } = param;
  const count = countOf(param, draft);
  const length: Length | undefined = count && { from: "param", index: count.index };
  const phrase = `${draft.phrase} ${param.phrase}`.trim();
  const facts = { phrase, slot, override: param.override, length, parents: parentsOf(draft) };
  let value = toValue(target, facts, draft.context);
  if (value.kind === "strings" && !count && !param.override.as && isGrid(draft)) {
    value = toValue(target, { ...facts, override: { ...param.override, as: "pointer" } }, draft.context);
  }
  if (count && usesLength(value)) takeLength(count);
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
      isLengthOf(dereferenced(count), param),
  );
}

/** A list that is measured in rows and columns need not end in a NULL. */
function isGrid({ params }: Draft): boolean {
  return params.some(({ type, phrase }) => isInteger(pointee(type) ?? type) && /\bn?rows?$/.test(phrase));
}
