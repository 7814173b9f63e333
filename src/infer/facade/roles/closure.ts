// What a closure is given for the arguments of a C callback.

import { lowerCallback } from "../../../backend/index.js";
import type { CType, FunctionType } from "../../../c/model.js";
import { abiOf, callbackOf, isCharPointer, pointee, pointsToConst } from "../../../c/types.js";
import { parameterNames } from "../../parameter-names.js";
import { type Context, classOf, phraseOf, type Spelled } from "../context.js";
import { arrayOf, encodingOf, isBoolean, isBytePointer, isInteger, isVoidPointer } from "../data-types.js";
import { isLengthOf, isLengthOfText, isSizeThenCount, neighbouringLength } from "../length-pairing.js";
import type { CallbackRole, Length, Value } from "../model.js";
import { namesMany, onlyWord } from "../patterns.js";
import { toValue } from "../values.js";

const USER_DATA = /user|\b(payload|closure|ctx|context|opaque|cookie|baton|arg|app|priv|client|state|udata|aux|ud)\b/;
const SUBJECT = onlyWord("p ptr pointer mem memory address block item element elem value key");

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
  const type = callbackOf(pointer) as FunctionType;
  const names = parameterNames(type);
  const all = type.params.map((param, index): Spelled => ({ index, type: param.type, phrase: phraseOf(param.name) }));
  // In `free(void *ptr)`, and in the callback of `each(list, callback)`, the pointer is what the call is about.
  const isUserData = (param: Spelled): boolean =>
    hasUserData || isUserDataName(param) || (hasUserData === undefined && !SUBJECT.test(param.phrase));
  const hidden = new Set(
    userDataAmong(all, all, 1)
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
    // The first string is what the call is about. Later ones are details, which are often missing.
    const isDetail =
      value.kind === "string" && !length && all.some((other) => other.index < param.index && isCharPointer(other.type));
    return isDetail ? { ...value, nullable: param.type.nullable ?? true } : value;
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
    result: result === "void" ? result : isBoolean(type.result) ? "boolean" : /^[iu]/.test(result) ? "number" : "plain",
  };
}

function argumentValue(param: Spelled, length: Length | undefined, context: Context): Value {
  const { type, phrase } = param;
  const array = isBytePointer(type) ? "Uint8Array" : arrayOf(type);
  if (array && length && !pointsToConst(type)) return { kind: "array", array, length, writable: true, nullable: false };
  const value = toValue(type, { phrase: isVoidPointer(type) ? "" : phrase, length }, context);
  // A `char **` with no count may as well be a place to write to.
  if (value.kind === "strings" && !length && !/s$|v$/.test(phrase)) return { kind: "plain", type };
  if (value.kind === "string" && !length && !pointsToConst(type)) return { kind: "plain", type };
  // A list that needs a count may have holes.
  if (value.kind === "strings" && length) return { ...value, nullable: false, sparse: true };
  return "nullable" in value ? { ...value, nullable: type.nullable ?? false } : value;
}

function lengthInCallback(param: Spelled, all: Spelled[], context: Context): Length | undefined {
  if (classOf(param.type, context) || callbackOf(param.type)) return undefined;
  const [before, next, afterNext] = [all[param.index - 1], all[param.index + 1], all[param.index + 2]];
  if (isSizeThenCount(next, afterNext)) return { from: "param", index: param.index + 1, times: param.index + 2 };
  const isList = (each: Spelled): boolean => pointee(pointee(each.type) ?? each.type) !== undefined;
  // Lists share the count before them, which often has no name: `(int, char **, char **)`.
  if (before && isList(param) && isList(before)) return lengthInCallback(before, all, context);
  if (before && isList(param) && before.phrase === "" && isInteger(before.type))
    return { from: "param", index: before.index };
  // A `size_t *written` is one number, whatever follows it.
  const isNumbers = !pointsToConst(param.type) && !isBytePointer(param.type) && arrayOf(param.type) !== undefined;
  if (isNumbers && !namesMany(param.phrase) && !/^(in|out|input|output)$/.test(param.phrase)) return undefined;
  const count = neighbouringLength(param, all, encodingOf(param.type, "") ? isLengthOfText : isLengthOf);
  return count && !(isVoidPointer(param.type) && isUserDataName(param))
    ? { from: "param", index: count.index }
    : undefined;
}

function isUserDataName({ phrase }: Spelled): boolean {
  return USER_DATA.test(phrase);
}

/** The untyped pointers that exist to be handed back to a callback. */
export function userDataAmong<T extends Spelled>(candidates: T[], all: readonly Spelled[], callbacks: number): T[] {
  const untyped = candidates.filter(({ type }) => isVoidPointer(type));
  const named = untyped.filter(isUserDataName);
  if (named.length > 0) return named.length > callbacks ? named.slice(-1) : named;
  const bare = untyped.filter(
    (param) => !pointsToConst(param.type) && !(param.phrase !== "" && isLengthOf(all[param.index + 1], param)),
  );
  if (bare.length <= callbacks) return bare;
  return bare.slice(-1).filter(({ phrase }) => /\bdata$/.test(phrase));
}
