// Whether a count beside a pointer to a struct makes it an array.

import { pointee } from "../../c/types.js";
import { hasFixedSize } from "../../read/data-types.js";
import { fieldsOfType, hasField, isLinked, isRecord } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import type { Named } from "../../read/model.js";
import { wordsOf } from "../../read/names/words.js";
import { mayCount, namesContent, subjectOf } from "../../read/signature/counts.js";
import { isLengthOf } from "../../read/signature/lengths.js";
import type { Context } from "./context.js";
import type { FacadeClass } from "./model.js";

export function canStandInArrays({ type }: FacadeClass, { views }: Context): boolean {
  return isRecord(type) && views.has(type) && hasFixedSize(type);
}

/** An address has a `len`, and a list that is linked has a `count`, but neither is an array. */
export function countsStructs(count: Named, first: Named, owner: FacadeClass, isOut = false): boolean {
  if (isLinked(owner.type) || !isLengthOf(count, first) || subjectOf(count).has(lex.BYTES)) return false;
  const isMany = first.words.has(lex.PLURAL_OF_POINTERS) || first.words.has(lex.LIST);
  if (count.words.isEmpty || count.words.has(lex.SIZE)) {
    return isMany && !count.words.has(lex.ENDS_IN_SIZE) && mayCount(count, first) && !isItselfMany(owner);
  }
  const [isResult, isBare] = [first.index < 0, subjectOf(count).isEmpty];
  // `query(&out, &count)`, where the struct has no count of its own for that to repeat.
  const isOnlyCount = isBare && first.index >= 0 && count.index === first.index + 1 && isOut && !hasCount(owner);
  const isCollection =
    isOnlyCount || isMany || first.words.has(lex.COLLECTION) || (isResult && isBare && isNumbers(owner));
  return (
    (isCollection && mayCount(count, first) && !isItselfMany(owner)) ||
    (owner.valueLike && isAboutType(count, first, owner))
  );
}

function hasCount({ type }: FacadeClass): boolean {
  return fieldsOfType(type).some(({ name }) => wordsOf(name).has(lex.MAY_COUNT));
}

function isNumbers({ valueLike, type }: FacadeClass): boolean {
  return valueLike && !hasField(type, pointee);
}

function isAboutType(count: Named, first: Named, owner: FacadeClass): boolean {
  return !isItselfMany(owner) && namesContent(subjectOf(count), first);
}

function isItselfMany({ spellings }: FacadeClass): boolean {
  return spellings.some((spelling) => lex.LIST.has(spelling.at(-1)));
}
