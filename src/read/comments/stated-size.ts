// The size that a comment gives an array as a product of names and constants, as in `w*h*4 bytes`.

import * as lex from "../lexicon/index.js";
import { type Words, wordsOf } from "../names/words.js";
import { type Prose, proseOf } from "./prose.js";

export type Constants = ReadonlyMap<string, bigint | undefined>;

export interface StatedSize {
  /** The parameters or fields among its factors. */
  factors: string[];
  /** The product of the others. */
  scale: number;
  /** The word that follows them, which may say what they count. */
  unit: Words;
}

const TIMES = / ?\* ?| (?:x|×|times|by) /;
const MARKS = /[`#%]|[@\\](?:[pcabe]|ref) |@(?=\w)|::/g;
/** Only the types whose size is the same on every target. */
const SIZE_OF = /\bsizeof ?\((?:unsigned )?(char|short|int|float|double|u?int(8|16|32|64)_t)\)( bytes)?/g;
const SIZES: Record<string, number> = { char: 1, short: 2, int: 4, float: 4, double: 8 };

/** Without markup, but with its stars. */
export function arithmeticIn(text: string): Prose {
  const inBytes = (_: string, type: string, bits: string): string => `${SIZES[type] ?? Number(bits) / 8} bytes`;
  return proseOf(text.replace(MARKS, "").replace(/\s+/g, " ").replace(SIZE_OF, inBytes).trim());
}

/** `text` is factors, and perhaps a word. Undefined unless each is one of `names`, a number or a constant. */
export function productIn(text: string, names: string[], constants: Constants): StatedSize | undefined {
  const parts = text.split(TIMES);
  const [last = "", unit] = (parts.pop() as string).trim().split(/\)? /);
  const size: StatedSize = { factors: [], scale: 1, unit: wordsOf(unit) };
  for (const factor of [...parts.map((part) => part.trim()), last]) {
    if (names.includes(factor)) size.factors.push(factor);
    else size.scale *= Number(/^\d+$/.test(factor) ? factor : constants.get(factor));
  }
  return size.scale > 0 ? size : undefined;
}

/** The one size that is given with no condition. One name alone is left to the rules for counts. */
export function statedSize(comment: Prose, names: string[], constants: Constants): StatedSize | undefined {
  const [said, ...others] = comment.captures(lex.HAS_SIZE);
  if (!said || others.some((other) => other !== said)) return undefined;
  if (comment.says(lex.MAY_BE_SHORTER) || comment.says(lex.SIZE_DEPENDS)) return undefined;
  const size = productIn(said, names, constants);
  return size && (size.factors.length > 1 || size.scale > 1) ? size : undefined;
}

/** The same in elements of `bytes` each, where it is a whole number of them. */
export function inElements(size: StatedSize, bytes: number): StatedSize | undefined {
  if (!size.unit.has(lex.BYTES)) return size;
  return size.scale % bytes === 0 ? { factors: size.factors, scale: size.scale / bytes, unit: wordsOf("") } : undefined;
}
