// A piece of a comment as rules see it: they can ask what it says, and cannot get at its text.

import { memoizeText } from "../../memoize.js";
import type { Phrase } from "../lexicon/phrase.js";
import { type Words, wordsOf } from "../names/words.js";
import type { Passage } from "./passages.js";

const MARKUP =
  /<\/?(?:[abip]|br|em|strong|code|tt|pre|[uod]l|li|d[td]|t[dhr]|table|h\d|note|para|literal)>|<(?=\w+>)|>(?<=<\w+>)|[@\\](?:[pcabe]|ref)\s|[`#%^[\]"]|@(?=\w)|\*(?!\()|::/g;
const MAY_NEED_CHANGE = /[<\\`#%^*@[\]"]|::| {2}|[^\S ]/;
// Longer sentences are cut, which bounds the work of every pattern that reads one.
const LONGEST_SENTENCE = 360;
const LONGEST_QUOTE = 140;

export class Prose {
  readonly isEmpty: boolean;
  readonly #text: string;
  readonly #lower: string;
  /** For a long comment, which may stand above many functions. */
  readonly #said: Map<Phrase, boolean> | undefined;
  #words: string[] | undefined;

  constructor(text: string) {
    this.#text = text;
    this.#lower = text.toLowerCase();
    this.#said = text.length > LONGEST_SENTENCE ? new Map() : undefined;
    this.isEmpty = text === "";
  }

  says(phrase: Phrase): boolean {
    if (this.isEmpty) return false;
    const said = this.#said?.get(phrase) ?? phrase.find(phrase.cased ? this.#text : this.#lower) !== undefined;
    this.#said?.set(phrase, said);
    return said;
  }

  /** What the first group of the phrase stands for, each time that it is said. */
  captures(phrase: Phrase): readonly string[] {
    return this.says(phrase) ? phrase.captures(phrase.cased ? this.#text : this.#lower) : [];
  }

  /** The same as words. */
  spokenOf(phrase: Phrase): Words[] {
    return this.captures(phrase).map(wordsOf);
  }

  /** The words that follow the phrase, in their own casing. */
  namesAfter(phrase: Phrase): readonly string[] {
    const found = phrase.find(this.#lower);
    return found ? proseOf(this.#text.slice(found.index + found[0].length)).words : [];
  }

  get firstSentence(): Prose {
    return proseOf(this.#text.split(". ", 1)[0] as string);
  }

  /** In their own casing, since some are names from the header. */
  get words(): readonly string[] {
    this.#words ??= this.#text.match(/\w+/g) ?? [];
    return this.#words;
  }

  /** Whether it has this name from the header, or one that goes on from it. */
  mentions(name: string): boolean {
    return this.#text.includes(name);
  }

  /** As evidence, cut to a readable length. */
  get quoted(): string {
    const text = this.#text;
    return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 1).trimEnd()}…` : text}"`;
  }
}

/** For text with no markup. A library words many things alike, and each is read once. */
export const proseOf = memoizeText((text) => new Prose(text));

/** Without markup, on one line. */
export function plainText(text: string): string {
  if (!MAY_NEED_CHANGE.test(text)) return text.trim();
  return text
    .replace(MARKUP, "")
    .replace(/\s{2,}|[^\S ]/g, " ")
    .trim();
}

export function textOf(passage: Passage): string {
  passage.plain ??= plainText(passage.lines.join(" "));
  return passage.plain;
}

export function sentencesOf(text: string): string[] {
  if (text.length <= LONGEST_SENTENCE && !/[.!?]\)? /.test(text)) return [text];
  return text.split(/ (?<=[.!?]\)? )(?<!\b(?:e\.g|i\.e)\. )/).map((each) => each.slice(0, LONGEST_SENTENCE));
}
