// A pointer to a struct that leads to several, though no count of its own says so.

import { pointsToConst, resolve } from "../../../c/types.js";
import * as lex from "../../../read/lexicon/index.js";
import { areTwoOfAKind } from "../../../read/signature/counts.js";
import type { Draft, DraftParam } from "../context.js";
import type { Dimensions, FacadeClass } from "../model.js";
import { canStandInArrays } from "../struct-counts.js";
import { hiddenLength } from "./extents.js";
import { type Doubt, isConfigured } from "./handover.js";

/** `corners[4]`. */
export function declaredCount({ c }: DraftParam): number | undefined {
  const declared = c.declared && resolve(c.declared);
  return declared?.kind === "array" && (declared.length ?? 0) > 1 ? declared.length : undefined;
}

function loneStruct(param: DraftParam, { context }: Draft): FacadeClass | undefined {
  const { role } = param;
  const isLone = (role?.kind === "handle" && role.transfer === "none") || role?.kind === "outStruct";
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

/** One object may be the first of an array of C's, so the form that takes it stays. */
export function doubtStruct(param: DraftParam, draft: Draft): Doubt | undefined {
  const owner = loneStruct(param, draft);
  if (!owner || !(declaredCount(param) || sharedCount(param, owner, draft))) return undefined;
  // A list is a copy that lasts for the call, so nothing can be kept with it.
  if (
    draft.params.some(({ role }) =>
      role?.kind === "callback" ? role.kept : role?.kind === "handle" && role.transfer !== "none",
    )
  )
    return undefined;
  const nullable = param.role?.kind === "handle" && param.role.nullable;
  return {
    param,
    role: { kind: "structs", class: owner, nullable, writable: !pointsToConst(param.type) },
    certain: param.role?.kind === "outStruct" && declaredCount(param) !== undefined,
    assumed: `\`${param.name}\` is ${param.role?.kind === "outStruct" ? "one struct" : "the first of an array of C's"}`,
  };
}

/** How many the list must have, or the array that one object is the first of. */
export function structCount(param: DraftParam, draft: Draft): Dimensions | undefined {
  const { role, index } = param;
  const owner = role?.kind === "structs" ? role.class : loneStruct(param, draft);
  if (!owner || role?.kind === "outStruct" || isConfigured(param) || hiddenLength(param, draft)) return undefined;
  const [times, count] = [declaredCount(param), sharedCount(param, owner, draft)];
  if (times) return { of: index, counts: [], times, unit: "structs" };
  return count && { of: index, counts: [count.index], unit: "structs" };
}
