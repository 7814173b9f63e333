// A pointer to a struct that comes with a count is the first of that many.

import { sizeOf } from "../../../c/layout.js";
import type { CType } from "../../../c/model.js";
import { pointee } from "../../../c/types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Named } from "../../../read/model.js";
import { dereferenced, measures } from "../../../read/signature/lengths.js";
import { returnedParams } from "../call.js";
import type { Draft, DraftParam } from "../context.js";
import { countsBytes } from "../count-units.js";
import { resultCounts } from "../counted.js";
import type { Call, Length, StructList, Value } from "../model.js";
import { configuredLength } from "../roles/length-params.js";
import { canStandInArrays, countsStructs } from "../struct-counts.js";
import { isOutNumber } from "./handover.js";
import { decideAsking } from "./moving-lists.js";

export function structListOf(call: Call, draft: Draft): StructList | undefined {
  const { fn, words, params, context, override } = draft;
  const lengthOf = (value: Value | undefined, first: Named, configured: string | number | false | undefined) => {
    if (value?.kind !== "handle" || configured === false || !canStandInArrays(value.class, context)) return undefined;
    if (configured !== undefined) return { class: value.class, length: lengthNamed(configured, draft) };
    const count = params.find(
      (each) => isOutNumber(each) && countsStructs(dereferenced(each), first, value.class, true),
    );
    if (count) {
      const per = countsBytes(count) ? sizeOf(pointee(first.type) as CType) : 1;
      return { class: value.class, length: { from: "param", index: count.index, ...(per > 1 && { per }) } as const };
    }
    const isCounted =
      first.words.has(lex.PLURAL_OF_POINTERS) && value.class.valueLike && resultCounts(draft, lex.RETURNS_NUMBER_OF);
    return isCounted ? { class: value.class, length: { from: "result" } as const } : undefined;
  };
  const ofResult = lengthOf(call.result, { index: -1, type: fn.type.result, words }, override.result?.length);
  let list: StructList | undefined = ofResult && { of: "result", ...ofResult };
  for (const param of params) {
    if (list || param.role?.kind !== "out") continue;
    const first = { ...dereferenced(param), words: param.words.has(lex.VAGUE) ? words : dereferenced(param).words };
    const found = lengthOf(param.role.value, first, param.override.length);
    list = found && { of: param.index, ...found };
  }
  // The other parts become properties of the array, whose `length` can only be the count.
  const count = list?.length.from === "param" ? list.length.index : undefined;
  const isLength = (index: number): boolean => index !== count && Object.hasOwn([], (params[index] as DraftParam).name);
  return !list || returnedParams(call).some(isLength) ? undefined : decideAsking(list, call, draft);
}

function lengthNamed(name: string | number, draft: Draft): Length {
  const named = typeof name === "string" ? draft.context.functions.get(name) : undefined;
  if (named && measures(named, draft.fn)) return { from: "function", function: named };
  return { from: "param", index: configuredLength(name, draft).index };
}
