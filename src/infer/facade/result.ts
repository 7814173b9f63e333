// The C result as a TypeScript value, with the length that goes with it.

import type { CFunction } from "../../c/model.js";
import { pointee, pointsToConst, shownAbi } from "../../c/types.js";
import { InputError, inConfig } from "../../diagnostics.js";
import { arrayOf } from "../../read/data-types.js";
import * as lex from "../../read/lexicon/index.js";
import { wordsOf } from "../../read/names/words.js";
import {
  dereferenced,
  isLengthOf,
  measures,
  namesOfCountFunction,
  namesOfSizeFunction,
} from "../../read/signature/lengths.js";
import type { Draft, DraftParam } from "./context.js";
import { applyUnit, countsOtherThings, endedByNul, noteUnit } from "./count-units.js";
import type { Length, Value } from "./model.js";
import { parentsOf } from "./roles/handles.js";
import { configuredLength } from "./roles/length-params.js";
import { takeLength, usesLength } from "./roles/outs.js";
import { toValue } from "./values.js";

export function resultOf(draft: Draft): Value | undefined {
  const { fn, words, ownership, override, context, params } = draft;
  const type = fn.type.result;
  if (shownAbi(type) === "void") return undefined;
  if (!pointee(type)) {
    const answersThroughPointer = params.some(({ role }) => role?.kind === "out" && role.value.kind === "boolean");
    const isTruth =
      !override.result?.as &&
      !answersThroughPointer &&
      shownAbi(type) === "i32" &&
      type.kind === "integer" &&
      words.has(lex.PREDICATE);
    return isTruth ? { kind: "boolean" } : toValue(type, { words, override: override.result }, context);
  }
  const length = lengthOfResult(draft);
  // A borrowed result may lie inside a plain struct too.
  const lenders = params.filter(({ role, slot }) => role?.kind === "handle" && slot?.ownership !== "consumed");
  const owned = ownership.result?.ownership === "owned";
  const parents = owned ? parentsOf(draft) : [...new Set([...parentsOf(draft), ...lenders.map(({ index }) => index)])];
  const value = toValue(type, { words, slot: ownership.result, override: override.result, length, parents }, context);
  if (override.result?.as === "bytes" && value.kind !== "array") {
    throw new InputError({
      ...inConfig(["functions", fn.name, "result"], "bytes need a length"),
      hint: "Add `length`, naming a parameter or a function that takes the same arguments.",
    });
  }
  const count = length?.from === "param" && usesLength(value) ? params[length.index] : undefined;
  if (count) {
    takeLength(count);
    applyUnit(value, type, count);
    noteUnit(value, count, draft);
  }
  const most = value.kind === "strings" && !value.length ? countFunction(draft) : undefined;
  if (most && value.kind === "strings") value.atMost = { from: "function", function: most };
  return count && override.result?.length === undefined ? endedByNul(value, count) : value;
}

function lengthOfResult(draft: Draft): Length | undefined {
  const { fn, params, context } = draft;
  const configured = draft.override.result?.length;
  if (configured === false) return undefined;
  const named = typeof configured === "string" ? context.functions.get(configured) : undefined;
  if (named && measures(named, fn)) return { from: "function", function: named };
  if (configured !== undefined) return { from: "param", index: configuredLength(configured, draft).index };

  const result = { index: -1, type: fn.type.result, words: wordsOf("") };
  const count = params.findLast(
    (param) =>
      param.role?.kind === "out" &&
      param.role.returned &&
      !pointsToConst(param.type) &&
      !param.words.has(lex.AMOUNT_READ) &&
      isLengthOf(dereferenced(param), result) &&
      !countsOtherThings(param, result, draft),
  );
  if (count) return { from: "param", index: count.index };
  const sibling =
    arrayOf(fn.type.result) &&
    params.every(({ role }) => role?.kind === "handle" || role?.kind === "plain" || !role) &&
    sizeFunction(draft);
  return sibling ? { from: "function", function: sibling } : undefined;
}

/** A list that a function counts need not end in a NULL. The count is asked for after the call, of the same objects. */
function countFunction({ fn, context, params, override }: Draft): CFunction | undefined {
  const isLeftAsItIs = ({ role, slot }: DraftParam): boolean =>
    role?.kind === "handle" ? slot?.ownership === "borrowed" : role?.kind === "plain";
  if (override.result?.length === false || !params.every(isLeftAsItIs)) return undefined;
  return namesOfCountFunction(fn)
    .map((name) => context.functions.get(name))
    .find((other) => other && measures(other, fn));
}

function sizeFunction({ fn, context }: Draft): CFunction | undefined {
  return namesOfSizeFunction(fn)
    .map((name) => context.functions.get(name))
    .find((other) => other && measures(other, fn));
}
