// The C result as a TypeScript value, with the length that goes with it.
import type { CFunction } from "../../c/model.js";
import { spellType } from "../../c/spell.js";
import { pointee, pointsToConst, shownAbi } from "../../c/types.js";
import { InputError, inConfig } from "../../diagnostics.js";
import type { Draft } from "./context.js";
import { arrayOf, isBytePointer, isInteger } from "./data-types.js";
import { PREDICATE } from "./errors/verbs.js";
import { dereferenced, isLengthOf } from "./length-pairing.js";
import type { Length, Value } from "./model.js";
import { parentsOf } from "./roles/handles.js";
import { configuredLength } from "./roles/length-params.js";
import { takeLength, usesLength } from "./roles/outs.js";
import { toValue } from "./values.js";

const CONTENT = /(data|blob|content|contents|bytes|buffer|payload|values)$/i;
const BYTE_COUNTS = ["size", "bytes", "length", "len"];
/** The `size` of anything wider may be in bytes. */
const ELEMENT_COUNTS = ["length", "len", "count"];

export function resultOf(draft: Draft): Value | undefined {
  const { fn, phrase, ownership, override, context, params } = draft;
  const type = fn.type.result;
  if (shownAbi(type) === "void") return undefined;
  if (!pointee(type)) {
    const answersThroughPointer = params.some(({ role }) => role?.kind === "out" && role.value.kind === "boolean");
    const isTruth =
      !override.result?.as &&
      !answersThroughPointer &&
      shownAbi(type) === "i32" &&
      type.kind === "integer" &&
      PREDICATE.test(phrase);
    return isTruth ? { kind: "boolean" } : toValue(type, { phrase, override: override.result }, context);
  }
  const length = lengthOfResult(draft);
  // A borrowed result may lie inside a plain struct too.
  const lenders = params.filter(({ role, slot }) => role?.kind === "handle" && slot?.ownership !== "consumed");
  const owned = ownership.result?.ownership === "owned";
  const parents = owned ? parentsOf(draft) : [...new Set([...parentsOf(draft), ...lenders.map(({ index }) => index)])];
  const value = toValue(type, { phrase, slot: ownership.result, override: override.result, length, parents }, context);
  if (override.result?.as === "bytes" && value.kind !== "array") {
    throw new InputError({
      ...inConfig(["functions", fn.name, "result"], "bytes need a length"),
      hint: "Add `length`, naming a parameter or a function that takes the same arguments.",
    });
  }
  const count = length?.from === "param" && usesLength(value) ? params[length.index] : undefined;
  if (count) takeLength(count);
  return value;
}

function lengthOfResult(draft: Draft): Length | undefined {
  const { fn, params, context } = draft;
  const configured = draft.override.result?.length;
  if (configured === false) return undefined;
  const named = typeof configured === "string" ? context.functions.get(configured) : undefined;
  if (named && measures(named, fn)) return { from: "function", function: named };
  if (configured !== undefined) return { from: "param", index: configuredLength(configured, draft).index };

  const result = { index: -1, type: fn.type.result, phrase: "" };
  const count = params.findLast(
    (param) =>
      param.role?.kind === "out" &&
      param.role.returned &&
      !pointsToConst(param.type) &&
      !/\b(read|consumed)$/.test(param.phrase) &&
      isLengthOf(dereferenced(param), result),
  );
  if (count) return { from: "param", index: count.index };
  const sibling =
    arrayOf(fn.type.result) &&
    params.every(({ role }) => role?.kind === "handle" || role?.kind === "plain" || !role) &&
    sizeFunction(draft);
  return sibling ? { from: "function", function: sibling } : undefined;
}

/** `blob_data(b)` has its length in `blob_size(b)`. */
function sizeFunction({ fn, context }: Draft): CFunction | undefined {
  const match = CONTENT.exec(fn.name);
  if (!match) return undefined;
  const head = fn.name.slice(0, match.index);
  const cased = (word: string): string =>
    /^[A-Z]/.test(match[0]) ? word.charAt(0).toUpperCase() + word.slice(1) : word;
  const words = isBytePointer(fn.type.result) ? BYTE_COUNTS : ELEMENT_COUNTS;
  // `payload_size` goes with `payload` more surely than `size` does.
  const names = [
    ...words.flatMap((word) => [`${fn.name}_${word}`, fn.name + cased(word)]),
    ...words.map((word) => head + cased(word)),
  ];
  return names.map((name) => context.functions.get(name)).find((other) => other && measures(other, fn));
}

function measures(size: CFunction, data: CFunction): boolean {
  const signature = ({ type }: CFunction): string =>
    type.params.map((param) => spellType(param.type).replace("const ", "")).join();
  return isInteger(size.type.result) && signature(size) === signature(data);
}
