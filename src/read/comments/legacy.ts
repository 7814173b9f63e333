// Whether a comment calls a function legacy in its running text, and what it recommends instead.

import type { CFunction } from "../../c/model.js";
import { memoizeObject, memoizeText } from "../../memoize.js";
import * as lex from "../lexicon/index.js";
import { type Passage, splitPassages } from "./passages.js";
import { sentencesOf, textOf } from "./prose.js";

export interface Legacy {
  /** The words of the sentences that recommend something, best first. Some may name a successor. */
  recommended: string[];
}

/** Further on, "this" may be an option or a parameter. */
const OPENING_SENTENCES = 3;

interface Said {
  ofThis: boolean;
  ofThese: boolean;
  /** In lower case. */
  named: Set<string>;
  recommended(): string[];
}

const saidIn = memoizeText((comment): Said | undefined => {
  if (!lex.MAY_BE_LEGACY.find(comment.toLowerCase())) return undefined;
  const texts = splitPassages(comment).filter(({ kind }) => kind === "text");
  const said: Said = { ofThis: false, ofThese: false, named: new Set(), recommended: () => recommendedIn(texts) };
  let count = 0;
  for (const passage of texts) {
    if (count >= OPENING_SENTENCES && !lex.MAY_BE_LEGACY.find(passage.lines.join(" ").toLowerCase())) continue;
    for (const sentence of sentencesOf(textOf(passage).toLowerCase())) {
      const isEarly = count++ < OPENING_SENTENCES;
      if (!lex.MAY_BE_LEGACY.find(sentence)) continue;
      if (lex.THIS_IS_LEGACY.find(sentence) && (isEarly || lex.THIS_FUNCTION.find(sentence))) said.ofThis = true;
      if (lex.THESE_ARE_LEGACY.find(sentence)) said.ofThese = true;
      const listed = sentence.includes("(") ? lex.NAMED_AS_LEGACY.captures(sentence).join(" ") : "";
      for (const name of listed.match(/\w+(?=\()/g) ?? []) said.named.add(name);
    }
  }
  return said;
});

const recommendedIn = memoizeObject((texts: Passage[]): string[] =>
  texts
    .flatMap((passage) => sentencesOf(textOf(passage)))
    .flatMap((each) => (lex.RECOMMENDS.find(each.toLowerCase()) && each.match(/\w+/g)) || []),
);

export function legacyOf({ name, doc, groupDoc, call }: CFunction): Legacy | undefined {
  const own = doc ?? call?.callee.doc;
  const comment = own ?? groupDoc;
  const said = comment === undefined ? undefined : saidIn(comment);
  if (!said) return undefined;
  const isOneOfThese = said.ofThese && (own !== undefined || groupDoc?.includes(name));
  if (!(own !== undefined && said.ofThis) && !isOneOfThese && !said.named.has(name.toLowerCase())) return undefined;
  const others = said.recommended().filter((each) => each !== name && !said.named.has(each.toLowerCase()));
  // A later version of the function itself goes before one of its siblings.
  const isVersion = (each: string): boolean => each.startsWith(name) && /^_?(v?\d|ex)$/i.test(each.slice(name.length));
  return { recommended: [...others.filter(isVersion), ...others] };
}
