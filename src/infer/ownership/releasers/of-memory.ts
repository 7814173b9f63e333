// The functions that free strings, buffers and untyped pointers.
import { typedefChain } from "../../../c/types.js";
import { words } from "../../words.js";
import type { Survey } from "../library.js";
import { isVerb } from "../names.js";
import { isUntyped, paramName, type Site, shapeOf } from "../site.js";
import { FILLER, FREE, wordSet } from "../vocabulary.js";
import { accepts, callOf } from "./call.js";
import type { Ending } from "./ending.js";
import { topicOf } from "./of-type.js";

export interface MemoryReleasers {
  /** The one named after the same thing as the producer: `freeWebPage` for `retrieveWebPage`. */
  twin(site: Site): Ending | undefined;
  /** The library's `free` for this kind of pointer. */
  general(site: Site): Ending | undefined;
  /** The name of a variable that holds the library's `free`, which cannot be called as a function. */
  hook: string | undefined;
  /** Whether the library frees any plain memory itself. */
  any: boolean;
}

const MEMORY = wordSet("mem memory block data buffer buf bytes");
const TEXT = wordSet("str string strings strv cstr cstring text chars");
// Releasers with one topic differ only in type or prefix, so real libraries have few.
const MOST_ALIKE = 16;

export function indexMemoryReleasers(endings: Ending[], survey: Survey): MemoryReleasers {
  const { api } = survey;
  const byTopic = new Map<string, Ending[]>();
  const file = (key: string, ending: Ending) => {
    const alike = byTopic.get(key) ?? [];
    if (alike.length < MOST_ALIKE) byTopic.set(key, [...alike, ending]);
  };
  const frees = ({ verb, rank }: Ending) => FREE.has(verb) || verb === "release" || verb === "dispose" || rank > 100;
  const usable = endings.filter(
    (each) =>
      frees(each) || (isUntyped(each.subject) && each.rank >= 55) || (!each.subject.constant && each.rank >= 75),
  );
  for (const ending of usable.toSorted(
    (a, b) => b.rank - a.rank || a.subject.fn.name.length - b.subject.fn.name.length,
  )) {
    const topic = topicOf(ending);
    const typed = !isUntyped(ending.subject);
    if (topic.length > 0) file(topic.join(" "), ending);
    const generic = topic.every((word) => MEMORY.has(word) || (typed && TEXT.has(word)));
    if (generic && (frees(ending) || (typed && topic.length > 0)) && !/^(unref|decref)/.test(ending.verb))
      file("", ending);
    else if (topic.length === 0) file("*", ending);
  }
  const hook = api.model.globals.find(
    ({ name, type }) => shapeOf(type) === "function*" && words(name).length <= 2 && words(name).at(-1) === "free",
  )?.name;
  const fitting = (key: string, site: Site) =>
    (byTopic.get(key) ?? []).filter((each) => accepts(each, site) && callOf(each, site, api));
  const prefixOf = ({ fn }: Site) => api.signature(fn).words[0];

  return {
    hook,
    any: usable.some(frees),
    twin(site) {
      const name = api.signature(site.fn).words;
      const nouns = name.filter((word) => !isVerb(word) && !FILLER.has(word)).slice(0, 12);
      const alias = words(typedefChain(site.type)[0] ?? "").filter((word) => !FILLER.has(word));
      for (const source of [name.slice(0, 12), nouns, words(paramName(site)), alias]) {
        for (let length = source.length; length > 0; length--) {
          for (let start = 0; start + length <= source.length; start++) {
            const topic = source.slice(start, start + length);
            const [found] = fitting(topic.join(" "), site);
            const vague = topic.every((word) => MEMORY.has(word) || TEXT.has(word));
            if (found && (!vague || isUntyped(site))) return found;
          }
        }
      }
      // `void *x_open()` and `x_close(void *)`.
      const bare = isUntyped(site) && nouns.length <= 1 && !/alloc/.test(name.join());
      return bare
        ? fitting("*", site).find(({ subject }) => prefixOf(subject) === name[0] || nouns.length === 0)
        : undefined;
    },
    general(site) {
      if (hook) return undefined;
      const all = fitting("", site).filter(({ subject }) => site.kind !== "list" || !isUntyped(subject));
      const merit = (each: Ending) =>
        Number(prefixOf(each.subject) === prefixOf(site)) * 8 +
        Number(each.subject.fn.type.params.length === 1) * 4 +
        Number(!isUntyped(each.subject) && topicOf(each).length > 0) * 2 +
        Number(topicOf(each).length === 0);
      const best = all.toSorted((a, b) => merit(b) - merit(a))[0];
      if (best || site.kind !== "text") return best;
      // The only function that frees such text, whatever it is called.
      const only = usable.length === 1 ? usable[0] : undefined;
      return only && !isUntyped(only.subject) && accepts(only, site) && callOf(only, site, api) ? only : undefined;
    },
  };
}
