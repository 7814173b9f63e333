// Parameters that always get the same value.

import { pointee } from "../../../c/types.js";
import { InputError, inConfig } from "../../../diagnostics.js";
import { isInteger } from "../../../read/data-types.js";
import { handleName, handleTypeOf } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import { withoutTypeSuffix } from "../../../read/names/class-words.js";
import { words } from "../../../read/names/words.js";
import { didYouMean } from "../../../text/suggest.js";
import type { Draft, DraftParam } from "../context.js";

export function claimFixed(draft: Draft): void {
  for (const param of draft.params) {
    const { value, as } = param.override;
    if (value !== undefined) param.role = { kind: "fixed", value: configured(value, param, draft) };
    else if (as === "pointer" && !param.slot?.out) param.role = { kind: "plain", kept: param.override.kept === true };
    else claimStructVersion(param, draft);
  }
}

function configured(
  value: number | string | null,
  param: DraftParam,
  { fn, context }: Draft,
): null | number | { constant: string } {
  const where = ["functions", fn.name, "params", `${param.c.name ?? param.index}`, "value"];
  if (typeof value === "string") {
    if (context.constants.has(value)) return { constant: value };
    throw new InputError({
      ...inConfig(where, `the headers have no constant named ${value}`),
      hint: didYouMean(value, context.constants.keys()) ?? "Give a number, null, or the C name of a constant.",
    });
  }
  if ((value === null) === (pointee(param.type) !== undefined)) return value;
  throw new InputError({
    ...inConfig(where, `${value} does not fit a ${value === null ? "number" : "pointer"}`),
    place: fn.place,
    hint: "Give null for a pointer and a number for a number.",
  });
}

/** In `options_init(&options, OPTIONS_VERSION)` the version can only be the header's. */
function claimStructVersion(param: DraftParam, { params, context }: Draft): void {
  const before = params[param.index - 1];
  const struct = param.words.has(lex.VERSION) && isInteger(param.type) && before && handleTypeOf(before.type);
  if (!struct) return;
  const constant = [...withoutTypeSuffix(words(handleName(struct))), param.words.text].join("_").toUpperCase();
  if (context.constants.has(constant)) param.role = { kind: "fixed", value: { constant } };
}
