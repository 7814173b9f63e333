// The entries of the lexicon that are about comments.
import { type Cues, cuesOf } from "./cues.js";

/** A pattern, and a sentence that it is found in. The tests run it. */
export type Wording = [pattern: string, example: string];

interface Matcher {
  cues: Cues[];
  pattern: RegExp;
}

const NONE: readonly RegExpExecArray[] = [];

/** Ways of saying one thing. They are matched against lower-case text, unless `cased`. */
export class Phrase {
  readonly wordings: Wording[];
  readonly cased: boolean;
  #matchers: Matcher[] | undefined;
  #anyCue: RegExp | undefined;

  constructor(wordings: Wording[], cased: boolean) {
    this.wordings = wordings;
    this.cased = cased;
  }

  /** Of which every match holds one. */
  get cues(): Cues {
    return this.#prepared().flatMap(({ cues }) => cues[0] ?? "");
  }

  /** The match that starts first. */
  find(text: string): RegExpExecArray | undefined {
    const all = this.findAll(text);
    return all.length > 1 ? all.reduce((first, each) => (each.index < first.index ? each : first)) : all[0];
  }

  findAll(text: string): readonly RegExpExecArray[] {
    this.#anyCue ??= anyOf(this.cues);
    if (!this.#anyCue.test(text)) return NONE;
    const all: RegExpExecArray[] = [];
    const has = (cue: string) => text.includes(cue);
    for (const { cues, pattern } of this.#prepared()) {
      if (!cues.every((list) => list.some(has))) continue;
      // No wording matches nothing, so each match moves the pattern on.
      for (let found = pattern.exec(text); found; found = pattern.exec(text)) all.push(found);
    }
    return all;
  }

  #prepared(): Matcher[] {
    this.#matchers ??= this.wordings.map(([source]) => ({ cues: cuesOf(source), pattern: new RegExp(source, "g") }));
    return this.#matchers;
  }
}

/** A test that passes any text which has one of these phrases, and costs far less than looking for each. */
export function cueOfAny(...phrases: Phrase[]): (text: string) => boolean {
  let pattern: RegExp | undefined;
  return (text) => {
    pattern ??= anyOf(phrases.flatMap(({ cues }) => cues));
    return pattern.test(text);
  };
}

function anyOf(cues: Cues): RegExp {
  return new RegExp([...new Set(cues)].map((cue) => cue.replace(/[^\w ]/g, "\\$&")).join("|"));
}

export const phrase = (...wordings: Wording[]): Phrase => new Phrase(wordings, false);
export const casedPhrase = (...wordings: Wording[]): Phrase => new Phrase(wordings, true);
