// Decides who owns a result or out-parameter, and what releases it.
import { spellType } from "../../../c/spell.js";
import { resolve } from "../../../c/types.js";
import { InputError, inConfig } from "../../../diagnostics.js";
import { configPath, configuredOutput, overrideOf } from "../config.js";
import { type Finding, type Rule, weigh } from "../finding.js";
import type { Library } from "../library.js";
import type { Release, Slot } from "../model.js";
import { isErrorOut } from "../out-parameters.js";
import { callOf, LIBC_FREE } from "../releasers/call.js";
import { likelyReleaser } from "../releasers/choose.js";
import type { Site } from "../site.js";
import { COPY } from "../vocabulary.js";
import { allocator } from "./allocator.js";
import { annotated } from "./annotated.js";
import { commented, commentedInGroup, namedByReleaser, shortLived } from "./commented.js";
import { constness } from "./constness.js";
import { describedAsNew } from "./described-as-new.js";
import { habitualHandle, habitualText } from "./documented-habit.js";
import { doubtAbout } from "./doubts/index.js";
import { errorOut } from "./error-out.js";
import { freshMemory } from "./fresh-memory.js";
import { handleShape } from "./handle-shape.js";
import { inPlace } from "./in-place.js";
import { namedHandle } from "./named-handle.js";
import { releaserResult, remainder } from "./remainder.js";
import { computedText, existingText, namedText } from "./text.js";
import { writableText } from "./writable-text.js";

/** Strongest first, after the config and annotations. `handleShape` has a finding for every handle, and `writableText` for all else. */
const RULES: readonly Rule[] = [
  releaserResult,
  commented,
  namedByReleaser,
  constness,
  freshMemory,
  inPlace,
  errorOut,
  namedHandle,
  remainder,
  describedAsNew,
  commentedInGroup,
  allocator,
  shortLived,
  namedText,
  habitualHandle,
  handleShape,
  existingText,
  computedText,
  habitualText,
  writableText,
];

export function decideOutput(site: Site, library: Library): Slot {
  const real = behindMacro(site, library);
  const finding =
    configuredOutput(site, library) ??
    configuredOutput(real, library) ??
    annotated(real, library) ??
    infer(real, library);
  const slot: Slot =
    finding.ownership === "owned"
      ? withRelease(finding, site, real, library)
      : { ownership: finding.ownership, evidence: [finding.because] };
  if (real !== site) slot.evidence.push(`it is a macro for ${real.fn.name}`);
  const likelyRelease = slot.ownership === "unknown" ? likelyReleaser(real, library)?.subject.fn.name : undefined;
  const copyOf = slot.ownership === "owned" ? originalOf(site, library) : undefined;
  if (site.at !== "result") slot.out = true;
  if (isErrorOut(site)) slot.error = true;
  if (likelyRelease) slot.likelyRelease = likelyRelease;
  if (copyOf !== undefined) slot.copyOf = copyOf;
  return slot;
}

function infer(site: Site, library: Library): Finding {
  const finding = weigh(RULES, site, library) as Finding;
  return (finding.ownership === "owned" && doubtAbout(site, library)) || finding;
}

/** The same output of the function that a macro calls. */
function behindMacro(site: Site, { api }: Library): Site {
  const { call } = site.fn;
  if (!call) return site;
  const at = site.at === "result" ? site.at : call.args.findIndex((arg) => "param" in arg && arg.param === site.at);
  return api.signature(call.callee).outputs.find((each) => each.at === at && each.handle === site.handle) ?? site;
}

/** What cannot be released is unknown, however sure it is that the caller owns it. */
function withRelease(finding: Finding, site: Site, real: Site, library: Library): Slot {
  const found = findRelease(finding, site, real, library);
  if ("release" in found)
    return { ownership: "owned", release: found.release, evidence: [finding.because, found.because] };
  if (overrideOf(site, library).ownership === "owned") {
    throw new InputError({
      ...inConfig(configPath(site), `it is owned, but ${found.because}`),
      hint: 'Add `release` with the function that frees it; "free" is the C library\'s.',
      place: site.fn.place,
    });
  }
  return { ownership: "unknown", evidence: [`${finding.because}, but ${found.because}`] };
}

function findRelease(
  finding: Finding,
  site: Site,
  real: Site,
  library: Library,
): { release: Release; because: string } | { because: string } {
  const { api, memory } = library;
  const ofType = site.handle && library.releasers(site.handle);
  const byClass = site.handle && library.overrides.class(site.handle).release && !overrideOf(site, library).release;
  const named = byClass ? undefined : finding.release;
  if (named === "free" || (!named && ofType?.libc))
    return { release: LIBC_FREE, because: "the C library's free releases it" };
  const likely = likelyReleaser(real, library);
  if (named && "missing" in named && !likely) return { because: `${named.missing} is not a function of these headers` };
  const ending = named && "subject" in named ? named : likely;
  if (!ending) {
    if (
      finding.allocated &&
      !isGivenAllocator(site) &&
      site.kind !== "list" &&
      !site.handle &&
      !memory.any &&
      !(memory.foreign && library.hasObjectSystem)
    ) {
      return { release: LIBC_FREE, because: "the library has no free of its own" };
    }
    return { because: ofType?.doubts[0] ?? `no function releases a ${spellType(site.type)}` };
  }
  const { fn } = ending.subject;
  if (!api.bound.has(fn))
    return { because: `${fn.name} is ${fn.linkage === "inline" ? "static inline and needs --shim" : "not bound"}` };
  const release = callOf(ending, site, api);
  return release
    ? { release, because: ending.because }
    : { because: `${fn.name} needs an argument that is not at hand` };
}

function isGivenAllocator({ fn }: Site): boolean {
  return fn.type.params.some(({ name = "", type }) => /allocator/i.test(name) && resolve(type).kind === "record");
}

function originalOf(site: Site, library: Library): number | undefined {
  const { fn, handle } = site;
  if (!handle) return undefined;
  const copies = COPY.has(library.action(fn).making ?? "") || library.releasers(handle).ref === (fn.call?.callee ?? fn);
  const derives = library.shape.of(handle).immutable && library.releasers(handle).ref && !library.action(fn).making;
  return copies || derives
    ? (library.api.signature(fn).handles.find((each) => each.handle === handle)?.at as number | undefined)
    : undefined;
}
