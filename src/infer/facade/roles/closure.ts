// What a closure is given for the arguments of a C callback.
import { lowerCallback } from "../../../backend/index.js";
import type { CType, FunctionType } from "../../../c/model.js";
import { abiOf, callbackOf, functionOf, integerOf, isCharPointer, pointee, pointsToConst } from "../../../c/types.js";
import { arrayOf, encodingOf, isBoolean, isBytePointer, isInteger, isVoidPointer } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Named } from "../../../read/model.js";
import { shownNames } from "../../../read/names/unnamed.js";
import { wordsOf } from "../../../read/names/words.js";
import { mayCount } from "../../../read/signature/counts.js";
import {
  isAbout,
  isLengthOf,
  isLengthOfText,
  isSizeThenCount,
  neighbouringLength,
} from "../../../read/signature/lengths.js";
import { type Context, classOf } from "../context.js";
import { applyUnit } from "../count-units.js";
import { spanAround } from "../field-spans.js";
import type { CallbackRole, Length, Value } from "../model.js";
import { toValue } from "../values.js";

export function canBeClosure(type: FunctionType | undefined, { model }: Pick<Context, "model">): boolean {
  return (
    type !== undefined &&
    lowerCallback(type, model.target) !== undefined &&
    type.params.every((param) => abiOf(param.type) !== "exotic")
  );
}

/** `hasUserData` is left out where the user data is set somewhere else, as it is for a field. */
export function closureRole(
  pointer: CType,
  facts: { kept: boolean; nullable: boolean },
  context: Context,
  hasUserData?: boolean,
): CallbackRole {
  const type = functionOf(pointer) as FunctionType;
  const names = shownNames(type, context.model);
  const all = type.params.map((param, index): Named => ({ index, type: param.type, words: wordsOf(param.name) }));
  // In `free(void *ptr)`, and in the callback of `each(list, callback)`, the pointer is what the call is about.
  const isUserData = (param: Named): boolean =>
    hasUserData || isUserDataName(param) || (hasUserData === undefined && !param.words.has(lex.SUBJECT));
  const hidden = new Set(
    userDataAmong(all, hasUserData ? all.map(withoutCountOfList) : all, 1)
      .filter(isUserData)
      .map(({ index }) => index),
  );
  // The size that `realloc` is given is not that of the memory beside it.
  const allocates = isVoidPointer(type.result);
  const values = all.map((param): Value | undefined => {
    if (hidden.has(param.index)) return undefined;
    const length = pointee(param.type) && !allocates ? lengthInCallback(param, all, context) : undefined;
    if (length?.from === "param") hidden.add(length.index).add(length.times ?? length.index);
    const value = argumentValue(param, length, context);
    if (length?.from === "param") applyUnit(value, param.type, all[length.index] as Named);
    if (value.kind === "strings" && !length) limitList(value, param, all);
    const span = value.kind === "string" && !length && spanAround(param, all);
    if (span) value.span = { start: span.start.index, end: span.end.index, isEnd: span.end === param };
    // The first string is what the call is about. Later ones are details, which are often missing.
    const isDetail =
      value.kind === "string" && !length && all.some((other) => other.index < param.index && isCharPointer(other.type));
    return isDetail ? Object.assign(value, { nullable: param.type.nullable ?? true }) : value;
  });
  const result = abiOf(type.result);
  return {
    kind: "callback",
    type,
    ...facts,
    params: values.map((value, index) => ({
      name: names[index] as string,
      value: hidden.has(index) ? undefined : value,
    })),
    result:
      result === "void" ? result : isBoolean(type.result) ? "boolean" : integerOf(type.result) ? "number" : "plain",
  };
}

/** In `(void *u, int n, char **values)`, the count is the list's, so its name says nothing of the pointer before it. */
function withoutCountOfList(count: Named, index: number, all: Named[]): Named {
  const list = all[index + 1];
  const isOfList = list && pointee(pointee(list.type) ?? count.type) && list.words.has(lex.PLURAL_OR_VECTOR);
  return isOfList && !count.words.has(lex.SIZE) ? { ...count, type: list.type } : count;
}

