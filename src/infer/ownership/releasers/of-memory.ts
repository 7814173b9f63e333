// The functions that free strings, buffers and untyped pointers.
import { typedefChain } from "../../../c/types.js";
import { memoize } from "../../../memoize.js";
import { handleTypeOf } from "../../handle-type.js";
import { words } from "../../words.js";
import type { Survey } from "../library.js";
import { isVerb, isWordOf } from "../names.js";
import { isUntyped, paramName, type Site, shapeOf, spellingOf } from "../site.js";
import { isVariable } from "../unexported.js";
import { FILLER, FREE, OPEN, wordSet } from "../vocabulary.js";
import { accepts, callOf } from "./call.js";
import { type Ending, topicOf } from "./ending.js";

export interface MemoryReleasers {
  /** The one named after the same thing as the producer: `freeWebPage` for `retrieveWebPage`. */
  twin(site: Site): Ending | undefined;
  /** The library's `free` for this kind of pointer. */
  general(site: Site): Ending | undefined;
  /** Whether a library that this one is built on has a `free`, which may be the one that its strings need. */
  foreign: boolean;
  /** Whether no other function frees lists of this type. */
  isOnlyOfLists(site: Site): boolean;
  /** Whether the library has a `free` of its own, as against that of one of its types. */
  any: boolean;
}

const MEMORY = wordSet("mem memory block data buffer buf bytes");
const TEXT = wordSet("str string strings strv cstr cstring text chars");
/** What a macro such as `x_free(p)` stands for. */
const VARIANT = wordSet("wrapper with context internal");
const VAGUE = wordSet("result res ret out value val");
// Releasers with one topic differ only in type or prefix, so real libraries have few.
const MOST_ALIKE = 16;
const MOST_OF_LISTS = 64;

