import type { CFunction } from "../../c/model.js";
import { pointee } from "../../c/types.js";
import type { OwnershipModel, Slot } from "../ownership/model.js";
import type { Call } from "./model.js";

/** Leaves out the functions that `dispose()` stands for. */
export function withoutReleasers(functions: CFunction[], ownership: OwnershipModel): CFunction[] {
  const releasers = new Set([...ownership.handles.values()].flatMap((handle) => handle.releasers));
  // Those of strings and buffers too, unless they give something back as well.
  const note = (slot: Slot | undefined): void => {
    const release = slot?.release?.function;
    if (release && !pointee(release.type.result)) releasers.add(release);
  };
  for (const { result, params } of ownership.functions.values()) {
    note(result);
    params.forEach(note);
  }
  for (const { lateReleasers } of ownership.handles.values())
    for (const fn of lateReleasers ?? []) releasers.delete(fn);
  return functions.filter((fn) => !releasers.has(fn) && !(fn.call && releasers.has(fn.call.callee)));
}

/** The call and its overloads. */
export function formsOf(call: Call): Call[] {
  return [call, ...(call.overloads ?? []).map((each) => each.call)];
}
