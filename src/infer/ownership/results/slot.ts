// A finding becomes a verdict. What cannot be released is unknown, however sure it is that the caller owns it.

import { spellType } from "../../../c/spell.js";
import { resolve } from "../../../c/types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Site } from "../../../read/model.js";
import { mayGiveNull } from "../../../read/signature/nullability.js";
import { isErrorOut } from "../../../read/signature/site.js";
import { withArticle } from "../../../text/article.js";
import { overrideOf, refuse } from "../config.js";
import type { Finding } from "../finding.js";
import type { Release, Slot } from "../model.js";
import { callOf, LIBC_FREE } from "../releasers/call.js";
import type { Library } from "../releasers/model.js";
import { behindMacro } from "./index.js";

export function outputSlot(site: Site, finding: Finding, library: Library): Slot {
  const real = behindMacro(site);
  const override = overrideOf(site, library);
  let slot: Slot = { ownership: finding.ownership, evidence: [finding.because] };
  if (finding.ownership === "owned") {
    const [release, because] = findRelease(finding, site, library);
    if (!release && override.ownership === "owned")
      refuse(
        site,
        `it is owned, but ${because}`,
        'Add `release` with the function that frees it; "free" is the C library\'s.',
      );
    slot = release
      ? { ownership: "owned", release, evidence: [finding.because, because] }
      : { ownership: "unknown", evidence: [`${finding.because}, but ${because}`] };
  }
  if (real !== site) slot.evidence.push(`it is a macro for ${real.fn.name}`);
  const likelyRelease = slot.ownership === "unknown" ? library.likelyReleaser(real)?.fn.name : undefined;
  const copyOf = slot.release && originalOf(site, library);
  const nullable = override.nullable ?? mayGiveNull(site);
  if (site.param) slot.out = true;
  if (isErrorOut(site)) slot.error = true;
  if (likelyRelease) slot.likelyRelease = likelyRelease;
  if (copyOf !== undefined) slot.copyOf = copyOf;
  if (nullable !== undefined) slot.nullable = nullable;
  return slot;
}

export function findRelease(finding: Finding, site: Site, library: Library): [Release | undefined, because: string] {
  const { handle } = site;
  const ofType = handle && library.releasers(handle);
  const byClass = handle && library.overrides.class(handle.c).release && !overrideOf(site, library).release;
  const named = byClass ? undefined : finding.release;
  if (named === "free" || (!named && ofType?.libc)) return [LIBC_FREE, "the C library's free releases it"];
  const ending = named && "subject" in named ? named : library.likelyReleaser(behindMacro(site));
  if (!ending) {
    if (named && "missing" in named) return [undefined, `${named.missing} is not a function of these headers`];
    if (finding.allocated && isFromLibc(site, library)) return [LIBC_FREE, "the library has no free of its own"];
    return [undefined, ofType?.doubts[0] ?? `no function releases ${withArticle(spellType(site.type))}`];
  }
  const { name, bound, c } = ending.fn;
  if (!bound)
    return [undefined, `${name} is ${c.linkage === "inline" ? "static inline and needs --shim" : "not bound"}`];
  const release = callOf(ending, site);
  return [release, release ? ending.because : `${name} needs an argument that is not at hand`];
}

function isFromLibc({ fn, kind, handle }: Site, { memory, hasObjectSystem }: Library): boolean {
  if (handle || kind === "list" || memory.any || (memory.foreign && hasObjectSystem)) return false;
  return !fn.params.some(({ words, type }) => words.has(lex.ALLOCATOR) && resolve(type).kind === "record");
}

function originalOf({ fn, handle }: Site, library: Library): number | undefined {
  const original = fn.handles.find((each) => each.handle === handle);
  if (!original) return undefined;
  const { ref } = library.releasers(original.handle);
  const { making } = fn.action;
  const derives = ref && !making && library.shape(original.handle).immutable;
  return lex.COPY.has(making) || ref === (fn.callee ?? fn) || derives ? original.at : undefined;
}