/** A count in front of lists may be theirs, and they need then not end in a NULL. */
function limitList(value: Value & { kind: "strings" }, list: Named, all: Named[]): void {
  const count = all.findLast(({ index, type }) => index < list.index && !pointee(pointee(type) ?? type));
  if (count && isLengthOf(count, list) && !count.words.has(lex.SIZE) && mayCount(count, list))
    value.atMost = { from: "param", index: count.index };
}

function argumentValue(param: Named, length: Length | undefined, context: Context): Value {
  const { type, words } = param;
  const array = isBytePointer(type) ? "Uint8Array" : arrayOf(type);
  if (array && length && !pointsToConst(type)) return { kind: "array", array, length, writable: true, nullable: false };
  const value = toValue(type, { words: isVoidPointer(type) ? undefined : words, length }, context);
  // A `char **` with no count may as well be a place to write to.
  if (value.kind === "strings" && !length && !words.has(lex.PLURAL_OR_VECTOR)) return { kind: "plain", type };
  if (value.kind === "string" && !length && !pointsToConst(type)) return { kind: "plain", type };
  // A list that needs a count may have holes.
  if (value.kind === "strings" && length) return { ...value, nullable: false, sparse: true };
  return "nullable" in value ? Object.assign(value, { nullable: type.nullable ?? false }) : value;
}

function lengthInCallback(param: Named, all: Named[], context: Context): Length | undefined {
  if (classOf(param.type, context) || callbackOf(param.type)) return undefined;
  const [before, next, afterNext] = [all[param.index - 1], all[param.index + 1], all[param.index + 2]];
  if (isSizeThenCount(next, afterNext)) return { from: "param", index: param.index + 1, times: param.index + 2 };
  const isList = (each: Named): boolean => pointee(pointee(each.type) ?? each.type) !== undefined;
  // Lists share the count before them, which often has no name: `(int, char **, char **)`.
  if (before && isList(param) && isList(before)) return lengthInCallback(before, all, context);
  if (before && isList(param) && before.words.isEmpty && isInteger(before.type))
    return { from: "param", index: before.index };
  // A `size_t *written` is one number, whatever follows it.
  const isNumbers = !pointsToConst(param.type) && !isBytePointer(param.type) && arrayOf(param.type) !== undefined;
  if (isNumbers && !param.words.has(lex.MANY) && !param.words.has(lex.INPUT_OR_OUTPUT)) return undefined;
  const count = neighbouringLength(param, all, encodingOf(param.type) ? isLengthOfText : isLengthOf);
  // In `(buffer_t *data, size_t wanted_len)`, the closure is to write one pointer.
  const isOnePointer = isList(param) && !pointsToConst(param.type) && !param.words.has(lex.PLURAL_OR_VECTOR);
  if (count && isOnePointer && count.words.has(lex.SIZE) && !isAbout(count, param)) return undefined;
  return count && !(isVoidPointer(param.type) && isUserDataName(param))
    ? { from: "param", index: count.index }
    : undefined;
}

function isUserDataName({ words }: Named): boolean {
  return words.has(lex.USER_DATA);
}

/** The untyped pointers that exist to be handed back to a callback. */
export function userDataAmong<T extends Named>(candidates: T[], all: readonly Named[], callbacks: number): T[] {
  const untyped = candidates.filter(({ type }) => isVoidPointer(type));
  const named = untyped.filter(isUserDataName);
  if (named.length > 0) return named.length > callbacks ? named.slice(-1) : named;
  const bare = untyped.filter(
    (param) => !pointsToConst(param.type) && !(!param.words.isEmpty && isLengthOf(all[param.index + 1], param)),
  );
  if (bare.length <= callbacks) return bare;
  return bare.slice(-1).filter(({ words }) => words.has(lex.DATA));
}
