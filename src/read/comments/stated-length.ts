// The length that a field's comment gives in terms of the other fields, as in `dy*h words` and `tag[n]`.

import type { CField } from "../../c/model.js";
import { isInteger } from "../data-types.js";
import * as lex from "../lexicon/index.js";
import { wordsOf } from "../names/words.js";
import { arithmeticIn, type Constants, productIn, type StatedSize, statedSize } from "./stated-size.js";

export function statedLength(field: CField, all: CField[], constants: Constants): StatedSize | undefined {
  const { doc } = field;
  if (!doc) return undefined;
  const names = all.filter(({ name, type }) => doc.includes(name) && isInteger(type)).map(({ name }) => name);
  if (names.length === 0) return undefined;
  const comment = arithmeticIn(doc);
  if (comment.says(lex.MAY_BE_SHORTER)) return undefined;
  const read = (text: string): StatedSize | [] => productIn(text, names, constants) ?? [];
  const subscripts = comment.captures(lex.SUBSCRIPTED).flatMap((text) => {
    const [name, inside = ""] = text.split(/[[\]]/);
    return name === "" || name === field.name ? read(inside) : [];
  });
  const products = comment.captures(lex.PRODUCT).flatMap(read);
  const counts = comment.captures(lex.SO_MANY).flatMap(read);
  return [
    ...subscripts,
    // `w*h*3 or w*h*4` is neither.
    ...products.filter(({ scale }) => scale === 1 || (products.length === 1 && !comment.says(lex.SIZE_DEPENDS))),
    // A field named `x` or `index` may be only a word of the sentence.
    ...counts.filter(({ factors }) => wordsOf(factors[0]).has(lex.MAY_COUNT)),
  ].find(({ factors }) => factors.length > 0 && !factors.some((name) => wordsOf(name).has(lex.PLACE_IN_ARRAY)));
}

/** A length that no field is a factor of. */
export function fixedLength({ doc }: CField, constants: Constants): StatedSize | undefined {
  return doc ? statedSize(arithmeticIn(doc), [], constants) : undefined;
}
