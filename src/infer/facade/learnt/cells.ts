// Hidden cells and structs that C reads, keeps or writes past. The form that hides one stays, since its guard makes it
// safe. It is deprecated, and the caller gets a form that takes the parameter.

import { isVisible } from "../call.js";
import type { Draft, DraftParam } from "../context.js";
import { boundsOf } from "../forms/bounds.js";
import { guessAtRoom } from "../forms/extents.js";
import { asNumbers, asObject } from "../forms/handover.js";
import type { Call, Overload, Role, Value } from "../model.js";
import { draftFrom, factsAbout, type Lesson, overrideOf, settleParam } from "./lesson.js";

interface Exposure {
  index: number;
  role(param: DraftParam, draft: Draft): Role;
  /** What C does to it, as a verb and its object. */
  deed: string;
}

/** Gives the form to add, as the header alone would have it. */
export function exposeCells(lesson: Lesson, plain: Call): Overload | undefined {
  const { call, context } = lesson;
  const exposures = call.params.flatMap((_, index) => exposureOf(index, lesson) ?? []);
  const last = exposures.at(-1);
  if (!last || call.function.type.variadic || call.list || call.gathers) return undefined;
  for (const { index } of exposures) settleParam(lesson, index, "direction");
  const names = exposures.map(({ index }) => `\`${call.params[index]?.name}\``);
  const deeds = exposures.map(({ deed }, at) => `${deed} ${names[at]}`);

  const hiding = draftFrom(plain, context);
  const params = plain.params.map((param, index) => {
    const role = exposures.find((each) => each.index === index)?.role(hiding.params[index] as DraftParam, hiding);
    return role ? { ...param, role } : param;
  });
  const isGiven = (index: number): boolean => params[index]?.role.kind !== plain.params[index]?.role.kind;
  const failure = plain.failure && { ...plain.failure, outputs: plain.failure.outputs?.filter((at) => !isGiven(at)) };
  const pointing = plain.pointing && {
    ...plain.pointing,
    given: plain.pointing.given.filter((at) => at === "result" || !isGiven(at)),
  };
  const form: Call = { ...plain, params, failure, pointing, guesses: [], overloads: undefined };
  const bounds = boundsOf(draftFrom(form, context), hiding).filter(({ of }) => isGiven(of));
  form.bounds = [...(plain.bounds ?? []), ...bounds];
  if (
    form.keeping?.owner === "product" &&
    exposures.some(({ index }) => plain.params[index]?.role.kind === "outStruct")
  )
    form.keeping = { owner: "process", replacedBy: undefined };

  const role = params[last.index]?.role as Role;
  const is =
    role.kind === "out" ? "number" : role.kind === "buffer" ? "view" : role.kind === "handle" ? "object" : "list";
  const rival = plain.overloads?.find(
    ({ call: other, when }) => visibleCount(other) === visibleCount(form) && (!when || when.is === is),
  );
  const isOffered = !rival || exposures.every(({ index }) => isVisible(rival.call.params[index]?.role as Role));
  if (isOffered) call.deprecated = `C ${deeds.join(", and ")}, so give ${names.join(", ")} yourself.`;
  if (isOffered) noteUnmeasured(rival?.call ?? form, exposures, lesson);
  return rival ? undefined : { call: form, when: { param: last.index, is }, note: `You give ${names.join(", ")}.` };
}

/** Where C writes an array and nothing tells how long, the caller's cannot be checked. */
function noteUnmeasured(form: Call, exposures: Exposure[], lesson: Lesson): void {
  const draft = draftFrom(form, lesson.context);
  for (const { index } of exposures) {
    const isMeasured =
      form.bounds?.some(({ of }) => of === index) ||
      form.params.some(({ role }) => role.kind === "length" && role.of.includes(index));
    const isArray = factsAbout(lesson, index).writes === "array" && form.params[index]?.role.kind === "buffer";
    if (isArray && !isMeasured) guessAtRoom(draft, draft.params[index] as DraftParam, { direction: "in" });
  }
  lesson.call.guesses = [...lesson.call.guesses, ...draft.guesses];
}

function visibleCount({ params }: Call): number {
  return params.filter(({ role }) => isVisible(role)).length;
}

function exposureOf(index: number, lesson: Lesson): Exposure | undefined {
  const role = lesson.call.params[index]?.role;
  if (role?.kind !== "outStruct" && !(role?.kind === "out" && role.cell && role.returned)) return undefined;
  const { direction, length, as, kept } = overrideOf(lesson, index);
  if (direction || as || length !== undefined || isNeeded(index, lesson.call)) return undefined;
  const { fate, readFirst, writes } = factsAbout(lesson, index);
  const exposure = (deed: string, given: Exposure["role"]): Exposure => ({ index, deed, role: given });
  if (role.kind === "outStruct") {
    if (role.setUp || lesson.call.ownership.initializes?.param === index) return undefined;
    if (writes === "array" && role.class.valueLike)
      return exposure("writes an array to", () => ({
        kind: "structs",
        class: role.class,
        nullable: false,
        writable: true,
      }));
    if (readFirst) return exposure("reads", (param, draft) => asObject(param, draft, role));
    if (readFirst === false) settleParam(lesson, index, "direction");
    return undefined;
  }
  const isStored = fate === "stored" && kept === undefined;
  // One that is passed in as a number has its place, and cannot be given a second.
  if (role.initial && !isStored && writes !== "array") {
    if (writes === "one") settleParam(lesson, index, "direction");
    return undefined;
  }
  if (writes === "array") return exposure("writes an array to", (param, draft) => asNumbers(param, draft, isStored));
  if (isStored) return exposure("keeps the address of", (param, draft) => asNumbers(param, draft, true, 1));
  if (readFirst || (writes === "nothing" && readFirst !== false))
    return exposure("reads", () => ({ ...role, initial: true }));
  if (writes === "one") settleParam(lesson, index, "direction");
  return undefined;
}

/** Whether the call reads it for a length or for the cause of a failure. */
function isNeeded(index: number, { result, params, failure }: Call): boolean {
  const measures = (value: Value | undefined): boolean =>
    value !== undefined && "length" in value && value.length?.from === "param" && value.length.index === index;
  const lookups = failure ? [failure.code, ...failure.messages] : [];
  return (
    measures(result) ||
    params.some(({ role }) => role.kind === "out" && measures(role.value)) ||
    lookups.some((each) => each?.from === index)
  );
}
