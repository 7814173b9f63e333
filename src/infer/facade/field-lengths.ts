// Which field counts what another points to.

import { sizeOf } from "../../c/layout.js";
import type { CField, CRecord, CType } from "../../c/model.js";
import { callbackOf, isCharPointer, pointee, pointsToConst, resolve } from "../../c/types.js";
import { InputError, inConfig } from "../../diagnostics.js";
import { commentOn } from "../../read/comments/comment.js";
import { statedLength } from "../../read/comments/stated-length.js";
import { inElements } from "../../read/comments/stated-size.js";
import { arrayOf, encodingOf, isBytePointer, isInteger, isVoidPointer } from "../../read/data-types.js";
import { type HandleType, handleName, isRecord } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import type { Named } from "../../read/model.js";
import { wordsOf } from "../../read/names/words.js";
import { mayCount, subjectOf } from "../../read/signature/counts.js";
import { isLengthOf, isLengthOfText, neighbouringLength, sharesStem } from "../../read/signature/lengths.js";
import { didYouMean } from "../../text/suggest.js";
import { type Context, classOf } from "./context.js";
import { runsOf, type Struct, spanOfField } from "./field-spans.js";
import type { CountedText, FacadeClass, FieldLength, Length, MeasuredField } from "./model.js";
import { holdsPointers } from "./pointing.js";
import { canStandInArrays, countsStructs } from "./struct-counts.js";

export type { Struct };

export function lengthOfField(field: Named, struct: Struct, context: Context): Length | undefined {
  const { all, type } = struct;
  if (!pointee(field.type)) return undefined;
  const configured = context.overrides.class(type).fields?.[all[field.index]?.name ?? ""]?.length;
  if (configured !== undefined) {
    const [name, ...times] = configured === false ? [] : [configured].flat();
    return name === undefined ? undefined : { from: "field", name, ...(times.length > 0 && { times }) };
  }
  const element = classOf(field.type, context);
  const count = element ? countOfStructs(field, element, struct, context) : countOf(field, struct);
  const name =
    count && !count.words.has(lex.CAPACITY) && hasItsUnit(count, field, struct) ? all[count.index]?.name : undefined;
  if (!count || name === undefined) return undefined;
  const inOtherUnit = element ? undefined : inBytesOrBits(count, field, struct);
  if (inOtherUnit) return inOtherUnit;
  // `2*n values`, beside `n`.
  const said =
    element || encodingOf(field.type) ? undefined : commentedLength(all[field.index] as CField, struct, context);
  return said?.name === name && !said.times ? said : { from: "field", name };
}

/** The length of an array of numbers whose count is plainly in another unit, so that its own accessor is a raw pointer. */
export function lengthInOtherUnit(field: Named, struct: Struct): FieldLength | undefined {
  const count = arrayOf(field.type) && countOf(field, struct);
  return count && !count.words.has(lex.CAPACITY) ? inBytesOrBits(count, field, struct) : undefined;
}

/** Undefined where the count is in elements. The `bits` that a `bit_count` counts may have one element each. */
function inBytesOrBits(count: Named, field: Named, { all }: Struct): FieldLength | undefined {
  const [its, { words }] = [all[count.index] as CField, count];
  const [comment, size] = [commentOn(its), elementSize(all[field.index] as CField)];
  if (comment.says(lex.IN_BITS) || (words.has(lex.COUNT_OF_BITS) && !field.words.has(lex.BITS)))
    return { from: "field", name: its.name, scale: 1 / (8 * size), roundsUp: true };
  const isInBytes = words.has(lex.IN_BYTES) || words.has(lex.BYTES) || comment.says(lex.COUNTS_BYTES);
  return isInBytes && size > 1 ? { from: "field", name: its.name, scale: 1 / size } : undefined;
}

/** What the comment of a field says, where that is in the field's own elements. */
export function commentedLength(field: CField, { all }: Struct, { constants }: Context): FieldLength | undefined {
  const said = statedLength(field, all, constants);
  const stated = said && inElements(said, elementSize(field));
  if (!stated) return undefined;
  const { factors, scale } = stated;
  const { unit } = said;
  const [name = "", ...times] = factors;
  // A pixel or a frame may be any number of bytes, and a matrix of pointers has one for each row.
  const isOtherUnit =
    !unit.has(lex.BYTES) &&
    (isVoidPointer(field.type) || unit.has(lex.BITS) || (isBytePointer(field.type) && unit.has(lex.TUPLES)));
  if (isOtherUnit || ((times.length > 0 || scale > 1) && pointee(pointee(field.type) as CType))) return undefined;
  return { from: "field", name, ...(times.length > 0 && { times }), ...(scale > 1 && { scale }) };
}

/** Whether a pointer may be NULL while its count is above 0. Undefined where nothing says. */
export function allowsNull(field: CField, { type }: Struct, { overrides }: Context): boolean | undefined {
  return (
    overrides.class(type).fields?.[field.name]?.nullable ?? (commentOn(field).says(lex.MAY_BE_ABSENT) || undefined)
  );
}

