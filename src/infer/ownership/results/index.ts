// Who owns each result and out-parameter, by the strongest rule that has something to say.

import type { HandleSite, Site } from "../../../read/model.js";
import { reinitializes } from "../../../read/signature/idioms.js";
import { calleeParam } from "../../../read/signature/nullability.js";
import { type Finding, owned, type Rule, weigh } from "../finding.js";
import type { Library } from "../releasers/model.js";
import { allocator, freshMemory } from "./allocator.js";
import {
  commented,
  commentedInGroup,
  isWarnedInList,
  namedByReleaser,
  saidToBeShortLived,
  shortLived,
} from "./commented.js";
import { constness, errorOut, numbered, releaserResult, remainder } from "./conventions.js";
import { habitualHandle, habitualText } from "./documented-habit.js";
import { handleShape } from "./handle-shape.js";
import { inPlace } from "./in-place.js";
import { describedAsNew, namedHandle } from "./named-handle.js";
import { computedText, existingText, namedText } from "./text.js";
import { writableText } from "./writable-text.js";

/** Strongest first. The last always has a finding. */
const OF_HANDLES: readonly Rule<HandleSite>[] = [
  releaserResult,
  commented,
  namedByReleaser,
  constness,
  freshMemory,
  errorOut,
  numbered,
  namedHandle,
  remainder,
  describedAsNew,
  commentedInGroup,
  shortLived,
  habitualHandle,
  handleShape,
];

const OF_MEMORY: readonly Rule[] = [
  commented,
  namedByReleaser,
  constness,
  freshMemory,
  inPlace,
  errorOut,
  numbered,
  remainder,
  commentedInGroup,
  allocator,
  shortLived,
  namedText,
  existingText,
  computedText,
  habitualText,
  writableText,
];

/** From comments, names and the shape of the API. */
export function guessOutput(site: Site, library: Library): Finding {
  if (site.handle && reinitializes(site.fn) && library.releasers(site.handle).isLate)
    return owned("it allocates one when it is given NULL");
  if (!site.handle) return weigh(OF_MEMORY, site, library) as Finding;
  const finding = weigh(OF_HANDLES, site as HandleSite, library) as Finding;
  return finding.ownership === "owned" && wasLent(site as HandleSite, library)
    ? { ...finding, wasLent: true }
    : finding;
}

/** Version 0.1.0 took these remarks for a loan, unless a stronger rule had spoken. */
function wasLent(site: HandleSite, library: Library): boolean {
  const isUndecidedBefore = (rule: Rule<HandleSite>): boolean =>
    !weigh(OF_HANDLES.slice(0, OF_HANDLES.indexOf(rule)), site, library);
  return (
    (saidToBeShortLived(site).length > 0 && isUndecidedBefore(shortLived)) ||
    (isWarnedInList(site) && isUndecidedBefore(namedByReleaser))
  );
}

/** The same output of the function that a macro calls. */
export function behindMacro(site: Site): Site {
  const at = site.param ? calleeParam(site.param)?.index : site.at;
  return site.fn.callee?.outputs.find((each) => each.at === at && each.handle === site.handle) ?? site;
}
