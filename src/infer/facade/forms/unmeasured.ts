// Arrays that nothing gives a length to: those that C may write too much to, and wide text that needs its NUL.

import type { CType } from "../../../c/model.js";
import { integerOf, pointee, pointsToConst } from "../../../c/types.js";
import { encodingOf, isBytePointer, isVoidPointer } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import { sharesStem } from "../../../read/signature/lengths.js";
import type { Draft, DraftParam } from "../context.js";
import { guessAboutParam } from "../guess.js";
import type { Bound, Call, Role, Value } from "../model.js";
import { mayKeepCells, setsIntoBytes } from "./doubted-outs.js";
import { hiddenLength } from "./extents.js";
import { isData } from "./handover.js";

export function markUnmeasured(call: Call, draft: Draft): void {
  [call.wideText, call.guarded, call.guardable] = [undefined, undefined, undefined];
  for (const param of draft.params) {
    const { role, index } = param;
    const isCell = role?.kind === "out" && role.cell !== undefined;
    if (!isCell && role?.kind !== "buffer" && (role?.kind !== "plain" || !isVoidPointer(param.type))) continue;
    const isInSpan = call.spans?.some((start) => start === index || start + 1 === index);
    const length = hiddenLength(param, draft);
    if (isInSpan || (length && !mayOutgrow(param, { counts: [length.index] }, draft))) continue;
    const bounds = call.bounds?.filter(({ of }) => of === index) ?? [];
    if (!length && bounds.length === 0 && isWideText(param)) call.wideText = [...(call.wideText ?? []), index];
    if (!bounds.every((bound) => mayOutgrow(param, bound, draft))) continue;
    if (!isOutput(param) || mayLeadIntoIt(call, draft)) continue;
    call.guardable = [...(call.guardable ?? []), index];
    const isSettled = param.override.kept === false;
    // Only facts tell that one of these is an array, and a guard would burden every function with an out-parameter.
    if (isCell || standsForOneNumber(role, param.type)) continue;
    if (!isSettled && !isFilledAtOnce(param, call, draft)) continue;
    call.guarded = [...(call.guarded ?? []), index];
    if (isSettled) continue;
    const assumes = `C has done with \`${param.name}\` when it returns`;
    guessAboutParam(draft, param, assumes, ["if so", { kept: false }], ["if C writes to it later", { kept: true }]);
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
  if (role?.kind === "out") return true;
  return role?.kind === "buffer" && role.retention === "call" && !role.orText && (role.minLength ?? 0) <= 1;
}

/** An array that is given in place of a hidden number. */
export function standsForOneNumber(role: Role, type: CType): boolean {
  return role.kind === "buffer" && role.minLength === 1 && !isBytePointer(type);
}

/** In `hex(dst, src, n)` the length is the input's, and C may write more than that. */
function mayOutgrow(
  output: DraftParam,
  { counts, least }: Pick<Bound, "counts" | "least">,
  { params, words }: Draft,
): boolean {
  const count = params[counts[0] ?? -1];
  if (!count || counts.length > 1 || least || !isBytePointer(output.type) || words.has(lex.ELEMENT_WISE)) return false;
  const input = params[count.index - 1];
  return input !== undefined && isData(input) && pointsToConst(input.type) && !sharesStem(count, output);
}

/** Whether the program may be given something that points into an array, which must then be its own. */
function mayLeadIntoIt({ result, pointing }: Call, { params }: Draft): boolean {
  const isObject = (value: Value | undefined): boolean => value?.kind === "handle" || value?.kind === "memory";
  const isAddress = (value: Value | undefined): boolean => value?.kind === "plain" && pointee(value.type) !== undefined;
  const givesPointer = ({ role }: DraftParam): boolean =>
    (role?.kind === "out" && isObject(role.value)) ||
    (role?.kind === "callback" && role.params.some(({ value }) => isAddress(value)));
  return Boolean(pointing) || isObject(result) || params.some(givesPointer);
}

/** What C wrote to a copy after the call would be lost, so it is not enough that nothing speaks of keeping. */
function isFilledAtOnce(param: DraftParam, { keeping }: Call, draft: Draft): boolean {
  const { words, params } = draft;
  if (keeping || mayKeepCells(draft)) return false;
  if (setsIntoBytes(draft)) return true;
  const goesOn = [lex.INSTALLS, lex.BINDS_VARIABLE, lex.HOLDS_ON, lex.SETS_UP, lex.IN_BACKGROUND, lex.TAKES_MEMORY];
  if (goesOn.some((term) => words.has(term))) return false;
  if (words.has(lex.GETS)) return true;
  if (words.has(lex.NAMES_A_TARGET)) return false;
  if (words.has(lex.PRODUCES_DATA)) return true;
  // It is made from an input, and there is no object to keep it in.
  const isInput = ({ type, role }: DraftParam): boolean =>
    (role?.kind === "buffer" || role?.kind === "string") && pointsToConst(type);
  const isNamedSo = param.words.has(lex.OUTPUT) || param.words.has(lex.DESTINATION);
  return isNamedSo && params.some(isInput) && !params.some(({ role }) => role?.kind === "handle");
}
