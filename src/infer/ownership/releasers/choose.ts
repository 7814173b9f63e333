// Picks the function that releases one output.

import type { CRecord, CType } from "../../../c/model.js";
import { resolve, typedefChain } from "../../../c/types.js";
import { handleName, isRecord } from "../../handle-type.js";
import { summaryOf } from "../comments/passages.js";
import type { Library } from "../library.js";
import { type Site, spellingOf } from "../site.js";
import { CREATE, INIT, OPEN } from "../vocabulary.js";
import { callOf } from "./call.js";
import { type Ending, saysItFrees, topicOf } from "./ending.js";
import { isDeprecated } from "./of-type.js";

// A type with more releasers than this has them sorted by merit already.
const MOST_CANDIDATES = 64;

/** The releaser that suits a site by its type and the producer's name, bound or not. */
export function likelyReleaser(site: Site, library: Library): Ending | undefined {
  return library.once(findReleaser, site);
}

function findReleaser(site: Site, library: Library): Ending | undefined {
  const { memory } = library;
  if (!site.handle) return memory.twin(site) ?? memory.general(site);
  const { release, clear } = library.releasers(site.handle);
  const chosen = bestFor(site, release, library);
  if (chosen || release.length > 0 || clear.length > 0) return chosen;
  // A releaser that cannot be called does more than free it.
  if (library.releasers(site.handle).hasEndings) return undefined;
  const twin = library.action(site.fn).making && memory.twin(site);
  if (twin) return twin;
  const general = memory.general(site);
  if (general && summaryOf(general.subject.fn).split(/\W/).includes(handleName(site.handle))) return general;
  // A struct of plain values is one block of memory.
  const verb = library.action(site.fn).making;
  return isRecord(site.handle) && isFlat(site.handle) && verb && !INIT.has(verb) ? general : undefined;
}

function isFlat({ layout }: CRecord): boolean {
  const isPlain = (type: CType): boolean => {
    const inner = resolve(type);
    if (inner.kind === "array") return isPlain(inner.of);
    return inner.kind === "record" ? isFlat(inner.record) : inner.kind !== "pointer";
  };
  return layout?.fields.every(({ type }) => isPlain(type)) ?? false;
}

