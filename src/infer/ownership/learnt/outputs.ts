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

/** The one that the header suggests if that frees it, or else one that frees it and is named for doing so. */
function chooseReleaser({ freedBy = [] }: OutputFacts, site: Site, library: Library): Finding["release"] {
  const proved = (ending: Ending): Ending => ({ ...ending, because: `${CODE_SHOWS} ${ending.fn.name} frees it` });
  const likely = library.likelyReleaser(site);
  const real = (likely?.fn.callee ?? likely?.fn)?.name;
  if (likely && real && freedBy.includes(real)) return proved(likely);
  // The header's own releaser for the type may do more, by a way that cannot be followed.
  if (likely && site.handle && !isWrong(likely.fn.name, { is: "fresh", freedBy }, site, library)) return undefined;
  for (const name of freedBy) {
    const fn = library.api.named(name);
    const ending = fn?.bound && fn.ending && takerOf(fn, site, "");
    if (ending && callOf(ending, site)) return proved(ending);
  }
  // An object that cannot be looked into is meant for some function of the library, perhaps under another type.
  const isPlain =
    !site.handle ||
    (site.handle.fields && !library.releasers(site.handle).hasEndings && !hasField(site.handle.c, pointee));
  return freedBy.includes(LIBC_FREE.name) && isPlain ? "free" : undefined;
}
