// Decides whether an argument is still the caller's after the call.

import { amended } from "../../../amended.js";
import type { Fn, HandleInput, Input } from "../../../read/model.js";
import { configuredArgument } from "../config.js";
import { borrowed, consumed, type Finding, type Rule, unknown, weigh } from "../finding.js";
import { withLearntArgument } from "../learnt/arguments.js";
import type { Slot } from "../model.js";
import type { Library } from "../releasers/model.js";
import { withSeenArgument } from "../seen.js";
import { alsoFreed, commented, habituallyTaken } from "./commented.js";
import { annotated, namedTransfer, withDestructor } from "./conventions.js";
import { joinedByAddress, registered, sent } from "./handed-on.js";
import { saidToEnd, turnedIntoResult } from "./may-end.js";
import { maybeAdopted } from "./maybe-adopted.js";
import { destroyed, endedOtherwise } from "./released.js";
import { libraryMemory, oneOfSeveral } from "./several.js";
import { wrapped, wrappedByAnother, wrappedError } from "./wrapped.js";

/** Strongest first. With no finding, an argument is borrowed. */
const RULES: readonly Rule<Input>[] = [
  annotated,
  withDestructor,
  oneOfSeveral,
  destroyed,
  libraryMemory,
  commented,
  alsoFreed,
  namedTransfer,
];

/** What may have become of an object that has a releaser. */
const DOUBTS: readonly Rule<HandleInput>[] = [
  endedOtherwise,
  wrapped,
  wrappedByAnother,
  wrappedError,
  maybeAdopted,
  joinedByAddress,
  registered,
  sent,
  habituallyTaken,
  saidToEnd,
  turnedIntoResult,
];

/** For each function that releases something, the parameter that it releases. */
export type Releasing = Map<Fn, number>;

export function decideArgument(site: Input, library: Library, releasing: Releasing): Slot | undefined {
  const { fn, handle } = site;
  const configured = configuredArgument(site, library);
  if (fn.callee && !configured && !releasing.has(fn))
    return throughMacro(site, (real) => decideArgument(real, library, releasing));
  const finding =
    configured ??
    withSeenArgument(
      site,
      library,
      ofReleaser(site, library, releasing) ?? withLearntArgument(site, library, guess(site, library)),
    );
  if (!finding) return untouched(site);
  const { because, release: _release, allocated: _allocated, ...verdict } = finding;
  return handle || configured || verdict.ownership === "consumed" ? { evidence: [because], ...verdict } : undefined;
}

function guess(site: Input, library: Library): Finding | undefined {
  const found = weigh(RULES, site, library);
  if (found || !site.handle) return found;
  const { release, libc } = library.releasers(site.handle);
  return release.length > 0 || libc ? weigh(DOUBTS, site as HandleInput, library) : undefined;
}

function untouched({ handle }: Input): Slot | undefined {
  return handle && { ownership: "borrowed", evidence: ["nothing suggests that it is taken over"] };
}

function ofReleaser({ fn, at, handle, constant }: Input, library: Library, releasing: Releasing): Finding | undefined {
  const released = releasing.get(fn);
  if (released === at) return consumed("this function releases it");
  if (released === undefined)
    return handle && library.releasers(handle).ref === fn
      ? borrowed("this function adds a reference to it")
      : undefined;
  // `concat_and_free(a, b)`
  return !constant && fn.handles.some((each) => each.at === released && each.handle === handle)
    ? unknown("it may be released along with the other")
    : borrowed("it is the context of a release");
}

/** The verdict on the callee's argument, with positions as the macro has them. */
function throughMacro(site: Input, decide: (real: Input) => Slot | undefined): Slot | undefined {
  const callee = site.fn.callee as Fn;
  const macroIndex = (at: number | undefined) => {
    const arg = site.fn.c.call?.args[at ?? -1];
    return arg && "param" in arg ? arg.param : undefined;
  };
  const slots = callee.inputs.filter(({ at }) => macroIndex(at) === site.at).map(decide);
  const slot = slots.find((each) => each && each.ownership !== "borrowed") ?? slots[0];
  if (!slot) return untouched(site);
  const [adoptedBy, destructor] = [macroIndex(slot.adoptedBy), macroIndex(slot.destructor)];
  if (slot.destructor !== undefined && destructor === undefined) return undefined;
  return amended(slot, { adoptedBy, destructor, evidence: [...slot.evidence, `it is a macro for ${callee.name}`] });
}
