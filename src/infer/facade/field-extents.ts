// Lengths that leave a field's own accessor as it is: they are checked, and a further accessor gives the array.

import type { CField, CFunction, CType } from "../../c/model.js";
import { callbackOf, pointee, pointsToConst, resolve } from "../../c/types.js";
import { memoizeObject } from "../../memoize.js";
import { commentOn } from "../../read/comments/comment.js";
import { fixedLength } from "../../read/comments/stated-length.js";
import { inElements } from "../../read/comments/stated-size.js";
import { cellOf, isBytePointer, isInteger, isVoidPointer } from "../../read/data-types.js";
import { type HandleType, handleName, handleTypeOf, isLinked } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import type { Named } from "../../read/model.js";
import { wordsOf } from "../../read/names/words.js";
import { countsJustThese } from "../../read/signature/counts.js";
import type { Context } from "./context.js";
import { allowsNull, commentedLength, elementSize, lengthInOtherUnit, type Struct } from "./field-lengths.js";
import type { Field, FieldExtent, FieldLength, Guess, Length, Role } from "./model.js";
import { canStandInArrays } from "./struct-counts.js";
import { toValue } from "./values.js";

/** Only for structs: the `fragments` that a distant `fragment_count` counts may be the bits of its numbers. */
function namedLength(named: Named, { all, spelled }: Struct): FieldLength | undefined {
  if (!named.words.has(lex.PLURAL_OF_POINTERS)) return undefined;
  const [count, rival] = spelled.filter((other) => countsJustThese(other, named));
  return count && !rival ? { from: "field", name: (all[count.index] as CField).name } : undefined;
}

/** The field with its twin, if it has such a length. */
export function withExtent(each: Field, named: Named, struct: Struct, context: Context): Field[] | undefined {
  const { field, read } = each;
  const element = read.kind === "handle" ? read.class : undefined;
  if (element && (isLinked(element.type) || !canStandInArrays(element, context))) return undefined;
  const length =
    commentedLength(field, struct, context) ??
    (element ? namedLength(named, struct) : lengthInOtherUnit(named, struct));
  if (!length) return withFixedLength(each, context);
  const kind = needsItsData(field, struct, context) ? "required" : length.times ? "product" : undefined;
  const own: Field = { ...each, extent: { length, kind } };
  if (kind === "required") own.guesses = [guessAtNull(field, length, struct)];
  const twin: Field = { name: "", field, read, write: undefined, isTwin: true };
  if (element) return [own, { ...twin, list: length }];
  const rows = rowsOf(each, length, context);
  if (rows) return [own, { ...twin, ...rows }];
  const override = isBytePointer(field.type) ? ({ as: "bytes" } as const) : undefined;
  const all = toValue(field.type, { words: undefined, length, override }, context);
  if (all.kind === "plain") return [own];
  if (all.kind !== "array" || pointsToConst(field.type)) return [own, { ...twin, read: all }];
  const write: Role = { kind: "buffer", array: all.array, nullable: false, retention: "call" };
  return [own, { ...twin, read: all, write, writesInPlace: true }];
}

function withFixedLength(each: Field, { constants }: Context): Field[] | undefined {
  const { field, write } = each;
  const said = write?.kind === "buffer" ? fixedLength(field, constants) : undefined;
  const minLength = said && inElements(said, elementSize(field))?.scale;
  return write?.kind === "buffer" && minLength ? [{ ...each, write: { ...write, minLength } }] : undefined;
}

/** What an accessor needs to read a pointer to fixed arrays, such as `point (*c)[3]`, as a list. */
export function rowsOf({ field }: Field, length: Length, { views }: Context): Pick<Field, "rows"> | undefined {
  const sizes: number[] = [];
  let item = pointee(field.type) && resolve(pointee(field.type) as CType);
  for (; item?.kind === "array" && item.length; item = resolve(item.of)) sizes.push(item.length);
  if (!item || sizes.length === 0) return undefined;
  const of = item.kind === "record" ? views.has(item.record) && item.record : !pointee(item) && cellOf(item);
  return of ? { rows: { length, sizes, of } } : undefined;
}

/** A count of things does not measure untyped memory, but there must be a byte for each. */
export function leastBytes(named: Named, length: Length | undefined, struct: Struct): FieldExtent | undefined {
  if (length?.from !== "field" || !isVoidPointer(named.type)) return undefined;
  const at = struct.all.findIndex(({ name }) => name === length.name);
  const { words } = struct.spelled[at] as Named;
  if (length.scale || words.has(lex.SIZE) || words.has(lex.BYTES) || words.has(lex.IN_BYTES)) return undefined;
  if (commentOn(struct.all[at] as CField).says(lex.COUNTS_BYTES)) return undefined;
  const hasItemSize = struct.spelled.some((other) => isInteger(other.type) && other.words.has(lex.JUST_ITEM_SIZE));
  return hasItemSize || named.words.has(lex.PLURAL_OF_POINTERS) ? { length, kind: undefined } : undefined;
}

/** The library never fills the struct, and every function that takes it has no other data to work on. */
function needsItsData(field: CField, struct: Struct, context: Context): boolean {
  const { type, all } = struct;
  const isOnlyData = all.every((other) => other === field || !pointee(other.type) || callbackOf(other.type));
  if (!isOnlyData || allowsNull(field, struct, context) !== undefined) return false;
  return onlyRead(context.functions).get(type) === true;
}

const onlyRead = memoizeObject((functions: Context["functions"]) => {
  const found = new Map<HandleType | undefined, boolean>();
  const mayNeedLess = ({ name }: CFunction): boolean => wordsOf(name).has(lex.NEEDS_NO_DATA);
  for (const fn of functions.values()) {
    found.set(handleTypeOf(fn.type.result), false);
    for (const { type } of fn.type.params) {
      const [value, inner] = [resolve(type), pointee(type)];
      const struct = value.kind === "record" ? value.record : (handleTypeOf(type) ?? (inner && handleTypeOf(inner)));
      if (!struct || found.get(struct) === false) continue;
      found.set(struct, (value.kind === "record" || pointsToConst(type)) && !mayNeedLess(fn));
    }
  }
  return found;
});

export function lengthSetting({ name }: CField, { type }: Struct, length: string | string[] | false) {
  return { classes: { [handleName(type)]: { fields: { [name]: { length } } } } };
}

function guessAtNull(field: CField, { name, times = [] }: FieldLength, struct: Struct): Guess {
  return {
    assumes: `C reads \`${field.name}\`, so it may be NULL only while \`${[name, ...times].join("` or `")}\` is 0`,
    settings: [{ when: "if not", config: lengthSetting(field, struct, false) }],
  };
}

/** `assumes` is about an array that nothing is known to count. The likeliest count is offered. */
export function guessAtLength(assumes: string, named: Named, struct: Struct): Guess {
  const field = struct.all[named.index] as CField;
  const [nearest] = struct.spelled
    .filter(({ type, words }) => isInteger(type) && words.has(lex.MAY_COUNT))
    .sort((a, b) => Math.abs(a.index - named.index) - Math.abs(b.index - named.index));
  const count = nearest && struct.all[nearest.index]?.name;
  const counted = count ? [{ when: `if \`${count}\` counts it`, config: lengthSetting(field, struct, count) }] : [];
  return {
    assumes,
    settings: [...counted, { when: "if no field counts it", config: lengthSetting(field, struct, false) }],
  };
}
