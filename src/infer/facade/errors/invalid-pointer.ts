// Some functions report failure with a pointer whose bits are all set, and not with NULL.

import { callbackOf, pointee, resolve } from "../../../c/types.js";
import { InputError, inConfig } from "../../../diagnostics.js";
import { flatMapped } from "../../../flat-mapped.js";
import { memoizeObject } from "../../../memoize.js";
import { handleTypeOf } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import { wordsOf } from "../../../read/names/words.js";
import type { Context, Draft } from "../context.js";
import type { Value } from "../model.js";

const invalidConstants = memoizeObject(({ model }: Context) =>
  flatMapped(model.constants, ({ name, value }) => {
    const isInvalid = value.kind === "pointer" && BigInt.asIntN(64, value.address) === -1n && !callbackOf(value.type);
    return isInvalid && wordsOf(name).has(lex.INVALID_VALUE) ? { name, type: handleTypeOf(value.type) } : [];
  }),
);

export function failsWithInvalidPointer({ fn, reading, override, context }: Draft, value: Value | undefined): boolean {
  const target = pointee(fn.type.result);
  const isAddress = target && (value?.kind === "handle" || value?.kind === "memory" || value?.kind === "plain");
  if (override.fails === "invalid" && !isAddress) {
    throw new InputError({
      ...inConfig(["functions", fn.name, "fails"], "its result is no handle or raw pointer"),
      place: fn.place,
    });
  }
  if (override.fails !== undefined) return override.fails === "invalid";
  if (!isAddress || context.errors.disabled) return false;
  const constants = invalidConstants(context).filter(({ type }) => type === handleTypeOf(fn.type.result));
  const { outcome } = reading.comment;
  if (outcome.says(lex.MINUS_ONE_IS_FAILURE) || constants.some(({ name }) => outcome.mentions(name))) return true;
  // Nothing that has just been made lies at that address. What is only asked for may be a stand-in that does.
  const makes = ("release" in value && value.release !== undefined) || reading.words.has(lex.OPENS_HANDLE);
  const isUntyped = resolve(target).kind === "void" && !reading.words.has(lex.ALLOCATION);
  return makes && (constants.length > 0 || (isUntyped && fn.type.result.kind === "typedef"));
}
