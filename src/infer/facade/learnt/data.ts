// How long strings, buffers and closures must last, and what may be NULL.

import type { CType } from "../../../c/model.js";
import { pointee, pointsToConst } from "../../../c/types.js";
import { standsForOneNumber } from "../forms/unmeasured.js";
import type { Param, Role } from "../model.js";
import { holderOf } from "./keeping.js";
import { factsAbout, type Lesson, outputFacts, overrideOf, settleParam } from "./lesson.js";

export function correctData(lesson: Lesson): void {
  lesson.call.params.forEach((param, index) => {
    const { fate } = factsAbout(lesson, index);
    if (!fate || !pointee(typeOf(index, lesson))) return;
    const { role } = param;
    const { kept, ownership } = overrideOf(lesson, index);
    if (role.kind === "string" || role.kind === "buffer") {
      if (role.retention === "given") return;
      if (!ownership && isFreedByC(param, index, lesson)) {
        Object.assign(role, { retention: "given", isOptional: true });
        lesson.keepsOtherwise = true;
        settleParam(lesson, index, "kept");
        settleParam(lesson, index, "ownership");
        return;
      }
    }
    if (kept !== undefined) return;
    if (fate === "stored") {
      if (holderOf(index, lesson) !== undefined) setKept(role, true, lesson);
      settleParam(lesson, index, "kept");
    } else if (fate === "used" && role.kind !== "strings" && !isGivenBack(index, lesson)) {
      if (lesson.isTrusted(index) && !comesWithDestructor(lesson)) setKept(role, false, lesson);
      settleParam(lesson, index, "kept");
    }
  });
}

/** Only what C writes and does not keep is moved to a guarded copy, and what it frees is no part of a larger block. */
export function keepInPlace(lesson: Lesson): void {
  const { call } = lesson;
  const canBeMoved = (index: number): boolean => {
    const { fate, writes } = factsAbout(lesson, index);
    const { role } = call.params[index] as Param;
    if (role.kind === "out" || (standsForOneNumber(role, typeOf(index, lesson)) && writes !== "array")) return false;
    const isDoneWith = fate ? fate === "used" : call.guarded?.includes(index) === true;
    return isDoneWith && writes !== "nothing";
  };
  const isGiven = ({ role }: Param): boolean => "retention" in role && role.retention === "given";
  const guarded = call.guardable?.filter(canBeMoved);
  call.guarded = guarded?.length ? guarded : undefined;
  if (call.spans) call.spans = call.spans.filter((start) => !call.params.slice(start, start + 2).some(isGiven));
}

export function allowNull(lesson: Lesson, but: (number | undefined)[]): void {
  lesson.call.params.forEach(({ role }, index) => {
    if (!factsAbout(lesson, index).nullTested || !lesson.verdicts.nullable[index]) return;
    settleParam(lesson, index, "nullable");
    const isFixed = but.includes(index) || "gathered" in role || (role.kind === "handle" && role.byAddress);
    if ("nullable" in role && !isFixed) role.nullable = true;
  });
}

function typeOf(index: number, { call }: Lesson): CType {
  return call.function.type.params[index]?.type as CType;
}

/** A copy leaks on a path that does not free it, and the caller does not see what C writes to it. */
function isFreedByC({ handing }: Param, index: number, lesson: Lesson): boolean {
  const { fate, sometimes, freedWithHolder, writes } = factsAbout(lesson, index);
  if (handing || (fate !== "freed" && !(fate === "stored" && freedWithHolder))) return false;
  return !sometimes || (writes === "nothing" && !pointsToConst(typeOf(index, lesson)));
}

function isGivenBack(index: number, lesson: Lesson): boolean {
  const ofOuts = lesson.call.params.some((_, at) => outputFacts(lesson, at)?.of === index);
  return ofOuts || outputFacts(lesson, "result")?.of === index;
}

function comesWithDestructor({ call }: Lesson): boolean {
  return call.params.some(({ role }) => role.kind === "destructor" || (role.kind === "callback" && role.isDestructor));
}

function setKept(role: Role, isKept: boolean, lesson: Lesson): void {
  if ("retention" in role) role.retention = isKept ? "kept" : "call";
  else if (role.kind === "outStruct" && isKept) role.linked = true;
  // One that removes a listener is found by its address, whatever is done with that.
  else if (role.kind === "plain" || (role.kind === "callback" && !role.listensAs)) role.kept = isKept;
  else return;
  lesson.keepsOtherwise = true;
}
