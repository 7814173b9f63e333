// Hidden cells that may be arrays, or that C may keep, and hidden structs that may be inputs.

import { pointee, pointsToConst } from "../../../c/types.js";
import { flatMapped } from "../../../flat-mapped.js";
import { groupBy } from "../../../group-by.js";
import { memoizeObject } from "../../../memoize.js";
import { arrayOf, isBytePointer, isInteger } from "../../../read/data-types.js";
import { hasField } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Api, Param } from "../../../read/model.js";
import { areTwoOfAKind, countsThings, mayCount, subjectOf } from "../../../read/signature/counts.js";
import type { Draft, DraftParam } from "../context.js";
import { goesOn } from "../kept-arguments.js";
import { asNumbers, asObject, type Doubt, isConfigured, isOutNumber } from "./handover.js";

export function doubtOut(param: DraftParam, draft: Draft): Doubt | undefined {
  if (isConfigured(param)) return undefined;
  if (isOutNumber(param)) return doubtKept(param, draft) ?? doubtWritten(param, draft) ?? doubtOneNumber(param, draft);
  if (param.role?.kind !== "outStruct" || param.role.setUp) return undefined;
  if (param.role.class.valueLike && roomFor(param, draft)) {
    const role = { kind: "structs", class: param.role.class, nullable: false, writable: true } as const;
    return { param, role, certain: false, assumed: `C fills no more than one of \`${param.name}\`` };
  }
  if (!isOnlyRead(param, draft)) return undefined;
  const certain = onlyLooksAt(draft);
  return { param, role: asObject(param, draft, param.role), certain, assumed: `C fills \`${param.name}\`` };
}

function doubtKept(param: DraftParam, draft: Draft): Doubt | undefined {
  const { words, params, reading } = draft;
  const assumed = `C does not keep the address of \`${param.name}\``;
  const doubt = (certain: boolean): Doubt => ({ param, role: asNumbers(param, draft, true, 1), certain, assumed });
  if (param.override.kept !== undefined) return param.override.kept ? doubt(true) : undefined;
  if (param.reading.comment.says(lex.IS_WRITTEN_LATER)) return doubt(!words.has(lex.GIVES));
  if (words.has(lex.GIVES)) return undefined;
  const around = reading.comment.around(param.c);
  if (around.says(lex.IS_WRITTEN_LATER)) {
    const isAboutIt = around.words.includes(param.c.name ?? "");
    const isOnlyPointer = params.every((other) => other === param || !arrayOf(other.type));
    if (isAboutIt || isOnlyPointer) return doubt(isAboutIt && param.direction !== "out");
  }
  // Where C goes on writing to a buffer, it goes on counting what it wrote.
  const isWrittenLater = ({ role, type }: DraftParam): boolean =>
    role?.kind === "buffer" && role.retention === "kept" && !pointsToConst(type);
  if (words.has(lex.UNCOPIED) && params.some(isWrittenLater)) return doubt(false);
  const isBound = words.has(lex.BINDS_ADDRESS) && param.words.has(lex.BOUND_VALUE) && !param.direction;
  return isBound || (mayKeepCells(draft) && param.words.has(lex.VARIABLE)) ? doubt(false) : undefined;
}

/** `set_weights(h, double *weights)` is there to read it. */
function doubtWritten(param: DraftParam, draft: Draft): Doubt | undefined {
  const { words, role, direction, reading } = param;
  if (!draft.words.startsWith("set") || direction || (role?.kind === "out" && role.initial)) return undefined;
  if (words.has(lex.RECEIVES) || words.has(lex.FORMER_VALUE) || reading.comment.says(lex.IS_WRITTEN)) return undefined;
  const isAllItHas = draft.params.every((other) => other === param || other.role?.kind === "handle");
  if (!isAllItHas && (words.isEmpty || !draft.words.hasAll(words))) return undefined;
  return { param, role: asNumbers(param, draft, true, 1), certain: false, assumed: `C only writes \`${param.name}\`` };
}

export function mayKeepCells(draft: Draft): boolean {
  const { words } = draft;
  const keeps = [lex.BINDS_VARIABLE, lex.INSTALLS, lex.HOLDS_ON, lex.UNCOPIED].some((term) => words.has(term));
  return (keeps && !words.has(lex.GIVES) && !setsIntoBytes(draft)) || goesOn(draft);
}

/** `set_long(bytes, order, value)` writes to its first argument, where `set_buffer(buffer, flags)` keeps it. */
export function setsIntoBytes({ words, params: [first, ...others] }: Draft): boolean {
  const areNumbers = others.length > 0 && others.every(({ type }) => !pointee(type));
  return first !== undefined && isBytePointer(first.type) && areNumbers && words.has(lex.KIND_OF_NUMBER);
}

