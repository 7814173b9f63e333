// Corrects what the header says of an output by what the library's code does.

import { pointee } from "../../../c/types.js";
import type { OutputFacts } from "../../../facts/model.js";
import { hasField } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Ending, Site } from "../../../read/model.js";
import { borrowed, type Finding, owned, unknown } from "../finding.js";
import { callOf, LIBC_FREE, takerOf } from "../releasers/call.js";
import type { Library } from "../releasers/model.js";
import { findRelease } from "../results/slot.js";
import { CODE_SHOWS, nameAt } from "./evidence.js";

/** Until `learn` has accepted the facts, they only ever release less. */
export function withLearntOutput(site: Site, library: Library, header: Finding): Finding {
  const { facts } = library;
  const all = facts.isEmpty ? undefined : facts.of(site.fn.c);
  const learnt = site.at === "result" ? all?.result : all?.params?.[site.at]?.out;
  if (!learnt) return header;
  const isAccepted = facts.isAccepted(site.fn.c, site.at);
  const [release] = header.ownership === "owned" ? findRelease(header, site, library) : [];
  if (learnt.is !== "fresh" && learnt.is !== "reference") {
    // What is taken out of its container is the caller's again.
    if (learnt.is === "argument" && site.fn.action.words.has(lex.DETACH)) return header;
    return release || isAccepted ? borrowed(describe(learnt, site)) : header;
  }
  if (release && !isWrong(release.name, learnt, site, library)) return header;
  const better = isAccepted && mayPromote(learnt, site, library) && chooseReleaser(learnt, site, library);
  if (better) return owned(describe(learnt, site), { release: better });
  return release ? unknown(`${CODE_SHOWS} ${release.name} does not free it`) : header;
}

function describe({ is, of }: OutputFacts, { fn }: Site): string {
  const what = {
    fresh: "newly allocated",
    reference: "a new reference",
    static: "the library's own",
    part: `a part of ${nameAt(fn, of)}`,
    argument: `${nameAt(fn, of)} itself`,
  };
  return `${CODE_SHOWS} it is ${what[is]}`;
}

/** It takes another function that does free it, and the sure knowledge that this one does not. */
function isWrong(name: string, { freedBy = [] }: OutputFacts, site: Site, { api, facts }: Library): boolean {
  if (freedBy.includes(name) || freedBy.every((each) => each === LIBC_FREE.name)) return false;
  if (name === LIBC_FREE.name) return true;
  const fn = api.named(name);
  const at = fn && takerOf(fn, site, "")?.subject.at;
  const ofSubject = fn && typeof at === "number" ? facts.of(fn.c)?.params?.[at] : undefined;
  return ofSubject?.fate === "used" && !ofSubject.freesTarget;
}

function mayPromote({ alsoStored }: OutputFacts, { handle }: Site, library: Library): boolean {
  return alsoStored !== true && !(handle && library.releasers(handle).floating);
}

function chooseReleaser({ freedBy = [] }: OutputFacts, site: Site, library: Library): Finding["release"] {
  const proved = (ending: Ending): Ending => ({ ...ending, because: `${CODE_SHOWS} ${ending.fn.name} frees it` });
  const likely = library.likelyReleaser(site);
  if (likely && freedBy.includes((likely.fn.callee ?? likely.fn).name)) return proved(likely);
  // The header's own releaser may free it by a way that cannot be followed.
  if (likely && isOpaque(likely, library) && (site.handle || freedBy.length === 0)) return likely;
  const isFromLibc = freedBy.includes(LIBC_FREE.name);
  if (isFromLibc && !site.handle && !site.untyped) return "free";
  const named = freedBy.flatMap((name) => {
    const fn = library.api.named(name);
    const ending = fn?.bound && fn.ending && takerOf(fn, site, "");
    return ending && callOf(ending, site) ? ending : [];
  });
  // Of several that take the same pointer, each is for what its own family makes.
  const [best, other] = named.filter(({ subject }) => subject.handle === site.handle);
  if (best && (!other || (site.handle && !likely && library.releasers(site.handle).release.length === 0)))
    return proved(best);
  // An object that cannot be looked into is meant for some function of the library, perhaps under another type.
  const isPlain = site.handle
    ? site.handle.fields && !library.releasers(site.handle).hasEndings && !hasField(site.handle.c, pointee)
    : true;
  return isFromLibc && isPlain && freedBy.length === 1 ? "free" : undefined;
}

function isOpaque({ fn, subject }: Ending, { facts }: Library): boolean {
  const known = facts.of(fn.c);
  return known !== undefined && known.params?.[subject.at as number]?.fate === undefined;
}
