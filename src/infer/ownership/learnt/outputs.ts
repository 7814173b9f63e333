// Corrects what the header says of an output by what the library's code does.

import type { OutputFacts } from "../../../facts/model.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Site } from "../../../read/model.js";
import { borrowed, type Finding, owned, unknown } from "../finding.js";
import type { Release } from "../model.js";
import { LIBC_FREE } from "../releasers/call.js";
import type { Library } from "../releasers/model.js";
import { findRelease } from "../results/slot.js";
import { CODE_SHOWS, nameAt } from "./evidence.js";
import { chooseReleaser, isWrongReleaser } from "./releaser.js";

/** Until `learn` has accepted the facts, they only ever release less. */
export function withLearntOutput(site: Site, library: Library, header: Finding): Finding {
  const { facts } = library;
  const all = facts.isEmpty ? undefined : facts.of(site.fn.c);
  const learnt = site.at === "result" ? all?.result : all?.params?.[site.at]?.out;
  if (!learnt) return header;
  const isAccepted = facts.isAccepted(site.fn.c, site.at);
  const [release] = header.ownership === "owned" ? findRelease(header, site, library) : [];
  if (learnt.is !== "fresh" && learnt.is !== "reference") {
    // What is taken out of its container is the caller's again, and a count may be kept in a way that is not seen.
    const isRef = site.handle && library.releasers(site.handle).ref === site.fn;
    if (learnt.is === "argument" && (isRef || site.fn.action.words.has(lex.DETACH))) return header;
    return release || isAccepted ? borrowed(describe(learnt, site)) : header;
  }
  if (release && isKeptText(learnt, site, release)) return unknown(`${CODE_SHOWS} the library keeps a pointer to it`);
  if (release && !isWrongReleaser(release.name, learnt, site, library)) return header;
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

/** `const` says that the caller is not to free it, be it new or not. */
function mayPromote({ alsoStored }: OutputFacts, { handle, constant }: Site, library: Library): boolean {
  return alsoStored !== true && !constant && !(handle && library.releasers(handle).floating);
}

/** Plain text cannot unlink itself when it is freed, as an object can. */
function isKeptText({ alsoStored, freedBy }: OutputFacts, site: Site, { unexported }: Release): boolean {
  return alsoStored === true && site.kind === "text" && (unexported || freedBy?.includes(LIBC_FREE.name)) === true;
}
