// A name as the words that it is made of.

import { memoizeText } from "../../memoize.js";
import type { KnownWord } from "../lexicon/index.js";
import type { Term } from "../lexicon/term.js";

const WORD = /[A-Z]+\d*(?![a-z])|[A-Z]?[a-z]+\d*|\d+[a-z]*|[^\0-\x7f]+/g;

/** Each word is one string, however many names have it, so that it is kept once and is quickly looked up. */
const lowerCased = memoizeText((word) => word.toLowerCase());

/** The lower-case words of a name in any casing: `XML_ParserCreate` is xml, parser, create. Do not change the list. */
export const words: (name: string) => string[] = memoizeText((name) => (name.match(WORD) ?? []).map(lowerCased));

/** A name, or a part of one, as rules see it. */
export class Words {
  readonly list: readonly string[];
  readonly isEmpty: boolean;
  #text: string | undefined;

  constructor(list: readonly string[]) {
    this.list = list;
    this.isEmpty = list.length === 0;
  }

  /** Joined by spaces. */
  get text(): string {
    this.#text ??= this.list.join(" ");
    return this.#text;
  }

  get first(): string {
    return this.list[0] ?? "";
  }

  get last(): string {
    return this.list.at(-1) ?? "";
  }

  has(term: Term): boolean {
    return !this.isEmpty && term.findIn(this) !== undefined;
  }

  /** The first of its words that the term has. */
  find<Word extends string>(term: Term<Word>): Word | undefined {
    return term.findIn(this);
  }

  includes(word: KnownWord): boolean {
    return this.list.includes(word);
  }

  hasAll({ list }: Words): boolean {
    return list.every((word) => this.list.includes(word));
  }

  startsWith(word: KnownWord): boolean {
    return this.list[0] === word;
  }

  endsWith(word: KnownWord): boolean {
    return this.list.at(-1) === word;
  }

  /** None, if it does not have the word. */
  after(word: KnownWord): string[] {
    return this.includes(word) ? this.list.slice(this.list.indexOf(word) + 1) : [];
  }

  and(other: Words): Words {
    return other.isEmpty ? this : new Words(this.list.concat(other.list));
  }

  /** Whether a word is one of these or part of one, allowing for abbreviation either way. */
  cover(word: string): boolean {
    return this.list.some(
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
}

const read = memoizeText((name) => new Words(words(name)));

export function wordsOf(name: string | undefined): Words {
  return read(name ?? "");
}

/** The lower-case pieces between a name's underscores, for typedefs, in which capitals part nothing: `LPWStr`. */
export const piecesOf = memoizeText((name) => new Words(name.toLowerCase().split("_")));

/** `ctx` for context, `stmt` for statement. */
function abbreviates(short: string, long: string): boolean {
  if (short.length < 3 || short[0] !== long[0] || /[aeiou]/.test(short.slice(1))) return false;
  let at = 0;
  for (const letter of long) if (letter === short[at]) at++;
  return at === short.length;
}

const capitalized = memoizeText((word) => word.charAt(0).toUpperCase() + word.slice(1));

export function pascalCase(parts: readonly string[]): string {
  return parts.map(capitalized).join("");
}

export function camelCase(parts: readonly string[]): string {
  let name = parts[0] ?? "";
  for (let index = 1; index < parts.length; index++) name += capitalized(parts[index] as string);
  return name;
}
