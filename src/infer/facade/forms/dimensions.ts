// The least that an array must hold by its type, its rows and columns, or its stride. C may well use more.

import type { CType } from "../../../c/model.js";
import { pointee, pointsToConst, resolve } from "../../../c/types.js";
import { flatMapped } from "../../../flat-mapped.js";
import { arrayOf, cellOf, declaredLength, isBytePointer, isSize } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import { mayCount, subjectOf } from "../../../read/signature/counts.js";
import { isLengthOf, sharesStem } from "../../../read/signature/lengths.js";
import type { Draft, DraftParam } from "../context.js";
import { guessAboutParam } from "../guess.js";
import type { Call, Dimensions } from "../model.js";
import { isInBits, unitOf } from "./doubted-lengths.js";
import { hiddenLength, isVisibleInteger } from "./extents.js";
import { isData } from "./handover.js";
import { structCount } from "./several-structs.js";

/** The arrays of a call, and its integers that the caller gives. */
interface Shape {
  arrays: DraftParam[];
  numbers: DraftParam[];
  draft: Draft;
}

export function dimensionsOf(draft: Draft): Dimensions[] {
  const arrays = draft.params.filter(isData);
  const shape = { arrays, numbers: draft.params.filter(isVisibleInteger), draft };
  return flatMapped(draft.params, (array) => {
    const listed = structCount(array, draft) ?? pointerList(array, draft);
    if (listed || !isOpen(array, draft)) return listed ?? [];
    if (!arrays.includes(array)) return declaredRows(array, shape) ?? [];
    if (shape.numbers.length === 0 || !arrayOf(array.type)) return [];
    return (
      strided(array, shape) ??
      picture(array, shape) ??
      tuples(array, shape) ??
      filled(array, shape) ??
      bits(array, shape) ??
      []
    );
  });
}

/** What a pointer leads to that the façade passes on as it is. */
function kindOfItems({ type, role }: DraftParam): CType["kind"] | undefined {
  const target = role?.kind === "plain" ? pointee(type) : undefined;
  return target && resolve(target).kind;
}

export function leadsToRowsOrPointers(param: DraftParam): boolean {
  const kind = kindOfItems(param);
  return kind === "array" || kind === "pointer";
}

function isOpen(array: DraftParam, draft: Draft): boolean {
  const { role, override } = array;
  if (role?.kind !== "buffer" && role?.kind !== "plain") return false;
  return override.length === undefined && override.minLength === undefined && !hiddenLength(array, draft);
}

/** `get_all(list, item **items, int max)`: C writes as many pointers as it is told that there is room for. */
function pointerList(list: DraftParam, { params }: Draft): Dimensions | undefined {
  const room = params[list.index + 1];
  if (list.role?.kind !== "strings" && kindOfItems(list) !== "pointer") return undefined;
  const isRoom = room && list.override.length === undefined && isVisibleInteger(room) && room.words.has(lex.LIMIT);
  return isRoom && mayCount(room, list) ? { of: list.index, counts: [room.index], unit: "elements" } : undefined;
}

// More rows than a matrix has are often only the most that there may be.
const MOST_MATRIX_ROWS = 4;

/** `float m[4][4]`, and `float points[][3]` with the count behind it. */
function declaredRows(array: DraftParam, { numbers, draft }: Shape): Dimensions | undefined {
  if (kindOfItems(array) !== "array") return undefined;
  let [type, width] = [resolve(pointee(array.type) as CType), 1];
  for (; type.kind === "array"; type = resolve(type.of)) width *= type.length ?? 1;
  if (!cellOf(type)) return undefined;
  const common = { of: array.index, unit: "elements" } as const;
  const rows = declaredLength(array.c);
  const isFilled = !pointsToConst(array.type) && numbers.length === 0;
  if (rows && (rows <= MOST_MATRIX_ROWS || isFilled)) return { counts: [], times: rows * width, ...common };
  const count = draft.params[array.index + 1];
  const isCounted = count && numbers.includes(count) && isLengthOf(count, array) && !count.words.has(lex.SIZE);
  return isCounted && mayCount(count, array) ? { counts: [count.index], times: width, ...common } : undefined;
}

function strided(array: DraftParam, { arrays, numbers }: Shape): Dimensions | undefined {
  const strides = numbers.filter(({ words }) => words.has(lex.SPACING) || words.has(lex.INCREMENT));
  const behind = strides.find(({ index }) => index === array.index + 1);
  const stride = behind ?? (arrays.length === 1 && strides.length === 1 ? strides[0] : undefined);
  if (!stride) return undefined;
  const isIncrement = stride.words.has(lex.INCREMENT);
  // An output may be turned or thinned out, and further planes may be smaller.
  const isMain = arrays.length === 1 || (array === arrays[0] && pointsToConst(array.type));
  const unit = isIncrement ? "elements" : "bytes";
  const rows = only(numbers, lex.ROW_TOTAL);
  if (rows && isMain && !isIncrement) return { of: array.index, counts: [rows.index], stride: stride.index, unit };
  // In `every(data, n, stride)`, `n` may be the whole length.
  const [count, other] = numbers.filter((each) => !strides.includes(each));
  if (!count || other || !behind || isBytePointer(array.type) || !(isMain || isIncrement)) return undefined;
  const isBare = isLengthOf(count, array) && subjectOf(count).isEmpty && !count.words.has(lex.SIZE);
  return isBare ? { of: array.index, counts: [count.index], stride: stride.index, unit } : undefined;
}

