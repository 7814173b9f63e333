// Pairs of pointers, such as `start` and `end`, of which the second may say where the first one's memory ends.

import { pointee, pointsToConst } from "../../c/types.js";
import { arrayOf, isBytePointer } from "../../read/data-types.js";
import * as lex from "../../read/lexicon/index.js";
import type { Named } from "../../read/model.js";
import type { Draft, DraftParam } from "./context.js";

export function mayEndAt(start: Named, end: Named): boolean {
  return pointee(end.type) !== undefined && end.words.has(lex.SPAN_END) && arrayOf(start.type) === arrayOf(end.type);
}

/** The first parameter of each pair. */
export function spansOf({ params }: Draft): number[] | undefined {
  let found: number[] | undefined;
  for (let index = 1; index < params.length; index++) {
    const [start, end] = [params[index - 1], params[index]] as [DraftParam, DraftParam];
    const isPair = isOpen(end) && start.role?.kind === end.role?.kind && isOpen(start) && mayEndAt(start, end);
    if (!isPair || found?.includes(index - 2)) continue;
    const isCounted = params.some(({ role }) => role?.kind === "length" && role.of.includes(index));
    if (!isCounted) found = [...(found ?? []), start.index];
  }
  return found;
}

function isOpen({ role, type, override }: DraftParam): boolean {
  if (role?.kind === "string") return !role.sized && role.retention !== "given" && override.length === undefined;
  if (role?.kind !== "buffer" || role.minLength || role.orText || override.length !== undefined) return false;
  return role.retention !== "given" && (pointsToConst(type) || isBytePointer(type));
}
