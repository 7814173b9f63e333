// A container that keeps an item, and leaves a pointer to itself in it. The item is still the caller's, so it may outlast
// the container's object, and must then hold it.

import { SEEN } from "../../../facts/seen.js";
import { backPointersOf } from "../back-pointers.js";
import { factsAbout, type Lesson, overrideOf } from "./lesson.js";

export function holdPointedBack(lesson: Lesson): void {
  const { call, verdicts } = lesson;
  const pairs = call.params.flatMap(({ role }, to) => {
    const { fate, holder: from, freedWithHolder } = factsAbout(lesson, to);
    if (fate !== "stored" || freedWithHolder || typeof from !== "number" || from === to) return [];
    if (role.kind !== "handle" || role.transfer !== "none" || role.byAddress) return [];
    const item = call.params[from]?.role;
    if (item?.kind !== "handle" || item.transfer !== "kept" || item.isSpared || item.byAddress) return [];
    // It puts off a release, which a program that works may count on. So a run that learns by itself does not do it.
    const isTrusted = lesson.isTrusted(to) || verdicts.params[from]?.evidence[0]?.startsWith(SEEN);
    return isTrusted && overrideOf(lesson, to).kept !== false ? [{ from, to }] : [];
  });
  call.backPointers = pairs.length > 0 ? pairs : backPointersOf(call.params, call.keeping, lesson.context);
}