/** Bytes and words may hold several pixels each, and a further number may say that they do. */
function picture(array: DraftParam, { arrays, numbers, draft }: Shape): Dimensions | undefined {
  const [rows, columns] = [only(numbers, lex.ROW_TOTAL), only(numbers, lex.COLUMN_TOTAL)];
  if (!rows || !columns || array !== arrays[0] || (arrays.length > 1 && !pointsToConst(array.type))) return undefined;
  const channels = only(numbers, lex.PER_TUPLE);
  const counts = [rows, columns, ...(channels && arrays.length === 1 ? [channels] : [])];
  const hasMore = draft.params.some(
    (each) => isChoice(each) && each !== channels && !counts.includes(each) && !each.words.has(lex.WHERE_IN_PICTURE),
  );
  const { words, type } = array;
  const isTable = words.has(lex.ANY_CONTENT) || (words.has(lex.MATRIX) && rows.words.has(lex.OF_TABLE));
  const isOfFloats = resolve(pointee(type) as CType).kind === "float";
  if (hasMore || !(words.has(lex.PIXELS) || (isOfFloats && isTable))) return undefined;
  return { of: array.index, counts: counts.map(({ index }) => index), unit: unitOfData(array) };
}

function isChoice({ role, type }: DraftParam): boolean {
  return role?.kind === "plain" && !pointee(type) && resolve(type).kind !== "float";
}

/** Frames times channels in either order, and counts whose names say how long a tuple is. */
function tuples(array: DraftParam, { arrays, numbers, draft }: Shape): Dimensions | undefined {
  if (arrays.length > 1 || array.words.has(lex.PARALLEL)) return undefined;
  const common = { of: array.index, unit: unitOfData(array) };
  const pairs = only(numbers, lex.OF_TWO);
  if (pairs?.index === array.index + 1) return { counts: [pairs.index], times: 2, ...common };
  const triangles = array.words.has(lex.CORNERS) && only(numbers, lex.OF_THREE);
  if (triangles) return { counts: [triangles.index], times: 3, ...common };
  const channels = only(numbers, lex.PER_TUPLE);
  const frames = channels?.index === array.index + 1 && draft.params[array.index + 2];
  const isInterleaved = frames && numbers.includes(frames) && unitOf(frames).has(lex.TUPLES);
  if (!isInterleaved || array.words.has(lex.ONE_CHANNEL) || draft.words.has(lex.ONE_CHANNEL)) return undefined;
  return { counts: [frames.index, channels.index], ...common };
}

/** `set(void *memory, int c, size_t n)`. */
function filled(array: DraftParam, { arrays, numbers, draft }: Shape): Dimensions | undefined {
  const [value, count, more] = draft.params.slice(array.index + 1);
  if (arrays.length > 1 || more || !value?.words.has(lex.FILL_VALUE) || !isBytePointer(array.type)) return undefined;
  const isBare = count && numbers.includes(count) && isSize(count.type) && count.words.has(lex.BARE_LENGTH);
  return isBare ? { of: array.index, counts: [count.index], unit: "bytes" } : undefined;
}

function bits(array: DraftParam, { numbers }: Shape): Dimensions | undefined {
  const count = numbers.find(({ index }) => index === array.index + 1);
  if (!count || !isBytePointer(array.type)) return undefined;
  const isOwn = count.words.has(lex.ENDS_IN_BITS) && sharesStem(count, array);
  return isOwn || isInBits(count) ? { of: array.index, counts: [count.index], unit: "bits" } : undefined;
}

function unitOfData({ type }: DraftParam): Dimensions["unit"] {
  return isBytePointer(type) ? "bytes" : "elements";
}

function only(numbers: DraftParam[], term: lex.Term): DraftParam | undefined {
  const [first, second] = numbers.filter(({ words }) => words.has(term));
  return second ? undefined : first;
}

/** The inputs of which nothing says how much C reads. Bytes that may be text get a NUL, which ends them. */
export function noteUnmeasuredInputs({ bounds = [], dimensions = [], spans }: Call, draft: Draft): void {
  for (const array of draft.params) {
    const { role, type, words, index, name } = array;
    if (role?.kind !== "buffer" || role.minLength || role.orText || !pointsToConst(type)) continue;
    if (!isOpen(array, draft) || spans?.some((start) => start === index || start + 1 === index)) continue;
    const isBytes = isBytePointer(type);
    const hasDimension = draft.params.some((each) => isVisibleInteger(each) && each.words.has(lex.DIMENSION));
    const mayBeText = words.has(lex.ANY_TEXT) || words.has(lex.INPUT_TEXT);
    if (isBytes ? !(words.has(lex.OF_FIXED_SIZE) || (hasDimension && !mayBeText)) : mayBeText) continue;
    const isChecked =
      bounds.some(({ of }) => of === index) ||
      dimensions.some(({ of, unit }) => of === index && (!isBytes || unit === "bits"));
    if (isChecked) continue;
    guessAboutParam(
      draft,
      array,
      `\`${name}\` has all that C reads`,
      ["if you see to that", { length: false }],
      ["if it needs, say, 32 elements", { minLength: 32 }],
    );
  }
}
