// An array that ends a struct and is longer than it is declared: `data[]`, `data[0]` or `data[1]`.

import type { CField } from "../../c/model.js";
import { integerOf, pointee, resolve } from "../../c/types.js";
import { commentOn } from "../../read/comments/comment.js";
import { statedLength } from "../../read/comments/stated-length.js";
import { cellOf, isCharArray, isInteger } from "../../read/data-types.js";
import * as lex from "../../read/lexicon/index.js";
import type { Named } from "../../read/model.js";
import { countsJustThese, subjectOf } from "../../read/signature/counts.js";
import { isLengthOf, sharesStem } from "../../read/signature/lengths.js";
import type { Context } from "./context.js";
import { guessAtLength, lengthSetting } from "./field-extents.js";
import { mayBeTail, type Struct } from "./field-lengths.js";
import type { Field, Guess } from "./model.js";

export function withTail(fields: Field[], struct: Struct, context: Context): Field[] {
  const last = fields.at(-1);
  if (!last || !mayBeTail(last.field, struct)) return fields;
  const configured = context.overrides.class(struct.type).fields?.[last.field.name]?.length;
  if (configured === false) return fields;
  Object.assign(last, configured ? { tail: { counts: [configured].flat() } } : tailOf(last.field, struct, context));
  for (const each of fields) if (last.tail?.counts.includes(each.field.name)) each.countsTail = last;
  return fields;
}

function tailOf(field: CField, struct: Struct, { constants }: Context): Pick<Field, "tail" | "guesses"> {
  const named = struct.spelled.at(-1) as Named;
  const { words } = named;
  const array = resolve(field.type);
  const isBytes = array.kind === "array" && cellOf(array.of)?.endsWith("8Array") === true;
  const stated = statedLength(field, struct.all, constants);
  if (stated?.scale === 1 && (isBytes || !stated.unit.has(lex.BYTES)) && !stated.unit.has(lex.BITS))
    return { tail: { counts: stated.factors } };
  const fitting = struct.spelled.filter((count) => measures(count, named, isBytes, struct));
  const nameOf = ({ index }: Named): string => (struct.all[index] as CField).name;
  const own = fitting.filter((count) => sharesStem(count, named) || countsJustThese(count, named));
  if (own.length === 1) return { tail: { counts: own.map(nameOf) } };

  const hasOne = array.kind === "array" && array.length === 1;
  const isText = words.has(lex.ANY_TEXT) || words.has(lex.NAME);
  const isMany = isText || words.has(lex.ANY_CONTENT) || words.has(lex.MANY) || commentOn(field).says(lex.IS_FLEXIBLE);
  if (hasOne && !isMany) return {};
  const bare = fitting.filter((count) => isBare(count, named, struct)).map(nameOf);
  if (bare.length === 1) return { tail: { counts: bare }, guesses: [guessAtCount(field, bare[0] as string, struct)] };
  const guesses = (assumes: string): Guess[] => [guessAtLength(assumes, named, struct)];
  if (isText && array.kind === "array" && integerOf(array.of)?.name === "char")
    return { tail: { counts: [], endsAtNul: true }, guesses: guesses(`\`${field.name}\` goes on to a NUL`) };
  // The first of several numbers or structs is right as far as it goes, but one character is not the text.
  if (hasOne && !isCharArray(field.type)) return { guesses: guesses(`only the first of \`${field.name}\` is wanted`) };
  return {
    tail: { counts: [] },
    guesses: guesses(`\`${field.name}\` is no longer than it is declared`),
  };
}

function measures(count: Named, tail: Named, isBytes: boolean, { all }: Struct): boolean {
  const { words } = count;
  if (!isLengthOf(count, tail) || words.has(lex.CAPACITY) || words.has(lex.STARTS_AS_LIMIT)) return false;
  const comment = commentOn(all[count.index] as CField);
  if (comment.says(lex.IN_BITS) || comment.says(lex.COUNTS_WHOLE_STRUCT)) return false;
  return isBytes || !(words.has(lex.IN_BYTES) || words.has(lex.ENDS_IN_SIZE) || comment.says(lex.COUNTS_BYTES));
}

/** A size further up is as often that of the whole struct, or of what a pointer leads to. */
function isBare(count: Named, tail: Named, { spelled }: Struct): boolean {
  const subject = subjectOf(count);
  if (!isInteger(count.type) || !(subject.isEmpty || subject.has(lex.ELEMENTS) || subject.has(lex.BYTES))) return false;
  if (count.index === tail.index - 1) return true;
  return !count.words.has(lex.SIZE) && !spelled.some(({ type }) => pointee(type));
}

function guessAtCount(field: CField, count: string, struct: Struct): Guess {
  return {
    assumes: `\`${field.name}\` goes on past the struct, and \`${count}\` counts it`,
    settings: [
      { when: "if so", config: lengthSetting(field, struct, count) },
      { when: "if not", config: lengthSetting(field, struct, false) },
    ],
  };
}