/** In `{ values, weights, count }`, the pointers that have no length of their own and stand with `field` and its count. */
export function rivalsOf(field: CField, count: string, struct: Struct, context: Context): string[] {
  const { all, spelled } = struct;
  const [at, countAt] = [all.indexOf(field), all.findIndex(({ name }) => name === count)];
  if (countAt < 0 || sharesStem(spelled[countAt] as Named, spelled[at] as Named)) return [];
  const isInRow = (other: number): boolean =>
    all.slice(Math.min(at, other), Math.max(at, other) + 1).every(({ name, type }) => name === count || pointee(type));
  const mayBeArray = (other: Named): boolean =>
    !encodingOf(other.type) && !isVoidPointer(other.type) && !callbackOf(other.type);
  return all.flatMap(({ name }, index) => {
    const other = spelled[index] as Named;
    const isRival = index !== at && index !== countAt && isInRow(index) && mayBeArray(other);
    return isRival && !lengthOfField(other, struct, context) ? name : [];
  });
}

export function mayBeTail(field: CField, { type, all }: Struct): boolean {
  if (field !== all.at(-1) || !isRecord(type) || type.keyword === "union") return false;
  // A typedef of one element is a way to pass a struct by reference.
  if (field.type.kind !== "array" || (field.type.length ?? 0) > 1) return false;
  return all.every((other) => other === field || other.offset < field.offset);
}

function hasItsUnit(count: Named, { type }: Named, { all }: Struct): boolean {
  const comment = commentOn(all[count.index] as CField);
  const isInBytes = count.words.has(lex.IN_BYTES) || comment.says(lex.COUNTS_BYTES);
  return !comment.says(lex.IN_BITS) && (isBytePointer(type) || !isInBytes);
}

/** The text that a struct with no class, or one inside it, would have read up to a NUL although it is counted. */
export function countedTexts(type: CRecord, context: Context, path: string[] = []): CountedText[] {
  const struct = structOf(type, type.keyword === "union" ? [] : (type.layout?.fields ?? []));
  return struct.all.flatMap((field, index): CountedText[] => {
    const inner = resolve(field.type);
    if (inner.kind === "record") return countedTexts(inner.record, context, [...path, field.name]);
    if (!isCharPointer(field.type) || !pointsToConst(field.type)) return [];
    const length = lengthOfField(struct.spelled[index] as Named, struct, context);
    if (length?.from === "field") return [{ path, text: field.name, count: length.name }];
    const span = spanOfField(struct.spelled[index] as Named, struct, context);
    return span
      ? [{ path, text: field.name, count: span.isEnd ? span.start : span.end, by: span.isEnd ? "start" : "end" }]
      : [];
  });
}

/** What must be checked when such a struct is given as plain data. */
export function measuredFields(type: CRecord, context: Context, path: string[] = []): MeasuredField[] {
  if (type.keyword === "union" || !holdsPointers({ kind: "record", record: type })) return [];
  const struct = structOf(type, type.layout?.fields ?? []);
  const runs = runsOf(struct, context);
  return struct.all.flatMap((field, index): MeasuredField[] => {
    const [inner, named] = [resolve(field.type), struct.spelled[index] as Named];
    if (inner.kind === "record") return measuredFields(inner.record, context, [...path, field.name]);
    const isOpen = pointee(field.type) && context.overrides.class(type).fields?.[field.name]?.length === undefined;
    const length =
      lengthOfField(named, struct, context) ?? (isOpen ? commentedLength(field, struct, context) : undefined);
    if (length?.from === "field") {
      const measure = [length.name, ...(length.times ?? [])].join("*");
      // A picture's height and width mean something without its pixels.
      const mayBeNull = allowsNull(field, struct, context) ?? length.times !== undefined;
      const [size, rivals] = [elementSize(field) * (length.scale ?? 1), rivalsOf(field, length.name, struct, context)];
      const isRequired = allowsNull(field, struct, context) === false;
      return [{ path, pointer: field.name, measure, size, mayBeNull, rivals: isRequired ? [] : rivals }];
    }
    const [start, , third] = runs.find((run) => run.at(-1) === field) ?? [];
    if (start && !third)
      return [{ path, pointer: start.name, measure: field.name, isWritten: !pointsToConst(start.type) }];
    const span = spanOfField(named, struct, context);
    return span?.isEnd ? [{ path, pointer: span.start, measure: span.end }] : [];
  });
}

export function elementSize({ type }: CField): number {
  return isVoidPointer(type) ? 1 : sizeOf(pointee(type) as CType) || 1;
}

export function structOf(type: HandleType, all: CField[]): Struct {
  return { type, all, spelled: all.map(({ name, type }, index): Named => ({ index, type, words: wordsOf(name) })) };
}

function countOfStructs(field: Named, element: FacadeClass, { spelled }: Struct, context: Context): Named | undefined {
  if (!canStandInArrays(element, context)) return undefined;
  const beside = [spelled[field.index + 1], spelled[field.index - 1]].filter((each) => each !== undefined);
  const fitting = beside.filter((count) => countsStructs(count, field, element));
  return fitting.find((count) => sharesStem(count, field)) ?? (isOnlyPointer(spelled) ? fitting[0] : undefined);
}

