// What a function's name says that it does.
import type { CFunction } from "../../c/model.js";
import type { Api } from "./api.js";
import { isVerb } from "./names.js";
import { BEGIN, BUILD, COPY, CREATE, INIT, OPEN, PERFORM, PREPOSITION, RENDER, SEARCH } from "./vocabulary.js";

export interface Action {
  /** The first verb, or "" when the name is all nouns. */
  verb: string;
  /** The name's words without those that spell its types. */
  words: string[];
  /** Those of `words` before any preposition. */
  head: string[];
  /** The words after the verb, those of types too. */
  object: string[];
}

const NUMBERED = /^(get|set|add|push)[01]$/;

/** In `repo_commit_owner(Commit *)` and `set_size(Set *)`, what looks like a verb is a type. */
export function readAction(fn: CFunction, api: Api): Action {
  const { words: all, outputs, inputs } = api.signature(fn);
  const sites = [...outputs, ...inputs.filter(({ at }) => (at as number) < 2)];
  // Each spells the type once: the second `set` of `set_set_size` is the verb.
  const kept = all.map(
    (word, at) =>
      all.indexOf(word) < at || !sites.some(({ handle }) => handle && api.usage(handle).words.includes(word)),
  );
  const words = all.filter((_, at) => kept[at]);
  const cut = words.findIndex((word, at) => at > 0 && PREPOSITION.has(word));
  const head = cut < 0 ? words : words.slice(0, cut);
  // Beside `query`, `query_start` is the first half of a query, and starts no object.
  const isFirstHalf = fn.name.endsWith("_start") && api.byName.has(fn.name.slice(0, -"_start".length));
  const verbs = head.filter((word) => (isVerb(word) && !(isFirstHalf && word === "start")) || NUMBERED.test(word));
  const [first = ""] = verbs;
  // In `render_get_window` and `read_next_header`, the first only names a part of the library.
  const isTopic = RENDER.has(first) || PERFORM.has(first) || BUILD.has(first);
  const verb = (isTopic && verbs.find((word) => /^(get[01]?|peek|next|find|set|add)$/.test(word))) || first;
  const at = all.findIndex((word, index) => word === verb && kept[index]);
  return { verb, words, head, object: at < 0 ? [] : all.slice(at + 1) };
}

/** The word by which a name says that it makes something, if it does. */
export function makingVerb({ verb, head }: Action): string | undefined {
  const last = head.at(-1) ?? "";
  if (COPY.has(last) || (CREATE.has(last) && !/^(set|get)/.test(verb))) return last;
  if (BEGIN.has(verb) && head.some((word) => SEARCH.has(word))) return undefined;
  if (RENDER.has(verb) || PERFORM.has(verb)) return head.find((word) => CREATE.has(word) || OPEN.has(word));
  return [CREATE, COPY, OPEN, INIT, BEGIN, BUILD].some((verbs) => verbs.has(verb)) ? verb : undefined;
}
