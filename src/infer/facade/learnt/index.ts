// Corrects a façade that was planned from the header alone by what is known of the library's code. Only behaviour
// changes, and forms are added: so no name moves, and every call that worked still does.

import { memoize } from "../../../memoize.js";
import type { OwnershipModel } from "../../ownership/model.js";
import { markCallingBack } from "../calling-back.js";
import type { Context } from "../context.js";
import type { Call, Facade } from "../model.js";
import { holdPointedBack } from "./back-pointers.js";
import { exposeCells } from "./cells.js";
import { allowNull, correctData, keepInPlace } from "./data.js";
import { correctKeeping } from "./keeping.js";
import { type Lesson, lessonOf } from "./lesson.js";
import { correctObjects } from "./objects.js";
import { correctOutputs } from "./outputs.js";
import { correctStatus } from "./statuses.js";

/** `ownership` has the verdicts that facts took part in, and `context` the header's. */
export function applyFacts(facade: Facade, ownership: OwnershipModel, context: Context): void {
  const members = [...facade.classes.flatMap((each) => each.members), ...facade.functions];
  // `this` is never null, but the same call may be a factory too.
  const receivers = new Map<Call, number | undefined>();
  for (const { call, receiver } of members)
    if (receiver === undefined || !receivers.has(call)) receivers.set(call, receiver);
  const corrected = memoize((call: Call) => withFacts(call, ownership, context, receivers.get(call)));
  for (const member of members) member.call = corrected(member.call);
  const calls = [...receivers.keys()];
  if (calls.some((call) => keptClosures(call) !== keptClosures(corrected(call)))) markCallingBack(calls.map(corrected));
  for (const owner of facade.classes) {
    const [now, before] = [ownership, context.ownership].map(({ handles }) => handles.get(owner.type)?.release);
    if (now?.name !== before?.name) owner.release = now;
  }
}

export function withFacts(call: Call, ownership: OwnershipModel, context: Context, receiver?: number): Call {
  const correct = (form: Call, telling?: number): Lesson => {
    const lesson = lessonOf(form, context, ownership);
    correctOutputs(lesson);
    correctObjects(lesson);
    correctData(lesson);
    correctKeeping(lesson);
    holdPointedBack(lesson);
    keepInPlace(lesson);
    // What tells an overload from the others must not become optional.
    allowNull(lesson, [receiver, telling]);
    correctStatus(lesson);
    return lesson;
  };
  const main = correct(call);
  const added = exposeCells(main, call);
  const overloads = added ? [...(call.overloads ?? []), added] : call.overloads;
  if (overloads)
    main.call.overloads = overloads.map((each) => ({ ...each, call: correct(each.call, each.when?.param).call }));
  return main.call;
}

function keptClosures({ params }: Call): number {
  return params.filter(({ role }) => role.kind === "callback" && role.kept).length;
}