function isOnlyPointer(spelled: Named[]): boolean {
  return spelled.filter(({ type }) => pointee(type)).length === 1;
}

function countOf(field: Named, struct: Struct): Named | undefined {
  const { spelled, type } = struct;
  const isText = encodingOf(field.type) !== undefined;
  const near = neighbouringLength(field, spelled, isText ? isLengthOfText : isLengthOf);
  // In `{ ptr, capacity, size }` the size is further on, and in `{ base, len }` there is nothing else it could measure.
  if (spelled.length <= 3 && isOnlyPointer(spelled)) {
    // The `size` in `{ name, size }` is a file's, and the `count` in `{ word, count }` is how often it occurs.
    const isSlice =
      !isText ||
      field.words.has(lex.ANY_CONTENT) ||
      field.words.has(lex.ANY_TEXT) ||
      wordsOf(handleName(type)).has(lex.SLICE_TYPE);
    const isBare = ({ words, index }: Named): boolean =>
      words.has(lex.JUST_LENGTH)
        ? isSlice || words.has(lex.TEXT_LENGTH)
        : isText && isSlice && words.has(lex.JUST_BARE_COUNT) && Math.abs(index - field.index) === 1;
    const bare = spelled.find((other) => isBare(other) && isLengthOf(other, field));
    if (bare) return bare;
  }
  if (!near || counts(near, field, struct)) return near;
  // `request_size` is one of the `request_sizes`.
  const isOneOfThem = ({ words }: Named): boolean => `${words.text}s` === field.words.text;
  return spelled.find((other) => sharesStem(other, field) && isLengthOf(other, field) && !isOneOfThem(other));
}

/** `plength` beside `property`, and `alen` beside `abuf`. */
function hasItsInitial({ words }: Named, field: Named): boolean {
  return words.text[0] === field.words.text[0] && lex.JUST_LENGTH.has(words.text.slice(1));
}

/** Standing beside a pointer is not enough for a count that is named for something else. */
function counts(count: Named, field: Named, { all, spelled }: Struct): boolean {
  const [own, its] = [all[field.index] as CField, all[count.index] as CField];
  const isSaid = commentOn(its).words.includes(own.name) || commentOn(own).words.includes(its.name);
  if (isSaid || hasItsInitial(count, field)) return true;
  const others = spelled.filter((other) => other !== count && other !== field);
  if (!sharesStem(count, field)) {
    const isAnothers = others.some((other) => pointee(other.type) && sharesStem(count, other));
    // `{ data, channel_count, frames }` has as many numbers as their product.
    const isOneFactor = count.words.has(lex.PER_TUPLE) && others.some(({ words }) => words.has(lex.TUPLES));
    if (isAnothers || isOneFactor || count.words.has(lex.COUNTS_EVENTS)) return false;
  }
  if (mayCount(count, field)) return true;
  const isRival = (other: Named): boolean =>
    isInteger(other.type)
      ? other.words.has(lex.DIMENSION) || (sharesStem(other, field) && isLengthOf(other, field))
      : sharesStem(count, other);
  if (others.some(isRival)) return false;
  // The `buf_size` behind bytes, and the `list_size` behind numbers, are named for what any such array is.
  const kind = isBytePointer(field.type) ? lex.JUST_BUFFER : lex.JUST_LIST;
  if (count.index === field.index + 1 && subjectOf(count).has(kind)) return true;
  // `{ data, msg_len }` and `{ values, num_layers }`, but not `{ buffer, num_shades }` or `{ weights, num_layers }`.
  const isVague = field.words.has(lex.ANY_CONTENT);
  if (count.words.has(lex.SIZE)) return isVague || field.words.has(lex.ANY_TEXT) || others.length === 0;
  if (isBytePointer(field.type)) return false;
  return isVague || (others.length === 0 && !subjectOf(count).has(lex.TUPLES));
}

/** Refuses a field in the config that the struct does not have, or that cannot have such a length. */
export function checkConfiguredFields(struct: Struct, context: Context): void {
  const { type, all } = struct;
  const names = all.map(({ name }) => name);
  for (const [name, { length }] of Object.entries(context.overrides.class(type).fields ?? {})) {
    const path = ["classes", handleName(type), "fields", name];
    const field = all.find((each) => each.name === name);
    const refuse = (problem: string, hint: string): never => {
      throw new InputError({ ...inConfig(path, problem), place: type.place, hint });
    };
    const listed = `Its fields are ${names.join(", ") || "not known"}.`;
    if (!field) refuse("there is no such field", didYouMean(name, names) ?? listed);
    else if (length !== undefined && !pointee(field.type) && !mayBeTail(field, struct))
      refuse(
        "only a pointer has a length, or an array of at most one element that ends the struct",
        "Remove `length`.",
      );
    for (const factor of length ? [length].flat() : []) {
      const count = all.find((each) => each.name === factor);
      if (count && isInteger(count.type)) continue;
      refuse(`the length ${factor} is not an integer field`, didYouMean(factor, names) ?? listed);
    }
  }
}
