// Finds the sentences about ownership that concern a function. One comment may stand above several functions.

import type { CFunction } from "../../../c/model.js";
import { groupBy } from "../../../group-by.js";
import { memoize } from "../../../memoize.js";
import type { Api } from "../api.js";
import { type Claim, claimsOf, mayClaim } from "./claims.js";
import { ownPassages, type Passage, plainText, sentencesOf, splitPassages } from "./passages.js";

export interface Statement {
  text: string;
  claims: Claim[];
  /** `return`, a parameter's name, or undefined for running text. */
  about: string | undefined;
  /** Every word of it, in its own casing. */
  words: string[];
}

export interface Statements {
  /** From its own comment, and from a shared one where that names it. */
  direct(fn: CFunction): Statement[];
  /** From a comment above a group that it is in, where no function is named. */
  ofGroup(fn: CFunction): Statement[];
}

/** By the function that they speak of; "" where none is named. */
type BySubject = Map<string, Statement[]>;

const NONE: Statement[] = [];

// Enough for any real comment, and it keeps a long comment above many functions linear.
const MOST_STATEMENTS = 24;

/** `isSubject` tells the functions that a sentence may be about from those it only refers to, such as releasers. */
export function readStatements({ functions, byName }: Api, isSubject: (fn: CFunction) => boolean): Statements {
  const sharing = groupBy(functions, (fn) => fn.doc ?? fn.groupDoc);
  const read = new Map<string, BySubject>();
  const bySubject = (fn: CFunction): BySubject | undefined => {
    const comment = fn.doc ?? fn.groupDoc;
    if (!comment) return undefined;
    let found = read.get(comment);
    if (!found) {
      const passages = !mayClaim(comment) ? [] : fn.doc ? ownPassages(fn) : splitPassages(comment);
      const members = sharing.get(comment) ?? [];
      found = attribute(passages, new Set(members.length > 1 ? members.filter(isSubject).map(({ name }) => name) : []));
      read.set(comment, found);
    }
    return found;
  };
  const direct = memoize((variant: CFunction): Statement[] => {
    if (!variant.doc && !variant.groupDoc && !variant.type.params.some(({ doc }) => doc)) return NONE;
    const fn = describedBy(variant, byName);
    const all = bySubject(fn);
    const beside = fn.type.params.flatMap(({ doc, name }) => (doc ? [{ text: plainText(doc), about: name }] : []));
    const own = [...(fn.doc ? (all?.get("") ?? []) : []), ...(attribute(beside, new Set()).get("") ?? [])];
    return [...(all?.get(fn.name) ?? []), ...own];
  });
  return { direct, ofGroup: (fn) => (fn.doc ? [] : (bySubject(fn)?.get("") ?? [])) };
}

/** A variant such as `open_r` whose comment only says "see open" is described there. */
function describedBy(fn: CFunction, byName: Api["byName"]): CFunction {
  const name = /^\W*(?:see|sa|copydoc|like|same as|as for)\W+(\w+)\W*$/i.exec(fn.doc?.slice(0, 160) ?? "")?.[1];
  const original = name && fn.name.startsWith(name) ? byName.get(name) : undefined;
  return original ?? fn;
}

/** A sentence is about the functions it names, or else those last named in its paragraph. */
function attribute(passages: Passage[], members: Set<string>): BySubject {
  const found: BySubject = new Map();
  for (const { text: passage, about } of passages) {
    if (!mayClaim(passage)) continue;
    let subjects = [""];
    for (const text of sentencesOf(passage)) {
      const claims = claimsOf(text);
      if (claims.length === 0 && members.size < 2) continue;
      const words = text.match(/\w+/g) ?? [];
      const named = members.size < 2 ? [] : words.filter((word) => members.has(word));
      if (named.length > 0) subjects = [...new Set(named)];
      if (claims.length === 0) continue;
      for (const subject of subjects) {
        const list = found.get(subject) ?? [];
        if (list.length < MOST_STATEMENTS) list.push({ text, claims, about, words });
        found.set(subject, list);
      }
    }
  }
  return found;
}

/** The sentence as evidence, cut to a readable length. */
export function quote({ text }: Pick<Statement, "text">): string {
  return `the comment says "${text.length > 140 ? `${text.slice(0, 139).trimEnd()}…` : text}"`;
}