/** The integer behind a pointer that says how many there are. */
export function countBehind(param: DraftParam, { params }: Draft): DraftParam | undefined {
  const next = params[param.index + 1];
  const isCount = next?.role?.kind === "plain" && isInteger(next.type) && countsThings(next);
  return isCount && (mayCount(next, param) || subjectOf(next).has(lex.TUPLES)) ? next : undefined;
}

/** In `list(max, &count, items)`, the number that says how many C may write. */
export function roomFor(items: DraftParam, { params }: Draft): DraftParam | undefined {
  const mayBeMany = [lex.PLURAL_OF_POINTERS, lex.LIST, lex.OUTPUT].some((term) => items.words.has(term));
  if (pointsToConst(items.type) || !mayBeMany) return undefined;
  const isRoom = (each: DraftParam): boolean =>
    each.role?.kind === "plain" && isInteger(each.type) && each.words.has(lex.ROOM) && mayCount(each, items);
  // A bare `max` may as well be the greatest value.
  const isCounted = params.some((each) => isOutNumber(each) && each.words.has(lex.MAY_COUNT));
  return params.find(
    (each) => Math.abs(each.index - items.index) <= 2 && isRoom(each) && (isCounted || each.words.text.length > 3),
  );
}

function doubtOneNumber(param: DraftParam, draft: Draft): Doubt | undefined {
  const next = draft.params[param.index + 1];
  // `render(float *left, float *right, n)`
  if (next?.role?.kind === "buffer" && arrayOf(next.type) === arrayOf(param.type) && areTwoOfAKind(param, next)) {
    const assumed = `\`${param.name}\` leads to one number`;
    return { param, role: asNumbers(param, draft, false), certain: false, assumed };
  }
  if (!next || !isInteger(next.type) || param.words.has(lex.NEVER_AN_ARRAY) || param.words.has(lex.ONE_NUMBER)) {
    return undefined;
  }
  const hasTwin = constArraysOf(draft.reading.api).has(shapeKey(param.reading));
  const isCounted = countBehind(param, draft) !== undefined && !draft.words.has(lex.REDUCES);
  if (!isCounted && !(hasTwin && next.words.has(lex.MANY))) return undefined;
  const certain = isCounted && (hasTwin || param.words.has(lex.JUST_POINTER));
  return { param, role: asNumbers(param, draft, false), certain, assumed: `\`${param.name}\` leads to one number` };
}

function shapeKey({ fn, index, type, words }: Param): string {
  return `${arrayOf(type)} ${words.text}, ${fn.params[index + 1]?.words.text}`;
}

/** `write(h, const short *ptr, frames)` shows what `read(h, short *ptr, frames)` takes. */
const constArraysOf = memoizeObject(({ functions }: Api) =>
  groupBy(
    flatMapped(functions, ({ params }) => params.filter(({ type }) => pointsToConst(type) && arrayOf(type))),
    shapeKey,
  ),
);

/** In `row_count(db_result *result)` the name is only the type's, and another function is there to fill it. */
function isOnlyRead(param: DraftParam, draft: Draft): boolean {
  const { reading, words, params, ownership } = draft;
  const handle = reading.api.handleOf(param.type);
  const isSaidFilled = param.direction !== undefined || param.reading.comment.says(lex.IS_FILLED);
  if (!handle || param.index > 0 || isSaidFilled || ownership.initializes) return false;
  if (!param.words.list.every((word) => handle.aliases.cover(word))) return false;
  const isFilledElsewhere =
    handle.outputs.length > 0 ||
    handle.inputs.some(
      (site) => site.fn !== reading && !site.constant && (site.at > 0 || !site.words.hasAll(param.words)),
    );
  if (!isFilledElsewhere || words.has(lex.INITIALIZES) || reading.action.making !== "") return false;
  if (onlyLooksAt(draft)) return true;
  // `get_info(Info *info)` is named for what it fills.
  const { object } = reading.action;
  if (words.has(lex.GETS) && !param.words.isEmpty && object.text === param.words.text) return false;
  // It gives something else, and has nothing to fill the struct from.
  const gives = !reading.returnsVoid || params.some(isOutNumber);
  const hasSource = params.some((other) => other.role?.kind === "handle" || isBytePointer(other.type));
  const isAsked = words.has(lex.GIVES_VALUE) || words.has(lex.REDUCES);
  return gives && !hasSource && (hasField(handle.c, pointee) || isAsked);
}

function onlyLooksAt({ words, params }: Draft): boolean {
  return words.has(lex.PREDICATE) || (words.has(lex.SHOWS) && params.length === 1);
}
