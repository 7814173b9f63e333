// The longer forms of a call, in which the caller gives what the main form hides, and the guesses that they answer.

import type { FunctionOverride } from "../../../config/options.js";
import { isBytePointer } from "../../../read/data-types.js";
import { handleName } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import { isVisible } from "../call.js";
import { acceptsNull, type Draft, type DraftParam } from "../context.js";
import { guessAboutParam } from "../guess.js";
import type { Bound, Role } from "../model.js";
import { isGivenItsVersion } from "../roles/filled.js";
import { measuredBy, unitOf } from "./doubted-lengths.js";
import { mayKeepCells } from "./doubted-outs.js";
import { AS_NUMBER, asNumbers, asObject, type Handover, isConfigured, isOutNumber } from "./handover.js";

export function givenOuts(draft: Draft): Handover {
  const handover: Handover = new Map();
  for (const param of draft.params) {
    const role = isConfigured(param) ? undefined : givenRole(param, draft);
    if (role) handover.set(param.index, role);
  }
  // Beside numbers that come out, a `T **` is no list.
  const cells = [...handover].filter(([, { kind }]) => kind !== "handles" && kind !== "strings");
  return cells.length > 0 ? new Map(cells) : handover;
}

function givenRole(param: DraftParam, draft: Draft): Role | undefined {
  const { role, words } = param;
  if (isOutNumber(param)) return asNumbers(param, draft, mayKeepCells(draft), 1);
  if (role?.kind === "outStruct") return isSetUp(param, draft) ? undefined : asObject(param, draft, role);
  if (role?.kind !== "out" || !role.returned || "release" in role.value) return undefined;
  if (isCursor(param, draft)) return { kind: "plain" };
  // A `T **` that nothing shows to be written may be a list.
  if (param.direction || words.has(lex.RECEIVES) || draft.words.has(lex.ACCESS) || draft.words.has(lex.DRAINS))
    return undefined;
  const nullable = acceptsNull(param, draft);
  if (role.value.kind === "handle") return { kind: "handles", class: role.value.class, nullable };
  const isText =
    role.value.kind === "string" &&
    role.value.encoding === "utf8" &&
    !role.value.length &&
    role.value.atMost?.from !== "param";
  return isText ? { kind: "strings", nullable, retention: "call" } : undefined;
}

/** Given how much is left, C would write that much through the NULL that a hidden `T **` starts from. */
function isCursor({ index }: DraftParam, { params }: Draft): boolean {
  return [params[index + 1], params[index - 1]].some(
    (count) => count && isOutNumber(count) && count.words.has(lex.WHAT_IS_LEFT),
  );
}

function isSetUp({ role, index }: DraftParam, { params, ownership }: Draft): boolean {
  const isLinked = role?.kind === "outStruct" && (role.setUp || role.linked === true);
  return isLinked || ownership.initializes?.param === index || isGivenItsVersion(index, params);
}

/** A part of one array of bytes can be passed as it is, so that its length needs no form of its own. */
export function givenLengths(draft: Draft, bounds: Bound[]): Handover {
  const isOpen = (count: DraftParam): boolean => {
    const arrays = measuredBy(count, draft);
    const isShared = arrays.length > 1 || bounds.some(({ counts, pads }) => !pads && counts.includes(count.index));
    return arrays.some(({ type }) => isShared || !isBytePointer(type));
  };
  return new Map(draft.params.filter(isOpen).map(({ index }) => [index, AS_NUMBER]));
}

export function noteGuesses(draft: Draft): void {
  for (const param of draft.params) {
    const { role, name, words, c, index } = param;
    const [array] = measuredBy(param, draft);
    if (
      array &&
      !isBytePointer(array.type) &&
      unitOf(param).isEmpty &&
      (words.isEmpty || words.has(lex.ENDS_IN_SIZE))
    ) {
      const assumes = `\`${name}\` counts the elements of \`${array.name}\``;
      guessAboutParam(draft, array, assumes, ["if so", { length: c.name ?? index }], ["if not", { length: false }]);
    }
    if (isConfigured(param) || param.direction || words.has(lex.OUTPUT) || draft.words.has(lex.GIVES)) continue;
    const { comment } = param.reading;
    if (
      isOutNumber(param) &&
      !words.has(lex.ONE_NUMBER) &&
      !words.has(lex.NEVER_AN_ARRAY) &&
      !comment.says(lex.IS_WRITTEN)
    ) {
      const direction = role?.kind === "out" && role.initial ? "inout" : "out";
      const assumes =
        direction === "out" ? `\`${name}\` is one number, and no input` : `\`${name}\` leads to one number`;
      guessAboutParam(draft, param, assumes, ["if so", { direction }], ["if it is an array", { direction: "in" }]);
      if (direction === "out") offerInOut(param, draft);
    } else if (role?.kind === "outStruct" && !isSetUp(param, draft) && !comment.says(lex.IS_FILLED)) {
      if (draft.words.has(lex.INITIALIZES)) continue;
      const assumes = `C fills \`${name}\` and does not read it`;
      guessAboutParam(draft, param, assumes, ["if so", { direction: "out" }], ["if it reads it", { direction: "in" }]);
    }
  }
}

/** A cursor is read too. Where it comes before the handle, the function then stays a method only if it is told to. */
function offerInOut({ c, index }: DraftParam, { params, guesses, fn }: Draft): void {
  const first = params.find(({ role }) => role && isVisible(role));
  const owner = first?.role?.kind === "handle" && first.index > index ? first.role.class : undefined;
  const setting: FunctionOverride = {
    ...(owner && { class: handleName(owner.type) }),
    params: { [c.name ?? index]: { direction: "inout" as const } },
  };
  guesses.at(-1)?.settings.push({ when: "if C reads it too", config: { functions: { [fn.name]: setting } } });
}
