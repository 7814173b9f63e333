// Function pointers become closures; their user data and its destructor are hidden.

import type { FunctionType } from "../../../c/model.js";
import { abiOf, callbackOf, pointee, pointsToConst, typedefChain } from "../../../c/types.js";
import { type Draft, type DraftParam, phraseOf, unclaimed } from "../context.js";
import { encodingOf, isBytePointer, isInteger, isVoidPointer } from "../data-types.js";
import { callbackIsKept } from "../kept-arguments.js";
import { isLengthOf } from "../length-pairing.js";
import { canBeClosure, closureRole, userDataAmong } from "./closure.js";
import { acceptsNull } from "./nullability.js";

const DESTRUCTOR = /destroy|destruct|free|notify|release|cleanup|\bdel\b|dispose|finali/;

export function claimCallbacks(draft: Draft): void {
  if (!draft.params.some(({ type }) => callbackOf(type))) return;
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
  for (const param of callbacks) {
    const kept = param.override.kept ?? (destructors.length > 0 || callbackIsKept(param, draft));
    const canBeUnset = kept && /\b(set|hook|handler)\b/.test(draft.phrase);
    const nullable = param.override.nullable ?? (canBeUnset || callbacks.length > 1 || acceptsNull(param, draft));
    param.role = closureRole(param.type, { kept, nullable }, draft.context, userData.length > 0);
  }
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
  // Where the destructor has an argument of its own, that is what it frees.
  const beside = [draft.params[destructor.index + 1], draft.params[destructor.index - 1]];
  const handedBack = beside.find((param) => param && !param.role && isVoidPointer(param.type));
  if (handedBack) handedBack.role = { kind: "destructorData", of: data.index };
}
