// Finds the sentences about ownership that concern a function. One comment may stand above several functions.

import type { CFunction } from "../../c/model.js";
import { groupBy } from "../../group-by.js";
import * as lex from "../lexicon/index.js";
import { type Claims, claimsOf, type Duty, dutyIn } from "./claims.js";
import { newPassage, type Passage, passagesOf, splitPassages } from "./passages.js";
import { type Prose, proseOf, sentencesOf, textOf } from "./prose.js";

export interface Statement extends Claims {
  prose: Prose;
  /** The heading that it stands under, and the parameters that this names. */
  under: Pick<Passage, "kind" | "names">;
  /** Set where it says "must-release". */
  duty: Duty | undefined;
}

export interface Statements {
  /** From its own comment, and from a shared one where that names it. */
  direct: Statement[];
  /** From a comment above a group that it is in, where no function is named. */
  ofGroup: Statement[];
}

/** By the function that they speak of; "" where none is named. */
type BySubject = Map<string, Statement[]>;

const NONE: Statements = { direct: [], ofGroup: [] };
// Enough for any real comment, and it keeps a long comment above many functions linear.
const MOST_STATEMENTS = 24;

/** `isSubject` tells the functions that a sentence may be about from those it only refers to, such as releasers. */
export function statementReader(
  functions: CFunction[],
  named: (name: string) => CFunction | undefined,
  isSubject: (fn: CFunction) => boolean,
): (fn: CFunction) => Statements {
  const sharing = groupBy(functions, (fn) => fn.doc ?? fn.groupDoc);
  const read = new Map<string, BySubject>();
  const bySubject = (fn: CFunction, comment: string): BySubject => {
    const members = sharing.get(comment) ?? [];
    const subjects = members.length > 1 ? members.filter(isSubject).map(({ name }) => name) : [];
    const found = attribute(fn.doc ? passagesOf(fn) : splitPassages(comment), new Set(subjects));
    read.set(comment, found);
    return found;
  };
  return (variant) => {
    // A variant such as `open_r` whose comment only says "see open" is described there.
    const original = variant.doc && lex.ONLY_REFERS.find(variant.doc.slice(0, 160))?.[1];
    const fn = (original && variant.name.startsWith(original) && named(original)) || variant;
    const comment = fn.doc ?? fn.groupDoc;
    const hasBeside = fn.type.params.some(({ doc }) => doc);
    if (!comment && !hasBeside) return NONE;
    const beside = (hasBeside ? fn.type.params : []).flatMap(({ doc, name }): Passage[] =>
      doc ? [name ? newPassage("param", doc, [name]) : newPassage("text", doc)] : [],
    );
    const all = comment ? (read.get(comment) ?? bySubject(fn, comment)) : undefined;
    const general = all?.get("") ?? [];
    const own = [...(fn.doc ? general : []), ...(attribute(beside, new Set()).get("") ?? [])];
    return { direct: [...(all?.get(fn.name) ?? []), ...own], ofGroup: fn.doc ? [] : general };
  };
}

/** A sentence is about the functions it names, or else those last named in its paragraph. */
function attribute(passages: Passage[], members: Set<string>): BySubject {
  const found: BySubject = new Map();
  for (const under of passages) {
    const sentences = sentencesOf(textOf(under));
    let subjects = [""];
    let read = 0;
    for (let at = 0; at < sentences.length; at++) {
      const text = sentences[at] as string;
      const { output, argument, mayEnd } = claimsOf(text);
      if (!output && !argument && !mayEnd) continue;
      while (members.size > 1 && read <= at) {
        const named = proseOf(sentences[read++] as string).words.filter((word) => members.has(word));
        if (named.length > 0) subjects = [...new Set(named)];
      }
      const duty = output === "must-release" ? dutyIn(text) : undefined;
      for (const subject of subjects) {
        const list = found.get(subject) ?? [];
        if (list.length < MOST_STATEMENTS) list.push({ output, argument, mayEnd, prose: proseOf(text), under, duty });
        found.set(subject, list);
      }
    }
  }
  return found;
}
