// Whether a comment calls a function legacy in its running text, and what it recommends instead.

import type { CFunction } from "../../c/model.js";
import { memoizeText } from "../../memoize.js";
import * as lex from "../lexicon/index.js";
import { splitPassages } from "./passages.js";
import { sentencesOf, textOf } from "./prose.js";

export interface Legacy {
  /** The words of the sentences that recommend something, best first. Some may name a successor. */
  recommended: string[];
}

interface Said {
  ofThis: boolean;
  ofThese: boolean;
  /** In lower case. */
  named: Set<string>;
  recommended: string[];
}

const saidIn = memoizeText((comment): Said | undefined => {
  if (!lex.MAY_BE_LEGACY.find(comment.toLowerCase())) return undefined;
  const texts = splitPassages(comment).filter(({ kind }) => kind === "text");
  const sentences = texts.map(textOf).flatMap(sentencesOf);
  const lower = sentences.map((each) => each.toLowerCase());
  // Further on, "this" may be an option or a parameter.
  const isOfThis = (each: string, at: number): boolean =>
    lex.THIS_IS_LEGACY.find(each) !== undefined && (at < 3 || lex.THIS_FUNCTION.find(each) !== undefined);
  return {
    ofThis: lower.some(isOfThis),
    ofThese: lower.some((each) => lex.THESE_ARE_LEGACY.find(each)),
    named: new Set(
      lower.flatMap(
        (each) =>
          lex.NAMED_AS_LEGACY.captures(each)
            .join(" ")
            .match(/\w+(?=\()/g) ?? [],
      ),
    ),
    recommended: sentences.flatMap(
      (each, at) => (lex.RECOMMENDS.find(lower[at] as string) && each.match(/\w+/g)) || [],
    ),
  };
});

export function legacyOf({ name, doc, groupDoc, call }: CFunction): Legacy | undefined {
  const own = doc ?? call?.callee.doc;
  const comment = own ?? groupDoc;
  const said = comment === undefined ? undefined : saidIn(comment);
  if (!said) return undefined;
  const isOneOfThese = said.ofThese && (own !== undefined || groupDoc?.includes(name));
  if (!(own !== undefined && said.ofThis) && !isOneOfThese && !said.named.has(name.toLowerCase())) return undefined;
  const others = said.recommended.filter((each) => each !== name && !said.named.has(each.toLowerCase()));
  // A later version of the function itself goes before one of its siblings.
  const isVersion = (each: string): boolean => each.startsWith(name) && /^_?(v?\d|ex)$/i.test(each.slice(name.length));
  return { recommended: [...others.filter(isVersion), ...others] };
}
