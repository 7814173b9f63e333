// What one sentence says about ownership.

import { memoizeText } from "../../memoize.js";
import * as lex from "../lexicon/index.js";
import { ungluedWords } from "../names/glued.js";
import { Words } from "../names/words.js";

export interface Claims {
  output:
    | "must-release"
    /** It is newly allocated, or is a new reference. */
    | "fresh"
    /** The caller may not release it, or something else owns it. */
    | "must-not-release"
    /** It lasts as long as something else, which an owned object may also do. */
    | "short-lived"
    | undefined;
  /** The function takes one over, leaves it with the caller, or frees it. */
  argument: "takes" | "leaves" | "destroys" | undefined;
  /** It says that something is ended or given up, which may be an argument. */
  mayEnd: boolean;
}

const IDENTIFIER = /\b[A-Za-z\d]*(?:_|[a-z][A-Z]|\w(?=\())\w*/g;

// A name is read as names are, so that the patterns need only know one that says "free".
const asReleaser = memoizeText((name) => {
  const words = new Words(ungluedWords(name));
  return words.has(lex.NAMES_RELEASER) && words.list.length > 1 && !words.has(lex.NOT_AN_ENDING) ? "x_free" : name;
});

const NO_CLAIMS: Claims = { output: undefined, argument: undefined, mayEnd: false };
const mayClaim = lex.cueOfAny(
  lex.FORBIDDEN,
  lex.OWNED_ELSEWHERE,
  lex.OBLIGED,
  lex.FRESH,
  lex.SHORT_LIVED,
  lex.NOT_COUNTED,
  lex.LEAVES,
  lex.TAKES,
  lex.DESTROYS,
  lex.SAID_TO_END,
);

export const claimsOf = memoizeText((text): Claims => {
  // The patterns take far longer to compile when they ignore case.
  const sentence = text.replace(IDENTIFIER, asReleaser).toLowerCase();
  if (!mayClaim(sentence)) return NO_CLAIMS;
  const mayEnd = lex.SAID_TO_END.find(sentence) !== undefined && !lex.SUPPOSES.find(sentence);
  return { output: aboutOutput(sentence), argument: aboutArgument(sentence), mayEnd };
});

function aboutOutput(sentence: string): Claims["output"] {
  const [forbidden] = lex.FORBIDDEN.find(sentence) ?? [];
  const [elsewhere] = lex.OWNED_ELSEWHERE.find(sentence) ?? [];
  // What is left once the negations are cut out may still oblige: "do not use free; call x_free when done".
  if (lex.OBLIGED.find(sentence.replace(forbidden ?? "", ";").replace(elsewhere ?? "", ";"))) return "must-release";
  if (elsewhere || (forbidden && !lex.NO_PROHIBITION.find(sentence))) return "must-not-release";
  if (lex.FRESH.find(sentence)) return "fresh";
  return lex.SHORT_LIVED.find(sentence) && "short-lived";
}

function aboutArgument(sentence: string): Claims["argument"] {
  if (lex.NOT_COUNTED.find(sentence)) return "takes";
  // "The caller keeps the array, but ownership of its items passes" takes something.
  const [leaves] = lex.LEAVES.find(sentence) ?? [];
  if (lex.TAKES.find(leaves ? sentence.replace(leaves, ";").replace(/; ?ownership/, ";") : sentence)) return "takes";
  return leaves ? "leaves" : lex.DESTROYS.find(sentence) && "destroys";
}

/** How a sentence that obliges the caller says it is to be done. */
export interface Duty {
  /** The name after "freed with", which is a release function whatever it is called. */
  instrument: string | undefined;
  /** What is to be released: `parent device` in "close the parent device when done". */
  object: Words;
  /** It names the C library's `free`. */
  libc: boolean;
}

export function dutyIn(text: string): Duty {
  const sentence = text.toLowerCase();
  const named = lex.INSTRUMENT.find(sentence);
  const end = named ? named.index + named[0].length : 0;
  const object = lex.RELEASED_OBJECT.find(sentence)?.[1] ?? "";
  return {
    instrument: named && text.slice(end - (named[1] as string).length, end),
    object: new Words(object.slice(0, lex.AFTER_NOUN.find(object)?.index).match(/\w+/g) ?? []),
    libc: lex.LIBC_FREE.find(sentence) !== undefined,
  };
}
