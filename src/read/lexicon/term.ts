// The entries of the lexicon that are about names.

const BOUNDS = { anyWord: ["\\b", "\\b"], lastWord: ["\\b", "$"], wholeName: ["^", "$"], anyPart: ["", ""] };

type Place = keyof typeof BOUNDS;

/**
 * Words that mean one thing. They are listed with spaces between them, so that one term can be written inside another.
 * `_` stands for a space within an entry, and an entry may be a piece of a regular expression.
 */
export class Term<Word extends string = string> {
  /** A C name in which it is found. The tests run it. */
  readonly example: string;
  readonly #list: string;
  readonly #place: Place;
  /** It lists only whole words, so that no pattern need be compiled. */
  #isPlain: boolean | undefined;
  #words: Word[] | undefined;
  #set: Set<string | undefined> | undefined;
  #pattern: RegExp | undefined;

  constructor(list: string, example: string, place: Place) {
    this.example = example;
    this.#list = list;
    this.#place = place;
  }

  get words(): Word[] {
    this.#words ??= this.#list.trim().split(/\s+/) as Word[];
    return this.#words;
  }

  /** Whether a word is listed as it is. */
  has(word: string | undefined): boolean {
    this.#set ??= new Set(this.words);
    return this.#set.has(word);
  }

  /** The part of a name that it stands for. `text` is the name's lower-case words, joined by spaces. */
  findIn(name: { list: readonly string[]; text: string }): Word | undefined {
    this.#isPlain ??= this.#place !== "anyPart" && /^[a-z\d\s]+$/.test(this.#list);
    if (!this.#isPlain) return this.pattern.exec(name.text)?.[0] as Word | undefined;
    const { list } = name;
    if (this.#place === "wholeName" && list.length > 1) return undefined;
    this.#set ??= new Set(this.words);
    for (let at = this.#place === "anyWord" ? 0 : list.length - 1; at < list.length; at++) {
      if (this.#set.has(list[at])) return list[at] as Word;
    }
    return undefined;
  }

  get pattern(): RegExp {
    this.#pattern ??= new RegExp(BOUNDS[this.#place].join(`(?:${this.words.join("|").replaceAll("_", " ")})`));
    return this.#pattern;
  }

  toString(): string {
    return this.#list;
  }
}

export type Split<List extends string> = List extends `${infer Line}\n${infer Rest}`
  ? Split<Line> | Split<Rest>
  : List extends `${infer Word} ${infer Rest}`
    ? Word | Split<Rest>
    : List;

/** The words of a term, as a type. */
export type WordOf<Each> = Each extends Term<infer Word> ? Word : never;

const placed =
  (place: Place) =>
  <List extends string>(list: List, example: string): Term<Split<List>> =>
    new Term(list, example, place);

export const anyWord = placed("anyWord");
export const lastWord = placed("lastWord");
export const wholeName = placed("wholeName");
/** Also inside a word, as `len` is in `buflen`. */
export const anyPart = placed("anyPart");

/** Any word of several terms. */
export function union<Terms extends Term[]>(example: string, ...terms: Terms): Term<WordOf<Terms[number]>> {
  return new Term(terms.join(" "), example, "anyWord");
}
