// Reads a C name as words, also where they are run together, as in `strdup` or `freeaddrinfo`.

import { memoizeText } from "../../memoize.js";
import { handleName } from "../handle-type.js";
import { words } from "../words.js";
import type { HandleType } from "./model.js";
import * as vocabulary from "./vocabulary.js";

const { ACCESS, ADD, BEGIN, BUILD, COPY, CREATE, DETACH, ENDING, INIT, OPEN, PERFORM, REF, RENDER, SET } = vocabulary;

const VERBS = new Set([
  ...[ACCESS, ADD, BEGIN, BUILD, COPY, CREATE, DETACH, INIT, OPEN, PERFORM, REF, RENDER, SET].flatMap((set) => [
    ...set,
  ]),
  ...vocabulary.SEARCH,
  ...vocabulary.REMOVE,
  ...ENDING.keys(),
]);

const LEADING =
  /^(free|close|open|dup|create|destroy|delete|del(?!ay|ta|im|iv|eg|et|ib)|connect|exec|get|set|add|new|alloc|make|next|init|find|load|search|peek|put|push|concat|recv)(.+)$/;
const TRAILING =
  /^(.+?)(free|close|open|dup|[mc]?alloc|create|destroy|delete|unref|init|printf|split|join|chr|new|add|search|lookup|find|del|global|default)v?$/;
const WHOLE = new RegExp(
  "^(free(ze|type|list|dom|d$)|close(d|r|st?)$|open(ed|ing|er|ssl|gl|cl|mp|pgp)|dupl|create[ds]$|delete[ds]$|connect(ion|ed|or|ing)" +
    "|execut|concaten|push(ed|able)$|set(up|ting|s$|ter)|getter|add(r|ed|it|on|end)|new(line|s$|er|est)|alloca|maker|initi|finder|load(er|ed|ing)|(re|un|de)(open|init|new)$" +
    "|(en|dis|is|auto)(close|open|free)$|dedup$|.*model$|realloc$)",
);

/** Lower-case words without version numbers. `get0` and the like keep their digit. */
export function nameWords(name: string): string[] {
  const parts: string[] = [];
  for (const piece of name.split("_")) parts.push(...wordsOfPiece(piece));
  while (parts.length > 1 && /^v?\d+$/.test(parts[parts.length - 1] as string)) parts.pop();
  return parts;
}

// A library's names are made of few pieces.
const wordsOfPiece = memoizeText((piece: string) =>
  words(piece.replace(/(?<![A-Z])[A-Z]{2,}[a-z]+/g, splitCapitals)).flatMap(unglued),
);
const unglued = memoizeText(unglue);

/** The last word of a type's name. */
export function nounOf(type: HandleType): string {
  return words(handleName(type)).findLast((word) => word !== "t") ?? "";
}

export function isCollection(type: HandleType): boolean {
  return /(list|array|vector)$|^(vec|set|queue|stack)$/.test(nounOf(type));
}

export function isPool(type: HandleType): boolean {
  return /(pool|arena|obstack)$/.test(nounOf(type));
}

export function isVerb(word: string): boolean {
  return VERBS.has(word);
}

/** `DBclose` is DB and close, where `XMLParser` is XML and Parser. */
function splitCapitals(run: string): string {
  const at = run.search(/[a-z]/);
  const startsWithVerb = (text: string) => isVerb(text) || (LEADING.test(text) && !WHOLE.test(text));
  const apart = startsWithVerb(run.slice(at)) && !startsWithVerb(run.slice(at - 1).toLowerCase());
  return apart ? `${run.slice(0, at)}_${run.slice(at)}` : run;
}

function unglue(word: string): string[] {
  if (word.length < 4 || isVerb(word) || /^(get|set|add|push)[01]$/.test(word)) return [word];
  const bare = word.replace(/\d+$/, "");
  if (isVerb(bare)) return [bare];
  if (WHOLE.test(bare)) return [word];
  const [, first, second] = LEADING.exec(bare) ?? TRAILING.exec(bare) ?? [];
  return first && second ? [first, second] : [word];
}

/** Whether a word is a type's name or part of it, allowing for abbreviation either way. */
export function isWordOf(word: string, typeWords: readonly string[]): boolean {
  return typeWords.some(
    (part) =>
      part === word ||
      `${part}s` === word ||
      (word.length >= 3 && part.includes(word)) ||
      (word.length === 2 && (part.startsWith(word) || (part.length <= 4 && part.endsWith(word)))) ||
      (part.length >= 3 && word.startsWith(part)) ||
      abbreviates(part, word) ||
      abbreviates(word, part),
  );
}

/** `ctx` for context, `stmt` for statement. */
function abbreviates(short: string, long: string): boolean {
  if (short.length < 3 || short[0] !== long[0] || /[aeiou]/.test(short.slice(1))) return false;
  let at = 0;
  for (const letter of long) if (letter === short[at]) at++;
  return at === short.length;
}
