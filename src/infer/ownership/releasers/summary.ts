// What ends each type, however it was made.
import * as lex from "../../../read/lexicon/index.js";
import type { Ending, Fn, Handle } from "../../../read/model.js";
import { saysItFrees } from "../../../read/signature/ending.js";
import type { HandleOwnership, Release } from "../model.js";
import { callOf, LIBC_FREE } from "./call.js";
import { isManyTypes } from "./choose.js";
import type { Library } from "./model.js";

/** `aliases` has the macros that stand for each releaser. */
export function describeType(type: Handle, library: Library, aliases: Map<Fn, Fn[]>): HandleOwnership {
  const { release, clear, ref, doubts, libc, isLate } = library.releasers(type);
  const peers = release.filter(({ rank }) => rank === release[0]?.rank);
  const best = peers.find(({ fn }) => fn.bound);
  const isGeneral = best && (best.topic.isEmpty || peers.every(({ topic }) => topic.text === best.topic.text));
  const releasers = trueReleasers(type, library)
    .filter(({ fn, subject }) => subject.handle && fn.outputs.length === 0)
    .flatMap(({ fn }) => [fn, ...(aliases.get(fn) ?? [])]);
  const evidence = [...[best ?? release[0], clear[0]].flatMap((each) => each?.because ?? []), ...doubts];
  const bound = [...new Set(releasers)].flatMap((fn) => (fn.bound ? fn.c : []));
  if (isLate)
    return { release: undefined, releasers: [], lateReleasers: bound, clear: undefined, ref: undefined, evidence };
  return {
    release: libc ? LIBC_FREE : isGeneral && !isManyTypes(peers) ? callOf(best) : undefined,
    releasers: bound,
    clear: defaultClear(clear),
    ref: ref?.bound ? ref.c : undefined,
    evidence,
  };
}

/** What clears one however it was filled. Undefined where that depends on the initialiser. */
function defaultClear(candidates: Ending[]): Release | undefined {
  const usable = candidates.filter((each) => each.fn.bound && callOf(each));
  const [best] = usable;
  if (!best) return undefined;
  const { text, first } = best.fn.words;
  const isAlike = ({ fn: { words } }: Ending) => words.text === text || (best.topic.isEmpty && words.first === first);
  return usable.every((each) => each.rank !== best.rank || isAlike(each)) ? callOf(best) : undefined;
}

/** Those of a type's candidates that really end it. A weaker verb beside a stronger one is an ordinary operation. */
export function trueReleasers(type: Handle, library: Library): Ending[] {
  const { release, clear, inherited, displaced = [] } = library.releasers(type);
  // It takes any pointer, so it is no method of the type.
  if (inherited && displaced.length === 0) return [];
  const isAsGood = ({ fn, verb, rank, topic }: Ending, best: Ending) =>
    rank === best.rank ||
    (verb === "close" && saysItFrees(fn) && fn.comment.opening.says(lex.OF_DESTROYING)) ||
    (rank >= lex.RANK.cleanup && !topic.isEmpty && verb === best.verb) ||
    (verb === "discard" && best.verb === "close") ||
    fn.comment.opening.says(lex.ALIAS_OF_RELEASER);
  return [release, clear, displaced].flatMap((list) =>
    list.filter(
      (each) => each.rank >= lex.RANK[list === clear ? "destroy" : "free"] || isAsGood(each, list[0] as Ending),
    ),
  );
}
