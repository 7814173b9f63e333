// Function pointers become closures; their user data and its destructor are hidden.

import type { CType, FunctionType } from "../../../c/model.js";
import { abiOf, callbackOf, isCharPointer, pointee, pointsToConst, typedefChain } from "../../../c/types.js";
import { lowerCallback } from "../../bindings/lowering.js";
import { parameterNames } from "../../parameter-names.js";
import { type Context, classOf, type Draft, type DraftParam, phraseOf, type Spelled, unclaimed } from "../context.js";
import { encodingOf, isBoolean, isBytePointer, isInteger, isVoidPointer } from "../data-types.js";
import { callbacksAreKept } from "../keeping.js";
import { isLengthOf, isLengthOfText, isSizeThenCount, neighbouringLength } from "../lengths.js";
import type { CallbackRole, Length, Value } from "../model.js";
import { toValue } from "../values.js";
import { acceptsNull } from "./nullability.js";

const USER_DATA = /user|\b(payload|closure|ctx|context|opaque|cookie|baton|arg|app|priv|client|state|udata|aux|ud)\b/;
const DESTRUCTOR = /destroy|destruct|free|notify|release|cleanup|\bdel\b|dispose|finali/;

export function claimCallbacks(draft: Draft): void {
  const pointers = unclaimed(draft).filter(({ type }) => canBeClosure(callbackOf(type), draft.context));
  const destructors = pointers.filter((param) => isDestructor(param, draft));
  const callbacks = pointers.filter((param) => !destructors.includes(param));
  if (callbacks.length === 0) {
    for (const destructor of destructors) claimDataDestructor(destructor, draft);
    return;
  }
  // `insert_sorted(list, data, compare)` has no user data: its callback could not be handed any.
  const handsBack = callbacks.some(({ type }) =>
    callbackOf(type)?.params.some((each) => !pointsToConst(each.type) && pointee(each.type)),
  );
  const userData = handsBack ? userDataAmong(unclaimed(draft), draft.params, callbacks.length) : [];
  const notified = destructors.length === 1 && userData.length === 1;
  for (const param of userData) {
    param.role = notified ? { kind: "destructorData", of: "closures" } : { kind: "fixed", value: null };
  }
  for (const param of destructors) {
    param.role = notified ? { kind: "destructor", of: "closures" } : { kind: "fixed", value: null };
  }
  const kept = destructors.length > 0 || callbacksAreKept(draft);
  for (const param of callbacks) {
    const keeps = param.override.kept ?? kept;
    const removable = keeps && /\b(set|hook|handler)\b/.test(draft.phrase);
    const nullable = param.override.nullable ?? (removable || callbacks.length > 1 || acceptsNull(param, draft));
    param.role = closureRole(param.type, { kept: keeps, nullable }, draft.context);
  }
}

export function canBeClosure(type: FunctionType | undefined, { model }: Pick<Context, "model">): boolean {
  return (
    type !== undefined &&
    lowerCallback(type, model.target) !== undefined &&
    type.params.every((param) => abiOf(param.type) !== "exotic")
  );
}

export function closureRole(
  pointer: CType,
  facts: { kept: boolean; nullable: boolean },
  context: Context,
): CallbackRole {
  const type = callbackOf(pointer) as FunctionType;
  const names = parameterNames(type);
  const all = type.params.map((param, index): Spelled => ({ index, type: param.type, phrase: phraseOf(param.name) }));
  const hidden = new Set(userDataAmong(all, all, 1).map(({ index }) => index));
  const values = all.map((param): Value | undefined => {
    if (hidden.has(param.index)) return undefined;
    const length = pointee(param.type) ? lengthInCallback(param, all, context) : undefined;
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
  const writable = length !== undefined && !pointsToConst(type) && isBytePointer(type);
  if (writable) return { kind: "array", array: "Uint8Array", length, writable, nullable: false };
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
  const count = neighbouringLength(param, all, encodingOf(param.type, "") ? isLengthOfText : isLengthOf);
  return count && !(isVoidPointer(param.type) && isUserDataName(param))
    ? { from: "param", index: count.index }
    : undefined;
}

function isUserDataName({ phrase }: Spelled): boolean {
  return USER_DATA.test(phrase);
}

/** The untyped pointers that exist to be handed back to a callback. */
function userDataAmong<T extends Spelled>(candidates: T[], all: readonly Spelled[], callbacks: number): T[] {
  const untyped = candidates.filter(({ type }) => isVoidPointer(type));
  const named = untyped.filter(isUserDataName);
  if (named.length > 0) return named.length > callbacks ? named.slice(-1) : named;
  const bare = untyped.filter(
    (param) => !pointsToConst(param.type) && !(param.phrase !== "" && isLengthOf(all[param.index + 1], param)),
  );
  if (bare.length <= callbacks) return bare;
  return bare.slice(-1).filter(({ phrase }) => /\bdata$/.test(phrase));
}

function isDestructor(param: DraftParam, { params }: Draft): boolean {
  const type = callbackOf(param.type) as FunctionType;
  const [only] = type.params;
  if (abiOf(type.result) !== "void" || type.params.length !== 1 || !only || !isVoidPointer(only.type)) return false;
  const name = `${param.phrase} ${phraseOf(typedefChain(param.type)[0])}`.trim();
  // With no name, it is one when it comes after what it would destroy and is given no data of its own.
  const dataFollows = params.slice(param.index + 1).some((other) => isVoidPointer(other.type));
  const dataPrecedes = params.slice(0, param.index).some((other) => isBytePointer(other.type));
  return dataPrecedes && (name === "" ? !dataFollows : DESTRUCTOR.test(name));
}

/** `bind_text(…, text, length, destructor)`: C gets a copy that it frees when it is done. */
function claimDataDestructor(destructor: DraftParam, draft: Draft): void {
  const isMeasured = (pointer: DraftParam, count: DraftParam | undefined): boolean =>
    count !== undefined && isInteger(count.type) && (count.phrase === "" || isLengthOf(count, pointer));
  const data = unclaimed(draft).findLast(
    (param) =>
      param.index < destructor.index && isBytePointer(param.type) && isMeasured(param, draft.params[param.index + 1]),
  );
  const count = data && draft.params[data.index + 1];
  if (!data || !count) {
    destructor.role = closureRole(destructor.type, { kept: true, nullable: true }, draft.context);
    return;
  }
  const encoding = encodingOf(data.type, `${draft.phrase} ${data.phrase}`.trim());
  const facts = { nullable: data.override.nullable ?? true, retention: "given" } as const;
  data.role = encoding
    ? { kind: "string", encoding, sized: true, ...facts }
    : { kind: "buffer", array: undefined, ...facts };
  count.role = { kind: "length", of: [data.index], unit: "bytes" };
  destructor.role = { kind: "destructor", of: data.index };
  const handedBack = draft.params[destructor.index + 1];
  if (handedBack && isVoidPointer(handedBack.type)) handedBack.role = { kind: "destructorData", of: data.index };
}
