// What a function's name says that it does.
import * as lex from "../lexicon/index.js";
import type { Action, Fn } from "../model.js";
import { Words } from "./words.js";

/** In `repo_commit_owner(Commit *)` and `set_size(Set *)`, what looks like a verb is a type. */
export function readAction({ name, api, words: { list: all }, outputs, handles }: Fn): Action {
  const typed = [...outputs, ...handles.filter(({ at }) => at < 2)];
  // Each spells the type once: the second `set` of `set_set_size` is the verb.
  const isKept = (word: string, at: number) =>
    all.indexOf(word) < at || !typed.some(({ handle }) => handle?.aliases.list.includes(word));
  const words = new Words(all.filter(isKept));
  const cut = words.list.findIndex((word, at) => at > 0 && lex.PREPOSITION.has(word));
  const head = cut < 0 ? words : new Words(words.list.slice(0, cut));
  // Beside `query`, `query_start` is the first half of a query, and starts no object.
  const isFirstHalf = name.endsWith("_start") && api.named(name.slice(0, -"_start".length));
  const verbs = head.list.filter(
    (word) => (lex.VERB.has(word) && !(isFirstHalf && word === "start")) || lex.NUMBERED.has(word),
  ) as lex.Verb[];
  const first = verbs[0] ?? "";
  // In `render_get_window` and `read_next_header`, the first only names a part of the library.
  const isTopic = lex.RENDER.has(first) || lex.PERFORM.has(first) || lex.BUILD.has(first);
  const verb = (isTopic && verbs.find((word) => lex.PLAIN_VERB.has(word))) || first;
  const at = all.findIndex((word, index) => word === verb && isKept(word, index));
  return { verb, words, head, object: new Words(at < 0 ? [] : all.slice(at + 1)), making: makingVerb(verb, head) };
}

function makingVerb(verb: lex.Verb, head: Words): lex.Verb {
  const last = head.last as lex.Verb;
  if (lex.COPY.has(last) || (lex.CREATE.has(last) && !/^[gs]et/.test(verb))) return last;
  if (lex.BEGIN.has(verb) && head.has(lex.SEARCH)) return "";
  if (lex.RENDER.has(verb) || lex.PERFORM.has(verb)) return head.find(lex.CREATE) ?? head.find(lex.OPEN) ?? "";
  return lex.MAKE.has(verb) ? verb : "";
}
