// A pointer to a struct that leads to several, though no count of its own says so.

import { pointsToConst } from "../../../c/types.js";
import { declaredLength, isInteger } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import { areTwoOfAKind, namesSeveralOf } from "../../../read/signature/counts.js";
import type { Draft, DraftParam } from "../context.js";
import { isKept } from "../keeping.js";
import type { Dimensions, FacadeClass } from "../model.js";
import { canStandInArrays } from "../struct-counts.js";
import { hiddenLength, isVisibleInteger } from "./extents.js";
import { type Doubt, isConfigured } from "./handover.js";

/** `corners[4]`. */
function declaredCount({ c }: DraftParam): number | undefined {
  const length = declaredLength(c) ?? 0;
  return length > 1 ? length : undefined;
}

function loneStruct(param: DraftParam, { context }: Draft): FacadeClass | undefined {
  const { role } = param;
  const isLone =
    (role?.kind === "handle" && (role.transfer === "none" || role.transfer === "kept")) || role?.kind === "outStruct";
  return isLone && !isConfigured(param) && canStandInArrays(role.class, context) ? role.class : undefined;
}

/** In `map(const point *in, point *out, size_t n)`, the count of the list beside it is its own too. */
function sharedCount(param: DraftParam, owner: FacadeClass, draft: Draft): DraftParam | undefined {
  const other = draft.params[param.index + 1];
  if (other?.role?.kind !== "structs" || other.role.class !== owner) return undefined;
  const isPair = areTwoOfAKind(param, other) || (param.words.has(lex.PAIRED) && other.words.has(lex.PAIRED));
  const count = isPair ? hiddenLength(other, draft) : undefined;
  return count?.role?.kind === "length" && !count.role.cell && count.index > other.index ? count : undefined;
}

/** `set_styles(job, const style *s, size_t n)`. */
function visibleCount(param: DraftParam, draft: Draft): DraftParam | undefined {
  const count = draft.params[param.index + 1];
  const isBare = count && isVisibleInteger(count) && (count.words.has(lex.JUST_N) || count.words.has(lex.JUST_COUNT));
  return isBare && param.index > 0 && namesSeveralOf(draft.words, param) ? count : undefined;
}

/** `parse(const option *options)`, where the last of them is all zeroes. */
function endsInZeroes(param: DraftParam, draft: Draft): boolean {
  if (!pointsToConst(param.type) || !loneStruct(param, draft)?.valueLike) return false;
  if (param.reading.comment.says(lex.IS_TERMINATED_LIST)) return true;
  return (
    namesSeveralOf(param.words, param) &&
    !draft.params.some((each) => isInteger(each.type) && each.words.has(lex.MAY_COUNT))
  );
}

export function mayBeSeveral(param: DraftParam, draft: Draft): boolean {
  if (!loneStruct(param, draft)) return false;
  return Boolean(declaredCount(param) || visibleCount(param, draft) || endsInZeroes(param, draft));
}

/** One object may be the first of an array of C's, so the form that takes it stays. */
export function doubtStruct(param: DraftParam, draft: Draft): Doubt | undefined {
  const owner = loneStruct(param, draft);
  if (!owner || !(mayBeSeveral(param, draft) || sharedCount(param, owner, draft))) return undefined;
  // It may be the object that keeps another argument, which a list cannot.
  if (draft.params.some((each) => each !== param && isKept(each.role)) && !draft.params.some(isOtherHolder(param)))
    return undefined;
  const nullable = param.role?.kind === "handle" && param.role.nullable;
  // What the call gives may point into the list.
  const kept = isKept(param.role) || draft.reading.outputs.some(({ handle }) => handle?.c === owner.type);
  return {
    param,
    role: { kind: "structs", class: owner, nullable, writable: !pointsToConst(param.type), ...(kept && { kept }) },
    certain: param.role?.kind === "outStruct" && declaredCount(param) !== undefined,
    assumed: `\`${param.name}\` is ${param.role?.kind === "outStruct" ? "one struct" : "the first of an array of C's"}`,
  };
}

/** How many the list must have, or the array that one object is the first of. */
export function structCount(param: DraftParam, draft: Draft): Dimensions | undefined {
  const { role, index } = param;
  const owner = role?.kind === "structs" ? role.class : loneStruct(param, draft);
  if (!owner || role?.kind === "outStruct" || isConfigured(param) || hiddenLength(param, draft)) return undefined;
  const [times, count] = [declaredCount(param), sharedCount(param, owner, draft) ?? visibleCount(param, draft)];
  if (times) return { of: index, counts: [], times, unit: "structs" };
  return count && { of: index, counts: [count.index], unit: "structs" };
}

function isOtherHolder(param: DraftParam): (other: DraftParam) => boolean {
  return ({ role, index }) => index < param.index && role?.kind === "handle" && role.transfer === "none";
}
