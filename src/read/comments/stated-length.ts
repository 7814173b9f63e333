// The length that a field's comment gives in terms of the other fields, as in `dy*h words` and `tag[n]`.

import type { CField } from "../../c/model.js";
import { isInteger } from "../data-types.js";
import * as lex from "../lexicon/index.js";
import { type Words, wordsOf } from "../names/words.js";
import { proseOf } from "./prose.js";

export interface StatedLength {
  /** The fields whose product it is. */
  factors: string[];
  /** The word that follows them, which may say what they count. */
  unit: Words;
}

const TIMES = / ?\* ?| (?:x|×|times|by) /;
const MARKS = /[`#]|[@\\][pcabe] |@(?=\w)/g;

export function statedLength(field: CField, all: CField[]): StatedLength | undefined {
  const { doc } = field;
  if (!doc) return undefined;
  const names = all.filter(({ name, type }) => doc.includes(name) && isInteger(type)).map(({ name }) => name);
  if (names.length === 0) return undefined;
  const comment = proseOf(doc.replace(MARKS, "").replace(/\s+/g, " "));
  if (comment.says(lex.MAY_BE_SHORTER)) return undefined;
  const read = (text: string): StatedLength => {
    const parts = text.split(TIMES);
    const [last = "", unit] = (parts.pop() as string).trim().split(/\)? /);
    return { factors: [...parts.map((part) => part.trim()), last], unit: wordsOf(unit) };
  };
  const subscripts = comment.captures(lex.SUBSCRIPTED).flatMap((text) => {
    const [name, inside = ""] = text.split(/[[\]]/);
    return name === "" || name === field.name ? read(inside) : [];
  });
  const counts = comment.captures(lex.SO_MANY).map(read);
  return [
    ...subscripts,
    ...comment.captures(lex.PRODUCT).map(read),
    // A field named `x` or `index` may be only a word of the sentence.
    ...counts.filter(({ factors }) => wordsOf(factors[0]).has(lex.MAY_COUNT)),
  ].find(({ factors }) => factors.every((name) => names.includes(name) && !wordsOf(name).has(lex.PLACE_IN_ARRAY)));
}
