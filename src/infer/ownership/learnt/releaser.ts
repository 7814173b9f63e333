// Which of the functions that free an output is the one to release it with. Several may, each for its own family.

import { pointee } from "../../../c/types.js";
import type { OutputFacts, ParamFacts } from "../../../facts/model.js";
import { hasField } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Ending, Site } from "../../../read/model.js";
import { spellingOf } from "../../../read/signature/site.js";
import type { Finding } from "../finding.js";
import { callOf, LIBC_FREE, takerOf } from "../releasers/call.js";
import type { Library } from "../releasers/model.js";
import { CODE_SHOWS } from "./evidence.js";

/** It takes another function that does free it, and the sure knowledge that this one does not. */
export function isWrongReleaser(name: string, { freedBy = [] }: OutputFacts, site: Site, library: Library): boolean {
  if (freedBy.includes(name) || freedBy.every((each) => each === LIBC_FREE.name)) return false;
  if (name === LIBC_FREE.name) return true;
  const fn = library.api.named(name);
  const ending = fn && takerOf(fn, site, "");
  const ofSubject = ending && factsOfSubject(ending, library);
  return ofSubject?.fate === "used" && !ofSubject.freesTarget;
}

function factsOfSubject({ fn, subject }: Ending, { facts }: Library): ParamFacts | undefined {
  const known = facts.of(fn.c);
  return known && (known.params?.[subject.at as number] ?? {});
}

export function chooseReleaser(learnt: OutputFacts, site: Site, library: Library): Finding["release"] {
  const { freedBy = [] } = learnt;
  const named = freedBy.flatMap((name) => {
    const fn = library.api.named(name);
    return (fn?.bound && fn.ending && takerOf(fn, site, `${CODE_SHOWS} ${name} frees it`)) || [];
  });
  const chosen = site.handle ? ofHandle(learnt, named, site, library) : ofMemory(freedBy, named, site, library);
  return chosen === "free" || (chosen && callOf(chosen, site)) ? chosen : undefined;
}

function ofHandle(learnt: OutputFacts, named: Ending[], site: Site, library: Library): Ending | "free" | undefined {
  const { is, freedBy = [] } = learnt;
  const likely = library.likelyReleaser(site);
  const typed = named.filter(({ subject }) => subject.handle === site.handle);
  const topics = new Set(typed.map(({ fn }) => fn.ending?.topic.text));
  const isTelling = likely && (topics.size <= 2 || (!likely.topic.isEmpty && site.fn.words.hasAll(likely.topic)));
  if (likely) {
    const proved = named.find(({ fn }) => fn === likely.fn || fn === likely.fn.callee);
    // It may free it by a way that cannot be followed.
    const ofSubject = factsOfSubject(likely, library);
    if (proved || (ofSubject && !ofSubject.fate)) return isTelling ? (proved ?? likely) : undefined;
    // One that is static inline has no code to read, and may do more than the function that it calls.
    if (!ofSubject) return undefined;
  }
  if (typed.length > 0) return topics.size === 1 ? typed[0] : undefined;
  const generic = named.filter(({ subject }) => subject.untyped);
  if (is === "reference")
    return generic.find(({ fn }) => fn.unexported) ?? (generic.length === 1 ? generic[0] : undefined);
  // It has a header of the library's own, which only one function knows of.
  if (freedBy.length === 1 && generic[0] && !generic[0].fn.unexported && !likely) return generic[0];
  // An object that cannot be looked into is meant for some function of the library, perhaps under another type.
  const { handle } = site;
  const isPlain = handle?.fields && !library.releasers(handle).hasEndings && !hasField(handle.c, pointee);
  return isPlain ? ofPlainMemory(freedBy, generic.filter(isForAnyMemory), library) : undefined;
}

function ofMemory(freedBy: string[], named: Ending[], site: Site, library: Library): Ending | "free" | undefined {
  const likely = library.likelyReleaser(site);
  const proved = named.find(({ fn }) => fn === likely?.fn || fn === likely?.fn.callee);

  if (proved && (isForAnyMemory(proved) || proved.subject.untyped || likely === library.memory.twin(site)))
    return proved;
  if (freedBy.length === 0)
    return likely && factsOfSubject(likely, library)?.fate === undefined && library.facts.of(likely.fn.c)
      ? likely
      : undefined;
  // What `void *` or a list stands for may have a function of its own, which is then the only one but for `free`.
  const [only, other] = named;
  if ((site.untyped || site.kind === "list") && freedBy[0] !== LIBC_FREE.name)
    return only && !other && only.subject.shape === site.shape ? only : undefined;
  const alias = spellingOf(site);
  const [ofAlias, another] = named.filter(({ subject }) => alias && spellingOf(subject) === alias);
  return ofAlias && !another && ofAlias.byAddress
    ? ofAlias
    : ofPlainMemory(freedBy, named.filter(isForAnyMemory), library);
}

/** The C library's `free` will not do where the library has one of its own, which a user may have redirected. */
function ofPlainMemory(freedBy: string[], general: Ending[], { memory }: Library): Ending | "free" | undefined {
  if (!freedBy.includes(LIBC_FREE.name)) return general.find(({ fn }) => fn.name === freedBy[0]);
  const [own, other] = general.filter(({ fn }) => !fn.unexported);
  return own && !other ? own : memory.any ? undefined : "free";
}

function isForAnyMemory({ fn: { ending } }: Ending): boolean {
  return ending?.topic.list.every((word) => lex.ANY_MEMORY.has(word)) ?? false;
}
