// Which functions release each type, and plain memory.

import { groupBy } from "../../../group-by.js";
import { memoize } from "../../../memoize.js";
import { deallocatedBy, isMadeByCleanupMacro, takenByAttribute, wrappedForCleanup } from "../../../read/annotations.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Ending, Fn, Handle } from "../../../read/model.js";
import { asEnding } from "../../../read/signature/ending.js";
import type { Survey } from "../survey.js";
import { LIBC_FREE } from "./call.js";
import { findLikelyReleaser } from "./choose.js";
import { configuredReleasers } from "./configured.js";
import { readInheritance } from "./inherited.js";
import type { Library, TypeReleasers } from "./model.js";
import { withNeighbours } from "./neighbour-memory.js";
import { sortReleasers } from "./of-type.js";

export function findReleasers(survey: Survey): Library {
  const all: Ending[] = [];
  for (const fn of survey.api.functions) {
    const [declared, named] = [declaredEnding(fn), namedEnding(fn)];
    if (declared) all.push(declared);
    if (named) all.push(named);
  }
  const byType = groupBy(all, ({ subject }) => subject.handle);
  const endingsOf = (type: Handle | undefined) => byType.get(type as Handle) ?? [];
  const untyped = all.filter(({ subject }) => !subject.handle);
  const inheritance = readInheritance(untyped, endingsOf, survey.api);
  const hasObjectSystem = inheritance.roots.length > 0;
  const memory = withNeighbours(untyped, inheritance.roots);
  // A library with one `free` and no releaser for any type frees its objects with that too.
  const freesAllAlike = all.every(({ subject, rank }) => !subject.handle?.c.own || rank < lex.RANK.close);

  const inferred = (type: Handle): TypeReleasers => {
    const own = sortReleasers(type, endingsOf(type));
    const hasNone = own.release.length + own.clear.length === 0;
    const isUncounted = own.release.every(({ rank }) => rank < lex.RANK.counted);
    const inherited = isUncounted && (hasObjectSystem || hasNone) && inheritance.of(type);
    if (inherited) return { ...own, ...inherited };
    const maker =
      freesAllAlike && hasNone && !own.hasEndings
        ? survey.shape(type).makers.find(({ fn, param }) => !param && fn.handles.length === 0)
        : undefined;
    const general = maker && memory.general(maker);
    if (general) return { ...own, release: [general] };
    // What is freed through its address was never the caller's memory.
    const { byAddress = [] } = own;
    const isLate = hasNone && byAddress.length > 0 && type.outputs.length > 0;
    return isLate && survey.overrides.class(type.c).release === undefined
      ? { ...own, release: byAddress, isLate }
      : own;
  };
  const library: Library = {
    ...survey,
    releasers: memoize((type) => configuredReleasers(type, inferred(type), survey)),
    memory,
    likelyReleaser: memoize((site) => findLikelyReleaser(site, library)),
    hasObjectSystem,
  };
  return library;
}

/** Aliases and cleanup wrappers stand for a real function, which is the better one to call. */
function namedEnding(fn: Fn): Ending | undefined {
  const { ending, callee } = fn;
  if (!ending || (callee?.bound && callee.params.length === fn.params.length && callee.ending)) return undefined;
  const isLibc = !fn.c.own && fn.name === LIBC_FREE.name && (!fn.bound || fn.unexported);
  return isLibc || wrappedForCleanup(fn) || isMadeByCleanupMacro(fn.c) ? undefined : ending;
}

/** What `fn` declares about itself or another function, in an attribute or a cleanup macro. */
export function declaredEnding(fn: Fn): Ending | undefined {
  const freed = deallocatedBy(fn);
  if (typeof freed === "object") return asEnding(freed, `${fn.name} has malloc(${freed.fn.name})`, lex.RANK.declared);
  const taken = fn.outputs.length === 0 && takenByAttribute(fn);
  if (taken) return asEnding(taken, `${fn.name} has ownership_takes`, lex.RANK.declared);
  const real = wrappedForCleanup(fn);
  const subject = real?.params.length === 1 && !isMadeByCleanupMacro(real.c) ? real.handles[0] : undefined;
  return subject && asEnding(subject, `a cleanup macro names ${subject.fn.name}`, lex.RANK.declared);
}
