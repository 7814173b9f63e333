// Pointers whose length comes back some other way than beside them: as the result, or from a function of their name.

import { pointee } from "../../c/types.js";
import { isBytePointer, isInteger, isSpelled } from "../../read/data-types.js";
import * as lex from "../../read/lexicon/index.js";
import { measures, namesOfOwnSize } from "../../read/signature/lengths.js";
import type { Draft } from "./context.js";
import type { Call, Length, Value } from "./model.js";

/** Whether the result counts what the one `T **` receives. A comment says so, or only its type suggests it. */
export function resultCounts({ fn, reading, params }: Draft, phrase: lex.Phrase): "said" | "likely" | undefined {
  const outs = params.filter(({ role }) => role?.kind === "out");
  if (!isInteger(fn.type.result) || outs.length !== 1 || fn.type.variadic) return undefined;
  // With room beside it, the `T **` is rather an array to fill.
  if (params.some(({ type, words }) => isInteger(type) && words.has(lex.ROOM))) return undefined;
  if (reading.comment.isOwn && reading.comment.outcome.says(phrase)) return "said";
  return isSpelled(fn.type.result, lex.SIZE_TYPE) ? "likely" : undefined;
}

/** The part of the call that its twin gives as bytes, where the call itself gives a pointer or reads up to a NUL. */
export function countedBytes(draft: Draft, result: Value | undefined): Call["counted"] {
  const { fn, params, context, override } = draft;
  if (result && isBytePointer(fn.type.result) && isUncounted(result)) {
    if (override.result?.as || override.result?.length === false) return undefined;
    if (params.length === 0 || params.some(({ role }) => role?.kind !== "handle" && role?.kind !== "plain"))
      return undefined;
    const size = namesOfOwnSize(fn)
      .map((name) => context.functions.get(name))
      .find((other) => other && measures(other, fn));
    return size && { at: "result", value: bytesOf(result, { from: "function", function: size }) };
  }
  const out = params.find(({ role }) => role?.kind === "out");
  if (out?.role?.kind !== "out" || !out.role.returned || out.override.as || out.override.length !== undefined)
    return undefined;
  const { value } = out.role;
  const evidence =
    isBytePointer(pointee(out.type) ?? out.type) && !out.role.cell
      ? resultCounts(draft, lex.RETURNS_LENGTH)
      : undefined;
  if (!evidence || !isUncounted(value)) return undefined;
  // Text that is said to be counted need have no NUL.
  if (value.kind === "string" && evidence === "said") value.atMost = { from: "result" };
  return { at: out.index, value: bytesOf(value, { from: "result" }) };
}

function isUncounted(value: Value): boolean {
  return value.kind === "plain" || (value.kind === "string" && value.encoding === "utf8" && !value.length);
}

function bytesOf(value: Value, length: Length): Value {
  const owning = value.kind === "string" ? { nullable: value.nullable, release: value.release } : { nullable: true };
  return { kind: "array", array: "Uint8Array", length, ...owning };
}
