// Picks the function that releases one output.

import type { CType } from "../../../c/model.js";
import { resolve, typedefChain } from "../../../c/types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Ending, Site } from "../../../read/model.js";
import { wordsOf } from "../../../read/names/words.js";
import { isDeprecated, saysItFrees } from "../../../read/signature/ending.js";
import { spellingOf } from "../../../read/signature/site.js";
import type { Survey } from "../survey.js";
import { callOf } from "./call.js";
import type { Library } from "./model.js";

// A type with more releasers than this has them sorted by merit already.
const MOST_CANDIDATES = 64;

export function findLikelyReleaser(site: Site, library: Library): Ending | undefined {
  const { memory } = library;
  const { handle, fn } = site;
  if (!handle) return memory.twin(site) ?? memory.general(site);
  const { release, clear, hasEndings } = library.releasers(handle);
  // A releaser that cannot be called does more than free it.
  if (release.length > 0 || clear.length > 0 || hasEndings) return bestFor(site, release, library);
  const { making } = fn.action;
  const twin = making && memory.twin(site);
  if (twin) return twin;
  const general = memory.general(site);
  if (general?.fn.comment.opening.words.includes(handle.name)) return general;
  // A struct of plain values is one block of memory.
  return making && !lex.INIT.has(making) && handle.fields?.every(({ type }) => isFlat(type)) ? general : undefined;
}

function isFlat(type: CType): boolean {
  const inner = resolve(type);
  if (inner.kind === "array") return isFlat(inner.of);
  if (inner.kind !== "record") return inner.kind !== "pointer";
  return inner.record.layout?.fields.every((field) => isFlat(field.type)) ?? false;
}

/** Where a type has families of functions, as `x_read_new` and `x_read_free`, the one of the producer's family. */
export function bestFor(site: Site, sorted: Ending[], { shape }: Survey): Ending | undefined {
  if (sorted.length < 2) return sorted[0] && callOf(sorted[0], site) && sorted[0];
  const { words, action } = site.fn;
  const callable = forSpelling(site, sorted.slice(0, MOST_CANDIDATES)).filter((each) => callOf(each, site));
  // `buffer_free_to_array` hands out another object, which nothing would release.
  const converts = ({ fn: { result }, subject, object }: Ending) =>
    object.startsWith("to") && result?.handle && result.handle !== subject.handle;
  const named = callable.filter((each) => words.hasAll(each.topic) && !converts(each));
  // A library's own releaser for another's type knows more.
  const own = named.filter(({ fn }) => !fn.unexported);
  const fitting = own.length > 0 ? own : named;
  const disconnect = action.verb === "connect" && fitting.find(({ verb }) => verb === "disconnect");
  // Where others are made by `create`, `destroy` may be for those alone.
  if (disconnect && fitting.some(({ fn, verb }) => verb === "destroy" && fn.twin(verb, "create"))) return disconnect;
  const mirror = mirrorOf(site, callable);
  if (mirror) return mirror;
  const [best] = fitting;
  const [strongest] = callable;
  if (!best || !strongest) return new Set(callable.map(({ topic }) => topic.text)).size === 1 ? strongest : undefined;
  // A strong releaser of the whole type is not given up for a weak one of the family.
  const isWeak = strongest.rank >= best.rank + 20 && best.rank < lex.RANK.close;
  if (isWeak && (strongest.family.isEmpty || best.family.isEmpty)) return strongest;
  // `module_info_free_list` is for what `module_get_info` gives, whatever releases other lists of a module.
  const breadth = ({ topic }: Ending) => topic.list.length;
  const [narrower] = fitting
    .filter((each) => each.rank >= lex.RANK.destroy && breadth(each) > breadth(best) && each.topic.hasAll(best.topic))
    .sort((a, b) => breadth(b) - breadth(a));
  if (narrower && !best.topic.isEmpty) return narrower;

  const opens = lex.OPEN.has(action.making) || action.verb === "accept";
  const closes = ({ verb }: Ending) => opens && verb === "close";
  // A `free` that only undoes an `alloc` leaves what `open` did. One that goes with `new` closes as well.
  const makers = site.handle ? shape(site.handle).makers.slice(0, MOST_CANDIDATES) : [];
  const isBareAllocated = makers.some(({ fn }) => fn.action.verb === "alloc");
  const peers = fitting.filter(
    (each) =>
      isDeprecated(each.fn) === isDeprecated(best.fn) &&
      (each.rank === best.rank ||
        (closes(each) &&
          best.rank < lex.RANK.counted &&
          (!each.topic.isEmpty || isBareAllocated || saysItFrees(each.fn)))),
  );
  const merit = (each: Ending) =>
    Number(each.fn.bound) * 100 +
    Number(closes(each)) * 50 +
    breadth(each) * 10 +
    Number(isSpelledAlike(each, site)) * 4 +
    Number(sharesContext(each, site)) * 2 +
    // `freeReader` for `createReader`, where `freeStream` takes the same type under another name.
    Number(each.fn.words.list.every((word) => word === each.verb || words.list.includes(word)));
  return peers.reduce((a, b) => (merit(b) > merit(a) ? b : a));
}

/** `x_loop_destroy` for `x_loop_new`, where the strongest is `x_unref` or `block_free`, of another family. */
function mirrorOf({ fn }: Site, releasers: Ending[]): Ending | undefined {
  const { making } = fn.action;
  if (!lex.CREATE.has(making) || !fn.name.toLowerCase().endsWith(making)) return undefined;
  if (releasers[0]?.fn.name.startsWith(fn.name.slice(0, -making.length))) return undefined;
  return releasers.find(
    (each) => each.rank >= lex.RANK.release && each.fn.params.length === 1 && fn.twin(making, each.verb) === each.fn,
  );
}

/** `list_free(ItemList)` for an `ItemList`, where `item_free(Item *)` takes the same pointer. */
function isSpelledAlike({ subject }: Ending, site: Site): boolean {
  const [alias] = typedefChain(site.type);
  return wordsOf(alias).has(lex.LIST_SUFFIX) && alias === typedefChain(subject.type)[0];
}

/** What was made in a context is released in it. */
function sharesContext(
  {
    fn: {
      handles: [context],
    },
    subject,
  }: Ending,
  site: Site,
): boolean {
  return context !== undefined && context.at !== subject.at && context.handle === site.fn.handles[0]?.handle;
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
