// The entries of the lexicon that are about comments.
import { flatMapped } from "../../flat-mapped.js";
import { type CueFinder, type Cues, cuesOf, finderOf, hasCues } from "./cues.js";

/** A pattern, and a sentence that it is found in. The tests run it. */
export type Wording = [pattern: string, example: string];

interface Matcher {
  cues: Cues[];
  finders: CueFinder[];
  pattern: RegExp;
}

/** A shorter pattern costs less to run than its cues do to work out. */
const WORTH_CUES = 60;
/** The later lists are too common to turn much away. */
const MOST_CUE_LISTS = 3;

/** Ways of saying one thing. They are matched against lower-case text, unless `cased`. */
export class Phrase {
  readonly wordings: Wording[];
  readonly cased: boolean;
  #matchers: Matcher[] | undefined;

  constructor(wordings: Wording[], cased: boolean) {
    this.wordings = wordings;
    this.cased = cased;
  }

  get matchers(): Matcher[] {
    this.#matchers ??= this.wordings.map(([source]) => {
      const cues = source.length < WORTH_CUES && this.wordings.length === 1 ? [] : cuesOf(source);
      return { cues, finders: cues.slice(0, MOST_CUE_LISTS).map(finderOf), pattern: new RegExp(source) };
    });
    return this.#matchers;
  }

  /** The match that starts first. */
  find(text: string): RegExpExecArray | undefined {
    const { matchers } = this;
    let first: RegExpExecArray | undefined;
    for (let index = 0; index < matchers.length; index++) {
      const { finders, pattern } = matchers[index] as Matcher;
      const found = hasCues(text, finders) ? pattern.exec(text) : null;
      if (found && (!first || found.index < first.index)) first = found;
    }
    return first;
  }

  /** The first group of every match. */
  captures(text: string): string[] {
    return flatMapped(this.matchers, ({ finders, pattern }) =>
      hasCues(text, finders) && pattern.test(text)
        ? Array.from(text.matchAll(new RegExp(pattern, "g")), ([, group = ""]) => group)
        : [],
    );
  }
}

/** A test that passes any text which has one of these phrases, and costs far less than looking for each. */
export function cueOfAny(...phrases: Phrase[]): (text: string) => boolean {
  let finder: CueFinder | undefined;
  return (text) => {
    finder ??= finderOf(
      phrases.flatMap(({ matchers }) =>
        matchers.flatMap(({ cues, pattern }) => cues[0] ?? cuesOf(pattern.source)[0] ?? ""),
      ),
    );
    return finder.test(text);
  };
}

export const phrase = (...wordings: Wording[]): Phrase => new Phrase(wordings, false);
export const casedPhrase = (...wordings: Wording[]): Phrase => new Phrase(wordings, true);
