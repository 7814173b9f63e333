// Decides whether an argument is still the caller's after the call.
import type { CFunction } from "../../../c/model.js";
import { configuredArgument } from "../config.js";
import { borrowed, consumed, type Finding, type Rule, unknown, weigh } from "../finding.js";
import type { Library } from "../library.js";
import type { Slot } from "../model.js";
import type { Site } from "../site.js";
import { annotated } from "./annotated.js";
import { commented } from "./commented.js";
import { endedOtherwise } from "./ended-otherwise.js";
import { habituallyTaken } from "./habitually-taken.js";
import { joinedByAddress, registered, sent } from "./handed-on.js";
import { maybeAdopted } from "./maybe-adopted.js";
import { namedTransfer } from "./named-transfer.js";
import { destroyed } from "./released.js";
import { withDestructor } from "./with-destructor.js";
import { wrapped, wrappedByAnother, wrappedError } from "./wrapped.js";

/** Strongest first. With no finding, an argument is borrowed. */
const RULES: readonly Rule[] = [
  annotated,
  withDestructor,
  destroyed,
  commented,
  namedTransfer,
  endedOtherwise,
  wrapped,
  wrappedByAnother,
  wrappedError,
  maybeAdopted,
  joinedByAddress,
  registered,
  sent,
  habituallyTaken,
];

/** For each function that releases something, the parameter that it releases. */
export type Releasing = Map<CFunction, number>;

export function decideArgument(site: Site, library: Library, releasing: Releasing): Slot | undefined {
  const { call } = site.fn;
  const configured = configuredArgument(site, library);
  if (call && !configured && !releasing.has(site.fn)) return throughMacro(site, library, releasing);
  const released = ofReleaser(site, library, releasing);
  const finding = configured ?? released ?? weigh(RULES, site, library);
  if (!finding) return untouched(site);
  const { because, release: _release, allocated: _allocated, ...verdict } = finding;
  return site.handle || configured || verdict.ownership === "consumed"
    ? { ...verdict, evidence: [because] }
    : undefined;
}

function untouched({ handle }: Site): Slot | undefined {
  return handle && { ownership: "borrowed", evidence: ["nothing suggests that it is taken over"] };
}

function ofReleaser({ fn, at, handle, constant }: Site, library: Library, releasing: Releasing): Finding | undefined {
  const released = releasing.get(fn);
  if (released === at) return consumed("this function releases it");
  if (released !== undefined) {
    // `concat_and_free(a, b)`
    const isAlike =
      handle && library.api.signature(fn).handles.some((each) => each.at === released && each.handle === handle);
    return isAlike && !constant
      ? unknown("it may be released along with the other")
      : borrowed("it is the context of a release");
  }
  return handle && library.releasers(handle).ref === fn ? borrowed("this function adds a reference to it") : undefined;
}

/** The verdict on the callee's argument, with positions as the macro has them. */
function throughMacro(site: Site, library: Library, releasing: Releasing): Slot | undefined {
  const { callee, args } = site.fn.call as NonNullable<CFunction["call"]>;
  const macroIndex = (at: number | undefined) => {
    const arg = args[at ?? -1];
    return arg && "param" in arg ? arg.param : undefined;
  };
  const slots = library.api
    .signature(callee)
    .inputs.filter(({ at }) => macroIndex(at as number) === site.at)
    .map((real) => decideArgument(real, library, releasing));
  const slot = slots.find((each) => each && each.ownership !== "borrowed") ?? slots[0];
  if (!slot) return untouched(site);
  const [adoptedBy, destructor] = [macroIndex(slot.adoptedBy), macroIndex(slot.destructor)];
  if (slot.destructor !== undefined && destructor === undefined) return undefined;
  return { ...slot, adoptedBy, destructor, evidence: [...slot.evidence, `it is a macro for ${callee.name}`] };
}
