// The words of a function's name, also where they are run together, as in `strdup` or `freeaddrinfo`.

import { flatMapped } from "../../flat-mapped.js";
import { memoizeText } from "../../memoize.js";
import * as lex from "../lexicon/index.js";
import { words } from "./words.js";

/** Without version numbers. `get0` and the like keep their digit. */
export function ungluedWords(name: string): string[] {
  const parts = flatMapped(name.split("_"), wordsOfPiece);
  while (parts.length > 1 && lex.VERSION_NUMBER.pattern.test(parts.at(-1) as string)) parts.pop();
  return parts;
}

// A library's names are made of few pieces.
const wordsOfPiece = memoizeText((piece: string) =>
  flatMapped(words(piece.replace(/(?<![A-Z])[A-Z]{2,}[a-z]+/g, splitCapitals)), unglue),
);

/** `DBclose` is DB and close, where `XMLParser` is XML and Parser. */
function splitCapitals(run: string): string {
  const at = run.search(/[a-z]/);
  const startsWithVerb = (text: string) =>
    lex.VERB.has(text) || (lex.GLUED_IN_FRONT.pattern.test(text) && !lex.NOT_GLUED.pattern.test(text));
  const apart = startsWithVerb(run.slice(at)) && !startsWithVerb(run.slice(at - 1).toLowerCase());
  return apart ? `${run.slice(0, at)}_${run.slice(at)}` : run;
}

const unglue = memoizeText((word: string): string[] => {
  if (word.length < 4 || lex.VERB.has(word) || lex.NUMBERED.has(word)) return [word];
  const bare = word.replace(/\d+$/, "");
  if (lex.VERB.has(bare)) return [bare];
  if (lex.NOT_GLUED.pattern.test(bare)) return [word];
  const [, first, second] = lex.GLUED_IN_FRONT.pattern.exec(bare) ?? lex.GLUED_BEHIND.pattern.exec(bare) ?? [];
  return first && second ? [first, second] : [word];
});
