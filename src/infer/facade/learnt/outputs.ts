// Whether results and out-parameters are released. Their types stay the header's, and so does whether NULL throws.

import { pointee } from "../../../c/types.js";
import type { At } from "../../../facts/known.js";
import type { Release } from "../../ownership/model.js";
import { releaseNeeds } from "../context.js";
import type { PointerValue, Value } from "../model.js";
import { type Lesson, outputFacts, overrideOf, settle, settleParam } from "./lesson.js";

export function correctOutputs(lesson: Lesson): void {
  const { call } = lesson;
  if (call.result) call.result = withinBuffer(corrected(call.result, "result", lesson), lesson);
  call.params.forEach(({ role }, index) => {
    if (role.kind === "out" && !role.cell && role.returned) role.value = corrected(role.value, index, lesson);
    const slot = role.kind === "errorOut" ? lesson.changed(index) : undefined;
    if (slot && role.kind === "errorOut") role.release = slot.release;
  });
}

/** A function that fills the caller's buffer and returns it may leave no room for a NUL. */
function withinBuffer(value: Value, lesson: Lesson): Value {
  const { is, of = -1 } = outputFacts(lesson, "result") ?? {};
  const role = lesson.call.params[of]?.role;
  const isOwn = is === "argument" && role?.kind === "buffer" && role.retention !== "given" && !role.orText;
  return isOwn && value.kind === "string" && value.encoding === "utf8" ? { ...value, inBuffer: of } : value;
}

function corrected(value: Value, at: At, lesson: Lesson): Value {
  const slot = lesson.changed(at);
  if (!("nullable" in value)) {
    const isMemory = slot?.release && value.kind === "plain" && pointee(value.type);
    if (!isMemory || !slot.release) return value;
    return { kind: "memory", nullable: true, release: slot.release, parents: ownersOf(slot.release, [], lesson) };
  }
  if (slot?.release) return released(value, slot.release, slot.copyOf, lesson);
  if (slot && value.release) return unreleased(value, at, slot.ownership === "unknown", lesson);
  if (value.release) return confirmed(value, at, lesson);
  return withLender(slot ? { ...value, unknown: slot.ownership === "unknown" } : value, at, lesson);
}

function released(value: PointerValue, release: Release, copyOf: number | undefined, lesson: Lesson): Value {
  // What is borrowed from such an array would outlast it.
  if (value.kind === "handles" || lesson.call.list) return value;
  if (value.release || !("parents" in value)) return { ...value, release, unknown: false };
  lesson.keepsOtherwise = true;
  settle(lesson, ({ result }) => result?.borrowedFrom !== undefined);
  const parents = ownersOf(release, value.parents, lesson);
  if (value.kind === "memory") return { ...value, release, parents, unknown: false };
  const { independent } = value.class;
  const needed = parents.filter((index) => releaseNeeds(release, index) || (index !== copyOf && !independent));
  const inherits = copyOf !== undefined && parents.includes(copyOf) && !independent;
  return { ...value, release, unknown: false, parents: needed, ...(inherits && { copyOf }) };
}

/** The arguments that something new depends on. `lenders` has the objects that are passed as raw pointers too. */
function ownersOf(release: Release, lenders: number[], { call }: Lesson): number[] {
  return call.params.flatMap(({ role }, index) => {
    if (role.kind !== "handle") return lenders.includes(index) ? index : [];
    const isGone = call.ownership.params[index]?.ownership === "consumed";
    return isGone || (role.class.valueLike && !releaseNeeds(release, index)) ? [] : index;
  });
}

function unreleased(value: PointerValue, at: At, isUnknown: boolean, lesson: Lesson): Value {
  const { release: _, ...rest } = value;
  if (rest.kind !== "handle" && rest.kind !== "memory") return { ...rest, unknown: isUnknown };
  const original = rest.kind === "handle" ? (rest.copyOf ?? []) : [];
  const isStatic = !isUnknown && outputFacts(lesson, at)?.is === "static";
  const parents = isStatic ? [] : rest.parents.concat(original);
  const spared = { ...rest, parents, copyOf: undefined, unknown: isUnknown, isProduct: true };
  return isUnknown ? spared : withLender(spared, at, lesson);
}

/** An object behind a `void *` has no verdict of its own, so only names have said that it is the caller's. */
function confirmed(value: PointerValue, at: At, lesson: Lesson): Value {
  const { call, context, verdicts } = lesson;
  const slot = at === "result" ? verdicts.result : verdicts.params[at];
  const override = at === "result" ? context.overrides.function(call.function).result : overrideOf(lesson, at);
  const facts = outputFacts(lesson, at);
  if (!facts || override?.ownership || override?.release) return value;
  const isLent = slot?.ownership !== "owned" && (facts.is === "static" || facts.is === "part");
  if (isLent || facts.freedBy?.includes(value.release?.name as string)) {
    if (at === "result") settle(lesson, ({ result }) => result?.release !== undefined);
    else settleParam(lesson, at, "release");
  }
  return isLent ? unreleased(value, at, false, lesson) : value;
}

/** A borrowed handle lasts no longer than the argument that it lies in. */
function withLender(value: PointerValue, at: At, lesson: Lesson): Value {
  const { call, context } = lesson;
  const of = outputFacts(lesson, at)?.of;
  if (of === undefined || !("parents" in value) || call.params[of]?.role.kind !== "handle") return value;
  const override = at === "result" ? context.overrides.function(call.function).result : overrideOf(lesson, at);
  if (override?.borrowedFrom || call.ownership.params[of]?.ownership === "consumed") return value;
  if (at === "result") settle(lesson, ({ result }) => result?.borrowedFrom !== undefined);
  return value.parents.includes(of) ? value : { ...value, parents: [of, ...value.parents] };
}