export function indexMemoryReleasers(endings: Ending[], survey: Survey): MemoryReleasers {
  const { api } = survey;
  const byTopic = new Map<string, Ending[]>();
  const file = (key: string, ending: Ending) => {
    const alike = byTopic.get(key) ?? [];
    if (alike.length < MOST_ALIKE) byTopic.set(key, [...alike, ending]);
  };
  const frees = ({ verb, rank }: Ending) => FREE.has(verb) || verb === "release" || verb === "dispose" || rank > 100;
  // `AS_RELEASE(object)` is a cast to a Release.
  const casts = ({ subject: { fn } }: Ending) => fn.linkage === "inline" && handleTypeOf(fn.type.result);
  const usable = endings
    .filter((each) => !casts(each))
    .filter(
      (each) =>
        frees(each) ||
        ((!each.subject.constant || (each.verb === "delete" && topicOf(each).some((word) => TEXT.has(word)))) &&
          // What a thread exits with is its result.
          !(each.verb === "exit" && topicOf(each).includes("thread")) &&
          each.rank >= (isUntyped(each.subject) || topicOf(each).some((word) => TEXT.has(word)) ? 55 : 75) &&
          api.signature(each.subject.fn).handles.length === 0),
    );
  const special = new Set<Ending>();
  for (const ending of usable.toSorted(
    (a, b) => b.rank - a.rank || a.subject.fn.name.length - b.subject.fn.name.length,
  )) {
    const topic = topicOf(ending);
    const typed = !isUntyped(ending.subject);
    // A typedef of `char *` with a releaser of its own is a kind of string that no other function frees.
    const [alias] = typed ? typedefChain(ending.subject.type) : [];
    const kind = typed && !alias ? spellingOf(ending.subject) : undefined;
    if (kind && topic.length > 0 && topic.every((word) => words(kind).includes(word) && !TEXT.has(word))) {
      file(`typedef ${kind}`, ending);
      special.add(ending);
      continue;
    }
    if (
      alias &&
      frees(ending) &&
      isWordOf(words(alias)[0] ?? "", api.signature(ending.subject.fn).words) &&
      topic.every((word) => alias.toLowerCase().includes(word))
    ) {
      file(`typedef ${alias}`, ending);
      continue;
    }
    if (topic.length > 0) file(topic.join(" "), ending);
    const generic = topic.every(
      (word) =>
        MEMORY.has(word) ||
        TEXT.has(word) ||
        VARIANT.has(word) ||
        (ending.subject.kind === "list" && /^(array|list)$/.test(word)),
    );
    if (generic && (frees(ending) || (typed && topic.length > 0)) && !/^(unref|decref)/.test(ending.verb))
      file("", ending);
    else if (topic.length === 0) file("*", ending);
  }

  const ofType = (key: string, site: Site) => (byTopic.get(key) ?? []).filter((each) => accepts(each, site));
  const fitting = (key: string, site: Site) => ofType(key, site).filter((each) => callOf(each, site, api));
  const prefixOf = ({ fn }: Site) => api.signature(fn).words[0];

  const prefixes = new Set((byTopic.get("") ?? []).map(({ subject }) => prefixOf(subject)));
  const isVariantOf = ({ subject }: Ending, site: Site) => [subject, site].every(({ fn }) => fn.name.endsWith("_r"));

  // It takes any pointer, so a word in common is too little to go by.
  const isOfOtherModule = ({ subject }: Ending, site: Site) =>
    isUntyped(subject) &&
    site.kind === "text" &&
    api.prefixLength(api.signature(subject.fn).words) > 0 &&
    prefixOf(subject) !== prefixOf(site);
  // `item_free(void *)` is for an Item, and is untyped so that it can be a callback.
  const isOfHandle = (ending: Ending, site: Site) =>
    isUntyped(ending.subject) &&
    (site.kind === "text" || site.kind === "list") &&
    api.typeNouns.has(topicOf(ending).at(-1) ?? "");
  // `b_free` goes with `b_malloc`, and so not with `a_malloc`.
  const hasOwnAllocator = ({ subject }: Ending, site: Site) =>
    /alloc|dup/.test(site.fn.name) &&
    prefixOf(subject) !== prefixOf(site) &&
    api.byName.has(`${prefixOf(site)}_malloc`) &&
    api.byName.has(`${prefixOf(subject)}_malloc`);

  const topicStarts = new Set([...byTopic.keys()].map((key) => key.split(" ")[0]));
  const twinAmong = (site: Site, fitting: (key: string, site: Site) => Ending[]): Ending | undefined => {
    const name = api.signature(site.fn).words;
    const [ofAlias] = fitting(`typedef ${spellingOf(site)}`, site);
    if (ofAlias) return ofAlias;
    const nouns = name.filter((word) => !isVerb(word) && !FILLER.has(word)).slice(0, 12);
    const alias = words(typedefChain(site.type)[0] ?? "").filter((word) => !FILLER.has(word));
    for (const source of [name.slice(0, 12), nouns, words(paramName(site)).filter((word) => !VAGUE.has(word)), alias]) {
      for (let length = source.length; length > 0; length--) {
        for (let start = 0; start + length <= source.length; start++) {
          if (!topicStarts.has(source[start] as string)) continue;
          const topic = source.slice(start, start + length);
          const found = fitting(topic.join(" "), site)[0];
          const vague = topic.every((word) => MEMORY.has(word) || TEXT.has(word));
          if (found && (isOfOtherModule(found, site) || isOfHandle(found, site))) continue;
          if (found && (!vague || isUntyped(site))) return found;
        }
      }
    }
    // `void *x_open()` and `x_close(void *)`.
    const bare = isUntyped(site) && nouns.length <= 1 && !/alloc/.test(name.join());
    return bare
      ? fitting("*", site).find(
          ({ subject, verb }) =>
            (prefixOf(subject) === name[0] || nouns.length === 0) &&
            (verb === "close") === name.some((word) => OPEN.has(word)),
        )
      : undefined;
  };

  const ofLists = usable.filter(({ subject }) => subject.kind === "list").slice(0, MOST_OF_LISTS);
  const ofSuchLists = (site: Site) => ofLists.filter((each) => accepts(each, site));
  // The only function that frees such a list, whatever it is called.
  const onlyOfLists = (site: Site): Ending | undefined => {
    const [only, other] = ofSuchLists(site);
    const isOfStrings = shapeOf(site.type) === "int1**";
    const name = api.signature(site.fn).words;
    const fits = only && (!isOfStrings || topicOf(only).some((word) => name.some((each) => each.startsWith(word))));
    return fits && !other && callOf(only, site, api) ? only : undefined;
  };

  return {
    foreign: false,
    any: (byTopic.get("") ?? []).some(
      ({ subject }) => api.signature(subject.fn).handles.length === 0 || api.signature(subject.fn).words.length === 2,
    ),
    isOnlyOfLists: (site) => ofSuchLists(site).length === 1,
    twin: memoize((site) => (byTopic.size > 0 ? twinAmong(site, fitting) : undefined)),
    general(site) {
      // An allocator with a `free` of its own that cannot be called must not get the general one.
      if (isUntyped(site) && twinAmong(site, ofType) && !twinAmong(site, fitting)) return undefined;
      const all = fitting("", site).filter(
        (each) =>
          !isUntyped(each.subject) ||
          (site.kind !== "list" && (site.kind === "text" || !topicOf(each).some((word) => TEXT.has(word)))),
      );
      const merit = (each: Ending) =>
        Number(prefixOf(each.subject) === prefixOf(site)) * 8 +
        Number(each.subject.fn.type.params.length === 1) * 4 +
        Number(isVariantOf(each, site)) * 5 +
        Number(
          site.kind === "text" &&
            (topicOf(each).some((word) => TEXT.has(word)) || (!isUntyped(each.subject) && topicOf(each).length > 0)),
        ) *
          2 +
        Number(topicOf(each).length === 0);
      const best = all.toSorted((a, b) => merit(b) - merit(a))[0];
      // With several allocators in one library, only that of the same prefix will do.
      const isAmbiguous = best && prefixOf(best.subject) !== prefixOf(site) && prefixes.size > 1 && isUntyped(site);
      // Where `free` is a variable, so is its `malloc`. A function of that name may be one to put in it.
      const isOtherAllocator =
        best && isVariable(best.subject.fn) && (isUntyped(site) || api.signature(site.fn).words.includes("mem"));
      if (isAmbiguous || isOtherAllocator || (best && hasOwnAllocator(best, site))) return undefined;
      if (!best && site.kind === "list") return onlyOfLists(site);
      if (best || site.kind !== "text") return best;
      // The only function that frees such text, whatever it is called.
      const only = usable.length === 1 ? usable[0] : undefined;
      return only && !special.has(only) && !isUntyped(only.subject) && accepts(only, site) && callOf(only, site, api)
        ? only
        : undefined;
    },
  };
}
