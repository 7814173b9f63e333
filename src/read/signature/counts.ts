// What a count counts, by its name and its comment.

import { pointee, typedefChain } from "../../c/types.js";
import { handleName, handleTypeOf } from "../handle-type.js";
import * as lex from "../lexicon/index.js";
import type { Named, Param } from "../model.js";
import { withoutTypeSuffix } from "../names/class-words.js";
import { Words, wordsOf } from "../names/words.js";
import { isLengthOf, sharesStem } from "./lengths.js";

// The `b` of `nbytes` and `nblocks` is the noun's, and that of `nbframes` and `nbitems` is not.
const GLUED_COUNT =
  /^(?:num|nb(?![aeiouylr])|nb(?=items|el|ent)|n)(?=[a-z]{2,}s$)|(?<=..)(?:count|cnt|length|len|size|sz)$|\d+$/g;

/** `num_shades`, `nshades` and `shade_count` are about shades. Empty for a bare `count`. */
export function subjectOf({ words }: Named): Words {
  const bare = (word: string): boolean =>
    word === "" || lex.COUNT_FILLER.has(word) || lex.BARE_LENGTH.pattern.test(word);
  const list = words.list.length === 1 ? words.list.map((word) => word.replace(GLUED_COUNT, "")) : words.list;
  return new Words(list.filter((word) => !bare(word) || lex.BYTES.pattern.test(word)));
}

/** What its comment says that it counts. */
export function documentedSubject({ comment, fn, c }: Param): Words {
  const [counted] = comment.captures(lex.COUNTED_THING);
  if (counted === undefined) {
    // "Draws `n` triangles."
    const { words } = fn.comment.around(c);
    const after = words.filter((word, at) => words[at - 1] === c.name && word.endsWith("s")).map(wordsOf);
    return (c.name && after.find((each) => each.has(lex.TUPLES))) || wordsOf("");
  }
  const { list } = wordsOf(counted);
  const end = list.findIndex((word) => lex.PREPOSITION.has(word));
  return new Words(end < 0 ? list : list.slice(0, end));
}

const singular = (word: string): string => word.replace(/(?<=...)(?:ies|ices|es|ex|[esxy])$/, "");

/** Whether a subject is what the pointer is named for, or the type that it leads to. */
export function namesContent(subject: Words, { words, type }: Named): boolean {
  const target = pointee(type) ?? type;
  const handle = handleTypeOf(type) ?? handleTypeOf(target);
  const typeName = wordsOf(handle ? handleName(handle) : typedefChain(target)[0]);
  const names = new Words(words.and(typeName).list.map(singular));
  return subject.list.some((word) => names.cover(singular(word)));
}

/** `entry_count` and `num_entries` count the `entries`, wherever they stand. `max_entries` and `entry_size` do not. */
export function countsJustThese(count: Named, many: Named): boolean {
  const { words } = count;
  if (
    !isLengthOf(count, many) ||
    [lex.SIZE, lex.ENDS_IN_SIZE, lex.CAPACITY, lex.STARTS_AS_LIMIT, lex.PLACE_IN_ARRAY].some((not) => words.has(not))
  )
    return false;
  return !words.has(lex.ROOM) && subjectOf(count).list.map(singular).join() === many.words.list.map(singular).join();
}

/** Whether a count is about the pointer, or about nothing in particular. */
export function mayCount(count: Named, pointer: Named): boolean {
  const subject = subjectOf(count);
  if (subject.isEmpty || subject.has(lex.ELEMENTS) || subject.has(lex.BYTES)) return true;
  return sharesStem(count, pointer) || namesContent(subject, pointer);
}

/** `b1` and `b2`, `buf_a` and `buf_b`, `left` and `right`. */
export function areTwoOfAKind(first: Named, second: Named): boolean {
  const stem = ({ words }: Named): string =>
    words.list
      .map((word) => word.replace(/\d+$/, ""))
      .filter((word) => !lex.WHICH_OF_TWO.has(word))
      .join("");
  return !first.words.isEmpty && !second.words.isEmpty && stem(first) === stem(second);
}

/** A plural that is no unit of time, angle or the like. */
export function countsThings({ words }: Named): boolean {
  const isThing = words.has(lex.TUPLES) || words.has(lex.ELEMENTS);
  return (isThing && words.last.endsWith("s")) || (words.has(lex.LENGTH) && !words.has(lex.OTHER_MEASURE));
}

/** Whether a name ends in the plural of the type that `pointer` leads to, as `main_entries` does for an `option_entry`. */
export function namesSeveralOf({ last }: Words, { type }: Named): boolean {
  const handle = handleTypeOf(type);
  const one = handle && withoutTypeSuffix([...wordsOf(handleName(handle)).list]).at(-1);
  return one !== undefined && !one.endsWith("s") && last.endsWith("s") && singular(last) === singular(one);
}
