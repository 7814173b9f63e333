// What becomes of the objects that a call is given. No object is refused that the header's form took.

import { pointee } from "../../../c/types.js";
import { SEEN } from "../../../facts/seen.js";
import { isVoidPointer } from "../../../read/data-types.js";
import { hasField } from "../../../read/handle-type.js";
import type { Slot } from "../../ownership/model.js";
import { productOf } from "../call.js";
import { isKept } from "../keeping.js";
import type { HandleRole, Lookup, Value } from "../model.js";
import { holderOf } from "./keeping.js";
import { factsAbout, type Lesson, overrideOf } from "./lesson.js";

export function correctObjects(lesson: Lesson): void {
  const { params, function: fn } = lesson.call;
  params.forEach(({ role, handing }, index) => {
    if (handing) return;
    const slot = lesson.changed(index);
    if (role.kind === "handle" && !role.byAddress) {
      const before = role.transfer;
      if (slot) changeHands(role, index, slot, lesson);
      correctKept(role, index, lesson);
      if (role.class.storage && isFreedItself(index, lesson)) role.fromLibrary = true;
      if (role.transfer !== before) lesson.keepsOtherwise = true;
    }
    const type = fn.type.params[index]?.type;
    const isFreed = slot?.ownership === "consumed" && slot.adoptedBy === undefined && !slot.out;
    if (role.kind === "plain" && isFreed && type && isVoidPointer(type)) role.orObject = "ended";
  });
}

/** The struct is freed, and not only what it holds. */
function isFreedItself(index: number, lesson: Lesson): boolean {
  const { fate, sometimes, freedWithHolder } = factsAbout(lesson, index);
  const isFreed = fate === "freed" ? !sometimes : fate === "stored" && freedWithHolder === true;
  return isFreed && lesson.verdicts.params[index]?.ownership === "consumed" && !overrideOf(lesson, index).ownership;
}

function changeHands(role: HandleRole, index: number, slot: Slot, lesson: Lesson): void {
  const { fate } = factsAbout(lesson, index);
  const wasCallers = role.transfer === "none" || role.transfer === "kept";
  if (slot.ownership === "borrowed") {
    Object.assign(role, { transfer: fate === "used" ? "none" : "kept", heir: undefined, keptOnFailure: undefined });
  } else if (slot.ownership === "unknown") {
    // Nothing shows that it is gone, so a program may go on using it as it did.
    if (wasCallers) role.isSpared = true;
    else role.transfer = "unknown";
    if (wasCallers && fate !== "freed" && overrideOf(lesson, index).kept !== false) role.transfer = "kept";
  } else {
    const holder = fate === "stored" ? holderOf(index, lesson) : undefined;
    const heir = slot.adoptedBy ?? (holder === "process" ? undefined : holder);
    const isMoved = productOf(lesson.call) !== undefined;
    role.transfer = heir !== undefined || fate === "stored" ? "adopted" : isMoved ? "consumed" : "destroyed";
    role.heir = role.transfer === "consumed" ? "product" : asObject(heir, lesson);
    role.isUndeclared = true;
    if (overrideOf(lesson, index).keptOnFailure ?? slot.keptOnFailure) role.keptOnFailure = true;
    if (role.transfer !== "adopted") forgetArgument(index, lesson);
  }
}

/** A heir that is an out-parameter is the call's product. */
function asObject(heir: HandleRole["heir"], { call }: Lesson): HandleRole["heir"] {
  if (typeof heir !== "number") return heir;
  const { kind } = call.params[heir]?.role ?? {};
  if (kind === "handle" || kind === "outStruct") return heir;
  return productOf(call)?.from === heir ? "product" : undefined;
}

/** What the call has freed lends nothing, and cannot be asked why the call failed. */
function forgetArgument(index: number, { call }: Lesson): void {
  const others = (list: number[]): number[] => list.filter((each) => each !== index);
  const without = (value: Value): Value => ("parents" in value ? { ...value, parents: others(value.parents) } : value);
  const isOthers = (lookup: Lookup | undefined): boolean => lookup?.from !== index;
  call.result &&= without(call.result);
  for (const { role } of call.params) if (role.kind === "out") role.value = without(role.value);
  call.pointing &&= {
    ...call.pointing,
    handles: others(call.pointing.handles),
    written: others(call.pointing.written),
  };
  const { failure } = call;
  if (!failure) return;
  const code = isOthers(failure.code) ? failure.code : undefined;
  const messages = failure.messages.filter((each) => isOthers(each) && (code || each.from !== "code"));
  call.failure = { ...failure, code, messages };
}

function correctKept(role: HandleRole, index: number, lesson: Lesson): void {
  const { fate } = factsAbout(lesson, index);
  if (overrideOf(lesson, index).kept !== undefined || role.isSpared) return;
  const { storage, type } = role.class;
  if (role.transfer === "none" && fate === "stored" && needsKeeping(role, index, lesson)) role.transfer = "kept";
  // C's copy of a struct points to what the struct points to.
  const mayBeCopied = storage !== undefined && hasField(type, pointee);
  if (role.transfer === "kept" && fate === "used" && lesson.isTrusted(index) && !mayBeCopied) role.transfer = "none";
}

/** What a call acts on is pointed to by much that it owns, and keeping it for that would put off its release. */
function needsKeeping({ class: owner }: HandleRole, index: number, lesson: Lesson): boolean {
  const { params } = lesson.call;
  const holder = holderOf(index, lesson);
  // What is made depends on its arguments anyway, unless they are plain structs.
  if (holder === undefined || holder === index || (holder === "product" && !owner.valueLike)) return false;
  const isSeen = lesson.verdicts.params[index]?.evidence[0]?.startsWith(SEEN);
  if (owner.storage || isSeen || index !== params.findIndex(({ role }) => role.kind === "handle")) return true;
  const isAlone = params.every(
    ({ role }, at) => at === index || !(isKept(role) || factsAbout(lesson, at).holder !== undefined),
  );
  return typeof holder === "number" && isAlone && factsAbout(lesson, index).freedWithHolder === false;
}
