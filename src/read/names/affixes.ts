// The pieces that many names share, and that the plain reading of a prefix leaves on them.

import { groupBy } from "../../group-by.js";
import * as lex from "../lexicon/index.js";
import { afterPrefix } from "./prefix.js";
import { words } from "./words.js";

const FEWEST = 3;
const MANY = 8;

/** `Web` in `WebPEncode` and `ZB` in `ZBarcode_Print` stop inside the library's name. This gives all of that. */
export function wholePrefix(prefix: string, names: string[]): string | undefined {
  const rests = names.flatMap((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : []));
  // The rest of a word, a letter or two before the next word, or all that stands before the first underscore.
  const fragmentOf = (rest: string) =>
    /^(?:[a-z]+\d*(?=[A-Z_])|[A-Z\d]{1,2}(?=[A-Z][a-z]|_)|[A-Za-z\d]+(?=_.))/.exec(rest)?.[0];
  for (const [fragment, alike] of groupBy(rests, fragmentOf)) {
    const isVerb = lex.NO_PREFIX.has(fragment.toLowerCase());
    if (!isVerb && alike.length >= FEWEST && alike.length >= rests.length * 0.8) return prefix + fragment;
  }
  return undefined;
}

/** The words of a name after a whole prefix. Undefined when it has none, or nothing else. */
export function wordsAfterWhole(name: string, whole: string): string[] | undefined {
  const rest = afterPrefix(name, [whole]);
  return rest && !/^\d/.test(rest) ? words(rest) : undefined;
}

/**
 * A last word that tells none of these functions from another, such as the `r` of a reentrant API. A longer word may
 * well be what a part of a library is about, so it counts only where they are all of it.
 */
export function sharedSuffix(names: string[], isWholeLibrary: boolean): string | undefined {
  if (names.length < (isWholeLibrary ? FEWEST : MANY)) return undefined;
  for (const [last, alike] of groupBy(names, (name) => words(name).at(-1))) {
    if (alike.length < names.length * 0.8 || lex.NO_PREFIX.has(last) || lex.VERB.has(last)) continue;
    const isMark = last.length <= 2 && !lex.SHORT_NOUN.has(last);
    if (isMark || (isWholeLibrary && alike.length > FEWEST + 1 && alike.length === names.length)) return last;
  }
  return undefined;
}

/**
 * For each member of an enum, its name without what nearly all of them start or end with. `names` are the plain
 * reading, which drops only a start that all share, and none of it beside a member such as `FORMAT_8BIT`.
 */
export function withoutAffixes(names: string[], enumName: string, isDeclared: boolean): string[] {
  const own = words(enumName);
  let pieces = names.map((name) => name.split("_"));
  for (const end of ["first", "last"] as const) {
    // Constants that only start alike may need their end to say what they are.
    const isOpen = end === "first" || isDeclared;
    for (let shared = sharedPiece(pieces, end, own, isOpen); shared; shared = sharedPiece(pieces, end, own, isOpen)) {
      const rests = pieces.map((each) => {
        const rest = pieceAt(each, end) === shared ? each.toSpliced(end === "first" ? 0 : -1, 1) : each;
        const isIncomplete = end === "last" && rest.length === 1 && lex.NEEDS_A_NOUN.has(rest[0]?.toLowerCase());
        return /^[A-Za-z]/.test(rest[0] ?? "") && !isIncomplete ? rest : each;
      });
      if (rests.every((rest, at) => rest === pieces[at])) break;
      pieces = rests;
    }
  }
  return pieces.map((each) => each.join("_"));
}

function pieceAt(pieces: string[], end: "first" | "last"): string | undefined {
  return pieces.length > 1 ? pieces.at(end === "first" ? 0 : -1) : undefined;
}

function sharedPiece(all: string[][], end: "first" | "last", own: string[], isOpen: boolean): string | undefined {
  for (const [piece, alike] of groupBy(all, (each) => pieceAt(each, end))) {
    const word = piece.toLowerCase();
    const isOwn = own.includes(word) || own.join("") === word;
    if (!isOwn && !isOpen) continue;
    if (alike.length === all.length && alike.length >= (isOwn || end === "first" ? 2 : FEWEST + 1)) return piece;
    // The others are a count or a limit. Only the enum's own words surely say nothing that it does not.
    if (isOwn && alike.length >= FEWEST && alike.length >= all.length * 0.75) return piece;
  }
  return undefined;
}
