// Function pointers become closures; their user data and its destructor are hidden.

import { callbackOf, pointee, pointsToConst } from "../../../c/types.js";
import { memoizeObject } from "../../../memoize.js";
import { markedNullable } from "../../../read/annotations.js";
import { encodingOf, isBytePointer, isInteger, isVoidPointer } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import { destructorKind, isNamedDestructor } from "../../../read/signature/idioms.js";
import { isLengthOf } from "../../../read/signature/lengths.js";
import { acceptsNull, type Context, type Draft, type DraftParam, unclaimed } from "../context.js";
import { guessAboutCall, guessAboutParam } from "../guess.js";
import { callbackIsKept, isOnlyCalledNow } from "../kept-arguments.js";
import { canBeClosure, closureRole, userDataAmong } from "./closure.js";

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
  const hasDestructor = destructors.length > 0 || callbacks.some((param) => destroysData(param, draft));
  for (const param of callbacks) {
    const kept = param.override.kept ?? (hasDestructor || callbackIsKept(param, draft));
    if (!kept && param.override.kept === undefined && !isOnlyCalledNow(param)) {
      const assumes = `C calls \`${param.name}\` only during the call`;
      guessAboutParam(draft, param, assumes, ["if so", { kept: false }], ["if C keeps it", { kept: true }]);
    }
    const canBeUnset = kept && draft.words.has(lex.SETS_HOOK);
    const nullable = param.override.nullable ?? (canBeUnset || callbacks.length > 1 || acceptsNull(param, draft));
    param.role = closureRole(param.type, { kept, nullable }, draft.context, userData.length > 0);
    if (nullable && param.override.nullable === undefined && refusesNull(param, draft)) param.role.isNeeded = true;
    if (returnedTypes(draft.context.functions).has(param.role.type)) param.role.orPointer = true;
    if (kept && destroysData(param, draft)) param.role.isDestructor = true;
  }
  noteOptional(callbacks, draft);
}

/** In so many words, since a comment that only speaks of a "non-NULL handler" may allow NULL too. */
function refusesNull({ index }: DraftParam, { fn, ownership, context }: Draft): boolean {
  const param = ownership.nullable[index] === false ? context.ownership.api.of(fn).params[index] : undefined;
  if (!param) return false;
  return markedNullable(param.fn, param, param.type) === false || param.comment.says(lex.NEVER_NULL);
}

/** A setter's closure can be left out, and so can each of several, which no header need allow. */
function noteOptional(callbacks: DraftParam[], draft: Draft): void {
  const unsure = callbacks.filter(
    (each) =>
      each.role?.kind === "callback" &&
      each.role.nullable &&
      !each.role.isNeeded &&
      each.override.nullable === undefined &&
      !acceptsNull(each, draft),
  );
  if (unsure.length === 0) return;
  const setting = (nullable: boolean) => ({
    params: Object.fromEntries(unsure.map(({ c, index }) => [c.name ?? index, { nullable }])),
  });
  const assumes = `C allows NULL for ${unsure.map(({ name }) => `\`${name}\``).join(" and ")}`;
  guessAboutCall(draft, assumes, ["if so", setting(true)], ["if not", setting(false)]);
}

const returnedTypes = memoizeObject(
  (functions: Context["functions"]) => new Set([...functions.values()].map(({ type }) => callbackOf(type.result))),
);

/** `init_data(data, size, free_fn, hint)`, where the caller's closure is what C tells. */
function destroysData(param: DraftParam, { params }: Draft): boolean {
  const isData = ({ type, index }: DraftParam): boolean =>
    index !== param.index && isBytePointer(type) && !encodingOf(type);
  return isNamedDestructor(param) && params.some(isData);
}

function isDestructor(param: DraftParam, { params }: Draft): boolean {
  const kind = destructorKind(param);
  // With no name, it is one when it comes after what it would destroy and is given no data of its own.
  const dataFollows = params.slice(param.index + 1).some((other) => isVoidPointer(other.type));
  const dataPrecedes = params.slice(0, param.index).some((other) => isBytePointer(other.type));
  return dataPrecedes && (kind === "named" || (kind === "unnamed" && !dataFollows));
}

/** `bind_text(…, text, length, destructor)`: C gets a copy that it frees when it is done. */
function claimDataDestructor(destructor: DraftParam, draft: Draft): void {
  const isMeasured = (pointer: DraftParam, count: DraftParam | undefined): boolean =>
    count !== undefined && isInteger(count.type) && (count.words.isEmpty || isLengthOf(count, pointer));
  const data = unclaimed(draft).findLast(
    (param) =>
      param.index < destructor.index && isBytePointer(param.type) && isMeasured(param, draft.params[param.index + 1]),
  );
  const count = data && draft.params[data.index + 1];
  if (!data || !count) {
    destructor.role = closureRole(destructor.type, { kept: true, nullable: true }, draft.context);
    if (destroysData(destructor, draft)) destructor.role.isDestructor = true;
    return;
  }
  const encoding = encodingOf(data.type, draft.words.and(data.words));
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
