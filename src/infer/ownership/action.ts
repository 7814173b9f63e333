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
  /** The word by which the name says that it makes something, if it does. */
  making: string | undefined;
}

const MAKING = new Set([...CREATE, ...COPY, ...OPEN, ...INIT, ...BEGIN, ...BUILD]);
const NUMBERED = /^(get|set|add|push)[01]$/;

/** In `repo_commit_owner(Commit *)` and `set_size(Set *)`, what looks like a verb is a type. */
export function readAction(fn: CFunction, api: Api): Action {
  const { words: all, outputs, handles } = api.signature(fn);
  let typeWords: string[] = [];
  for (const { handle } of outputs) if (handle) typeWords = typeWords.concat(api.usage(handle).words);
  for (const { handle, at } of handles)
    if (handle && (at as number) < 2) typeWords = typeWords.concat(api.usage(handle).words);
  // Each spells the type once: the second `set` of `set_set_size` is the verb.
  const isKept = (word: string, at: number) => !typeWords.includes(word) || all.indexOf(word) < at;
  const words = all.filter(isKept);
  const cut = words.findIndex((word, at) => at > 0 && PREPOSITION.has(word));
  const head = cut < 0 ? words : words.slice(0, cut);
  // Beside `query`, `query_start` is the first half of a query, and starts no object.
  const isFirstHalf = fn.name.endsWith("_start") && api.byName.has(fn.name.slice(0, -"_start".length));
  const verbs = head.filter((word) => (isVerb(word) && !(isFirstHalf && word === "start")) || NUMBERED.test(word));
  const first = verbs[0] ?? "";
  // In `render_get_window` and `read_next_header`, the first only names a part of the library.
  const isTopic = RENDER.has(first) || PERFORM.has(first) || BUILD.has(first);
  const verb = (isTopic && verbs.find((word) => /^(get[01]?|peek|next|find|set|add)$/.test(word))) || first;
  const at = all.findIndex((word, index) => word === verb && isKept(word, index));
  return { verb, words, head, object: at < 0 ? [] : all.slice(at + 1), making: readMakingVerb(verb, head) };
}

function readMakingVerb(verb: string, head: string[]): string | undefined {
  const last = head.at(-1) ?? "";
  if (COPY.has(last) || (CREATE.has(last) && !/^(set|get)/.test(verb))) return last;
  if (BEGIN.has(verb) && head.some((word) => SEARCH.has(word))) return undefined;
  if (RENDER.has(verb) || PERFORM.has(verb)) return head.find((word) => CREATE.has(word) || OPEN.has(word));
  return MAKING.has(verb) ? verb : undefined;
}
