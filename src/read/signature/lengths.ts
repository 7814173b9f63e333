// Pairs pointers with the integers that give their length.

import type { CFunction } from "../../c/model.js";
import { spellType } from "../../c/spell.js";
import { pointee, pointsToConst } from "../../c/types.js";
import { memoizeObject } from "../../memoize.js";
import { isBoolean, isBytePointer, isInteger, isSpelled, isVoidPointer } from "../data-types.js";
import * as lex from "../lexicon/index.js";
import type { Named } from "../model.js";
import { pascalCase, Words } from "../names/words.js";

/** Whether `count` could be the number of elements behind `pointer`. */
export function isLengthOf(count: Named | undefined, pointer: Named): boolean {
  if (!count || !isInteger(count.type) || isBoolean(count.type)) return false;
  const { words } = count;
  if (words.isEmpty) return isSizeType(count);
  if (sharesStem(count, pointer)) return words.has(lex.LENGTH);
  if (words.has(lex.LIMIT)) return isSizeType(count) && !pointsToConst(pointer.type) && pointer.words.has(lex.MANY);
  return words.has(lex.LENGTH) && !words.has(lex.OTHER_MEASURE);
}

/** Whether a count names this pointer, or names nothing. */
export function isAbout(count: Named, pointer: Named): boolean {
  const subject = count.words.list.filter((word) => !lex.BARE_LENGTH.pattern.test(word)).join(" ");
  return sharesStem(count, pointer) || pointer.words.text.startsWith(subject);
}

/** Stricter, because a string needs no length: in `repeat(text, count)` the count is something else. */
export function isLengthOfText(count: Named | undefined, text: Named): boolean {
  if (!count || !isLengthOf(count, text)) return false;
  const { words } = count;
  if (words.isEmpty || sharesStem(count, text)) return true;
  if (words.has(lex.OF_OTHER_TEXT)) return false;
  if (words.has(lex.JUST_N)) return isSizeType(count) || text.words.has(lex.RAW_INPUT);
  return (
    words.has(lex.TEXT_LENGTH) || (words.has(lex.JUST_SIZE) && (text.words.isEmpty || text.words.has(lex.OPAQUE_DATA)))
  );
}

/** The length of `pointer` among its neighbours: the one after it, else the one before, as in `argc, argv`. */
export function neighbouringLength<T extends Named>(
  pointer: Named,
  all: readonly T[],
  fits: (count: T, pointer: Named) => boolean = isLengthOf,
): T | undefined {
  const [earlier, before, after] = [all[pointer.index - 2], all[pointer.index - 1], all[pointer.index + 1]];
  if (after && fits(after, pointer) && !namesAnother(after, pointer, all)) return after;
  if (!before || before.words.isEmpty || !fits(before, pointer)) return undefined;
  const isEarliers = earlier && takesLength(earlier) && !sharesStem(before, pointer);
  // A bare `n` before untyped data is as often an index.
  const isVague = before.words.has(lex.JUST_N) && !isSizeType(before) && isVoidPointer(pointer.type);
  // In `split(int n, int *half)` the pointer is one number.
  const { type, words } = pointer;
  const holdsMany = pointsToConst(type) || isBytePointer(type) || words.isEmpty || words.has(lex.MAY_BE_MANY);
  // In `num_glyphs, extents` the count is not the pointer's.
  return holdsMany && !isVague && !isEarliers && isAbout(before, pointer) ? before : undefined;
}

const withoutOut = memoizeObject(
  ({ text }: Words) => new Words(text.replace(lex.OUT_AFFIX.pattern, "").match(/\S+/g) ?? []),
);

/** An out-parameter seen as the integer that it points to. */
export function dereferenced({ index, type, words }: Named): Named {
  return { index, type: pointee(type) ?? { kind: "void" }, words: withoutOut(words) };
}

/** `fread` and its like give the size of an item and then their number. */
export function isSizeThenCount(size: Named | undefined, count: Named | undefined): boolean {
  return Boolean(size && count && size.words.and(count.words).has(lex.SIZE_THEN_COUNT) && size.words.last === "size");
}

function isSizeType({ type }: Named): boolean {
  return isSpelled(type, lex.SIZE_TYPE);
}

function takesLength({ type }: Named): boolean {
  const target = pointee(type);
  return target !== undefined && (target.kind === "typedef" ? target.typedef.type : target).kind !== "record";
}

const glued = memoizeObject(({ list }: Words) => list.join(""));
const stemOf = memoizeObject((words: Words) => glued(words).replace(/(?<=...)(s|v)$/, ""));

export function sharesStem(count: Named, pointer: Named): boolean {
  const stem = stemOf(pointer.words);
  return stem.length > 1 && glued(count.words).includes(stem);
}

function namesAnother(count: Named, pointer: Named, all: readonly Named[]): boolean {
  const next = all[count.index + 1];
  return (
    next !== undefined && pointee(next.type) !== undefined && sharesStem(count, next) && !sharesStem(count, pointer)
  );
}

/** `blob_data(b)` has its length in `blob_size(b)`. The likeliest name is first. */
export function namesOfSizeFunction({ name, type }: CFunction): string[] {
  const at = lex.CONTENT.pattern.exec(name.toLowerCase())?.index;
  if (at === undefined) return [];
  const cased = (word: string): string => (/[A-Z]/.test(name.charAt(at)) ? pascalCase([word]) : word);
  const { words } = isBytePointer(type.result) ? lex.BYTE_COUNT : lex.ELEMENT_COUNT;
  // `payload_size` goes with `payload` more surely than `size` does.
  const longer = words.flatMap((word) => [`${name}_${word}`, name + cased(word)]);
  return [...longer, ...words.map((word) => name.slice(0, at) + cased(word))];
}

/** `title(book)` has its length in `title_len(book)`. */
export function namesOfOwnSize({ name }: CFunction): string[] {
  return lex.BYTE_COUNT.words.flatMap((word) => [`${name}_${word}`, name + pascalCase([word]), name + word]);
}

/** Whether one function could give the size of what another does. */
export function measures(size: CFunction, data: CFunction): boolean {
  const signature = ({ type }: CFunction): string =>
    type.params.map((param) => spellType(param.type).replace("const ", "")).join();
  return isInteger(size.type.result) && signature(size) === signature(data);
}

/** `row_keys(r)` has as many items as `row_key_count(r)` or `row_num_keys(r)` says. */
export function namesOfCountFunction({ name }: CFunction): string[] {
  const [, head, items] = /^(.*?)([A-Z]?[a-z]+s)$/.exec(name) ?? [];
  if (!head || !items) return [];
  const join = (first: string, second: string): string =>
    head + (head.endsWith("_") ? `${first}_${second}` : pascalCase([first.toLowerCase(), second.toLowerCase()]));
  const one = items.replace(/ies$/, "y").replace(/s$/, "");
  return [
    ...lex.JUST_COUNT.words.flatMap((word) => [join(items, word), join(one, word)]),
    ...lex.COUNT_BEFORE.words.map((word) => join(word, items)),
  ];
}
