// How long an array must be when no count plainly measures it: by a loose name, by a comment, or by nothing at all.

import { pointee, pointsToConst } from "../../../c/types.js";
import type { ParamOverride } from "../../../config/options.js";
import { InputError, inConfig } from "../../../diagnostics.js";
import { isBytePointer, isInteger, isVoidPointer } from "../../../read/data-types.js";
import { fieldsOfType, isRecord } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import { wordsOf } from "../../../read/names/words.js";
import type { Draft, DraftParam } from "../context.js";
import { guessAboutParam } from "../guess.js";
import type { Bound } from "../model.js";
import { guessAtShortTable } from "../roles/string-tables.js";
import { isData } from "./handover.js";

export function isVisibleInteger({ role, type }: DraftParam): boolean {
  return role?.kind === "plain" && !role.enum && isInteger(type);
}

export function hiddenLength({ index }: DraftParam, { params }: Draft): DraftParam | undefined {
  return params.find(({ role }) => role?.kind === "length" && role.of.includes(index));
}

/** The integer behind an array or a string, where its name is too odd for it to be hidden. */
export function looseCount(array: DraftParam, { params, words }: Draft): DraftParam | undefined {
  const count = params[array.index + 1];
  if (!count || !isVisibleInteger(count)) return undefined;
  if (count.words.has(lex.INITIAL_AND_LENGTH)) return count.words.text[0] === array.words.text[0] ? count : undefined;
  // A string may be shorter than what a number lets C read of it.
  if (array.role?.kind === "string") return undefined;
  const isWritten = !pointsToConst(array.type);
  if (count.words.has(lex.LOOSE_LENGTH)) return count;
  if (!isBytePointer(array.type)) return undefined;
  if (isWritten && count.words.has(lex.JUST_ROOM)) return count;
  return count.words.isEmpty && array.words.isEmpty && (!isWritten || words.has(lex.TRANSFERS)) ? count : undefined;
}

/** `evaluate(count, names, values)`: a bare count in front of lists that end the parameters. */
export function leadingCount(array: DraftParam, { params }: Draft): DraftParam | undefined {
  const count = params.findLast((each) => !isData(each));
  if (!count || count.index > array.index || !isVisibleInteger(count) || !count.words.has(lex.JUST_COUNT))
    return undefined;
  return params.slice(count.index + 1).every(({ words }) => words.has(lex.PLURAL_OF_POINTERS)) ? count : undefined;
}

/** Frames in one array have a number for each channel, and the object that they are for may say how many that is. */
export function channelsField({ params, words, context }: Draft): Bound["field"] {
  const isOfOneChannel = [words, ...params.map((each) => each.words)].some((each) => each.has(lex.ONE_CHANNEL));
  const holder = params.find(({ role }) => role?.kind === "handle");
  if (isOfOneChannel || params.filter(isData).length > 1 || holder?.role?.kind !== "handle") return undefined;
  const { type, valueLike } = holder.role.class;
  const fields = isRecord(type) && context.views.has(type) && !valueLike ? fieldsOfType(type) : [];
  const field = fields.find((each) => isInteger(each.type) && wordsOf(each.name).has(lex.CHANNELS));
  return field && { of: holder.index, name: field.name };
}

export function configuredBound(array: DraftParam, draft: Draft): Bound[] {
  const { minLength } = array.override;
  if (minLength === undefined || !isData(array)) return [];
  const least = leastOf(minLength, draft);
  if (least !== undefined) return [boundBy(least, array, false)];
  const path = ["functions", draft.fn.name, "params", `${array.c.name ?? array.index}`, "minLength"];
  throw new InputError({
    ...inConfig(path, `${minLength} gives no length`),
    place: draft.fn.place,
    hint: "Give a number, a constant, or a function that takes nothing or one handle of this call.",
  });
}

/** What a comment says that it must hold. One that names no parameter is about the only array, if that is written. */
export function documentedBound(array: DraftParam, draft: Draft): Bound[] {
  const isOnlyOne = !pointsToConst(array.type) && draft.params.filter(isData).length === 1;
  const { comment } = array.reading;
  const prose = isOnlyOne && !comment.says(lex.NEEDS_ROOM_FOR) ? draft.reading.comment.around(array.c) : comment;
  const [said, other] = prose.captures(lex.NEEDS_ROOM_FOR);
  const least = said && !other ? leastOf(Number(said) || said, draft) : undefined;
  return least === undefined ? [] : [boundBy(least, array, prose.says(lex.OF_BYTES))];
}

function boundBy(least: Bound["least"], { index, type }: DraftParam, isInBytes: boolean): Bound {
  return { of: index, counts: [], unit: isInBytes || isVoidPointer(type) ? "bytes" : "elements", least };
}

function leastOf(amount: string | number, { context, params }: Draft): Bound["least"] {
  if (typeof amount === "number") return amount;
  const constant = context.constants.get(amount);
  if (constant !== undefined) return Number(constant);
  const fn = context.functions.get(amount);
  if (!fn || !isInteger(fn.type.result) || fn.type.variadic || fn.type.params.length > 1) return undefined;
  const { api } = context.ownership;
  const [only] = fn.type.params;
  if (!only) return { function: fn, args: [] };
  const handle = api.handleOf(only.type);
  const given = params.find(
    ({ role, type }) => role?.kind === "handle" && !role.class.valueLike && api.handleOf(type) === handle,
  );
  return given && { function: fn, args: [given.index] };
}

/** Whether C can be given a longer copy in its place: nothing of the call goes on pointing to it. */
export function canBePadded({ role, type, words }: DraftParam, { fn }: Draft): boolean {
  if (pointee(fn.type.result) || words.has(lex.OF_FIXED_SIZE)) return false;
  if (role?.kind === "buffer") return role.retention === "call" && !role.orText;
  return role?.kind === "plain" && !role.kept && (pointsToConst(type) || words.has(lex.DESTINATION));
}

/** The arrays that C may write any amount to, and those that may share another's length. */
export function noteUnchecked(draft: Draft, bounds: Bound[]): void {
  for (const array of draft.params) {
    const { role, override, name, index, type } = array;
    if (override.length !== undefined || override.minLength !== undefined || override.direction) continue;
    const own = bounds.filter(({ of }) => of === index);
    if (own.length === 0 && !hiddenLength(array, draft)) guessAtShortTable(array, draft);
    const shared = draft.params[own.find(({ pads }) => pads)?.counts[0] ?? -1];
    if (shared) {
      guessAboutParam(
        draft,
        array,
        `\`${name}\` may be shorter than \`${shared.name}\``,
        ["if so", { length: false }],
        ["if that is its length too", { length: shared.c.name ?? shared.index }],
      );
    } else if (role?.kind === "buffer" && !role.minLength && !role.orText && !pointsToConst(type)) {
      if (own.length > 0 || hiddenLength(array, draft)) continue;
      guessAtRoom(draft, array);
    }
  }
}

/** `also` is what the config must say beside each answer. */
export function guessAtRoom(draft: Draft, array: DraftParam, also?: ParamOverride): void {
  guessAboutParam(
    draft,
    array,
    `\`${array.name}\` is long enough for all that C reads or writes`,
    ["if you see to that", { ...also, length: false }],
    ["if it needs, say, 256 elements", { ...also, minLength: 256 }],
  );
}