/** Where a type has families of functions, as `x_read_new` and `x_read_free`, the one of the producer's family. */
export function bestFor(site: Site, sorted: Ending[], library: Library): Ending | undefined {
  const { api } = library;
  if (sorted.length < 2) return sorted[0] && callOf(sorted[0], site, api) && sorted[0];
  const name = api.signature(site.fn).words;
  const callable = forSpelling(site, sorted.slice(0, MOST_CANDIDATES)).filter((each) => callOf(each, site, api));
  // `buffer_free_to_array` hands out another object, which nothing would release.
  const converts = ({ subject }: Ending) =>
    api.signature(subject.fn).outputs.some(({ at, handle }) => at === "result" && handle && handle !== subject.handle);
  const named = callable.filter(
    (each) => topicOf(each).every((word) => name.includes(word)) && !(each.object[0] === "to" && converts(each)),
  );
  // A library's own releaser for another's type knows more.
  const own = named.filter(({ subject }) => !api.unexported.has(subject.fn));
  const fitting = own.length > 0 ? own : named;
  const disconnect =
    library.action(site.fn).verb === "connect" ? fitting.find(({ verb }) => verb === "disconnect") : undefined;
  // Where others are made by `create`, `destroy` may be for those alone.
  if (disconnect && fitting.some(({ subject, verb }) => verb === "destroy" && api.twin(subject.fn, verb, "create")))
    return disconnect;
  const mirror = mirrorOf(site, callable, library);
  if (mirror) return mirror;
  const best = fitting[0];
  if (!best) return new Set(callable.map((each) => topicOf(each).join())).size === 1 ? callable[0] : undefined;
  // A strong releaser of the whole type is not given up for a weak one of the family.
  const [strongest] = callable;
  const isOfOtherFamily = strongest && strongest.family.length > 0 && best.family.length > 0;
  if (strongest && strongest.rank >= best.rank + 20 && best.rank < 65 && !isOfOtherFamily) return strongest;
  // `module_info_free_list` is for what `module_get_info` gives, whatever releases other lists of a module.
  const isNarrower = (each: Ending) =>
    each.rank >= 80 &&
    topicOf(each).length > topicOf(best).length &&
    topicOf(best).length > 0 &&
    topicOf(best).every((word) => topicOf(each).includes(word));
  const narrower = fitting.filter(isNarrower).sort((a, b) => topicOf(b).length - topicOf(a).length)[0];
  if (narrower) return narrower;
  const action = library.action(site.fn);
  const opens = OPEN.has(action.making ?? "") || action.verb === "accept";
  // A `free` that only undoes an `alloc` leaves what `open` did. One that goes with `new` closes as well.
  const isBareAllocated =
    site.handle !== undefined &&
    library.shape
      .of(site.handle)
      .makers.slice(0, MOST_CANDIDATES)
      .some(({ fn }) => library.action(fn).verb === "alloc");
  const peers = fitting.filter(
    (each) =>
      isDeprecated(each.subject.fn) === isDeprecated(best.subject.fn) &&
      (each.rank === best.rank ||
        (opens &&
          each.verb === "close" &&
          best.rank < 99 &&
          (topicOf(each).length > 0 || isBareAllocated || saysItFrees(each.subject.fn)))),
  );
  const merit = (each: Ending) =>
    Number(api.bound.has(each.subject.fn)) * 100 +
    Number(opens && each.verb === "close") * 50 +
    topicOf(each).length * 10 +
    Number(isSpelledAlike(each, site)) * 4 +
    contextOf(each, site, library) * 2 +
    Number(sharesNouns(each, name, library));
  return peers.reduce((a, b) => (merit(b) > merit(a) ? b : a));
}

/** `x_loop_destroy` for `x_loop_new`, where the strongest is `x_unref` or `block_free`, of another family. */
function mirrorOf({ fn }: Site, releasers: Ending[], { api, action }: Library): Ending | undefined {
  const { making = "" } = action(fn);
  if (!CREATE.has(making) || !fn.name.toLowerCase().endsWith(making)) return undefined;
  const stem = fn.name.slice(0, -making.length);
  const [strongest] = releasers;
  if (!strongest || strongest.subject.fn.name.startsWith(stem)) return undefined;
  return releasers.find(
    ({ subject, verb, rank }) =>
      rank >= 70 && subject.fn.type.params.length === 1 && api.twin(fn, making, verb) === subject.fn,
  );
}

/** `freeReader` for `createReader`, where `freeStream` takes the same type under another name. */
function sharesNouns({ subject, verb }: Ending, name: string[], { api }: Library): boolean {
  return api.signature(subject.fn).words.every((word) => word === verb || name.includes(word));
}

/** `list_free(ItemList)` for an `ItemList`, where `item_free(Item *)` takes the same pointer. */
function isSpelledAlike({ subject }: Ending, site: Site): boolean {
  const [alias] = typedefChain(site.type);
  return alias !== undefined && /list/i.test(alias) && alias === typedefChain(subject.type)[0];
}

/** What was made in a context is released in it. */
function contextOf({ subject }: Ending, site: Site, { api }: Library): number {
  const [context] = api.signature(subject.fn).handles;
  return Number(
    context !== undefined && context.at !== subject.at && context.handle === api.signature(site.fn).handles[0]?.handle,
  );
}

/** One struct under many typedefs, each with a releaser, is many types. */
export function isManyTypes(releasers: Ending[]): boolean {
  return new Set(releasers.map(({ subject }) => spellingOf(subject))).size > 2;
}

function forSpelling(site: Site, releasers: Ending[]): Ending[] {
  return isManyTypes(releasers)
    ? releasers.filter(({ subject }) => spellingOf(subject) === spellingOf(site))
    : releasers;
}
