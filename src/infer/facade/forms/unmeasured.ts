// Arrays that nothing gives a length to: those that C may write too much to, and wide text that needs its NUL.

import { integerOf, pointee, pointsToConst } from "../../../c/types.js";
import { encodingOf, isBytePointer, isVoidPointer } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Draft, DraftParam } from "../context.js";
import type { Call, Value } from "../model.js";
import { mayKeepCells } from "./doubted-outs.js";
import { hiddenLength } from "./extents.js";

export function markUnmeasured(call: Call, draft: Draft): void {
  [call.wideText, call.guarded] = [undefined, undefined];
  for (const param of draft.params) {
    const { role, index } = param;
    if (role?.kind !== "buffer" && (role?.kind !== "plain" || !isVoidPointer(param.type))) continue;
    const isInSpan = call.spans?.some((start) => start === index || start + 1 === index);
    if (isInSpan || hiddenLength(param, draft) || call.bounds?.some(({ of }) => of === index)) continue;
    if (isWideText(param)) call.wideText = [...(call.wideText ?? []), index];
    if (isOutput(param) && canBeMoved(call, draft)) call.guarded = [...(call.guarded ?? []), index];
  }
}

function isWideText({ role, type, words }: DraftParam): boolean {
  const size = integerOf(pointee(type) ?? type)?.size;
  if (role?.kind !== "buffer" || (size !== 2 && size !== 4) || (role.minLength ?? 0) > 1) return false;
  const isNamedSo = [lex.TEXT_NAME, lex.NAME, lex.INPUT_TEXT].some((term) => words.has(term));
  return encodingOf(type, words) !== undefined || (isNamedSo && pointsToConst(type));
}

/** The config has said nothing of it, and it is no address that merely stands for something. */
function isOutput({ role, type, words, override }: DraftParam): boolean {
  if (pointsToConst(type) || override.length !== undefined || override.direction === "in") return false;
  if (role?.kind === "plain") return !role.kept && !role.orObject && words.has(lex.DESTINATION);
  if (role?.kind !== "buffer" || role.retention !== "call" || role.orText) return false;
  // Numbers that are given in place of a hidden one are also the way to let C keep their address.
  return !role.minLength || (role.minLength === 1 && isBytePointer(type));
}

/** Whether nothing suggests that the address is used again once the call has returned, or by a closure during it. */
function canBeMoved({ result, pointing, keeping }: Call, draft: Draft): boolean {
  const { words, params } = draft;
  const isObject = (value: Value | undefined): boolean => value?.kind === "handle" || value?.kind === "memory";
  const mayLeadThere = ({ role }: DraftParam): boolean =>
    role?.kind === "callback" || (role?.kind === "out" && isObject(role.value));
  if (pointing || keeping || isObject(result) || params.some(mayLeadThere) || mayKeepCells(draft)) return false;
  const goesOn = [lex.SETS_UP, lex.IN_BACKGROUND, lex.TAKES_MEMORY].some((term) => words.has(term));
  return !goesOn || words.has(lex.GIVES);
}
