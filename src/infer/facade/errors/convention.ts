// How the library as a whole reports failure.

import type { CEnum, CFunction, CType } from "../../../c/model.js";
import { isCharPointer, resolve } from "../../../c/types.js";
import type { ErrorsOverride, Failure } from "../../../config/options.js";
import { InputError, inConfig } from "../../../diagnostics.js";
import { memoize } from "../../../memoize.js";
import { type Outcome, readOutcome } from "../../../read/comments/outcome.js";
import { isInteger, isIntegral } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import { wordsOf } from "../../../read/names/words.js";
import { didYouMean } from "../../../text/suggest.js";
import type { Library } from "../library.js";
import { type Codes, codesOfEnum, codesOfLibrary, hasNegativeErrors } from "./codes.js";
import { findMessages, type Messages } from "./messages.js";

export interface ErrorConvention {
  disabled: boolean;
  configured: Failure | undefined;
  /** What its `int` statuses use. */
  codes: Codes | undefined;
  /** Functions that give those codes say so with their result's type, so an `int` is something else. */
  codesHaveType: boolean;
  /** Its errors are below zero, so that a positive result can be a value. */
  negative: boolean;
  codesOf(type: CType): Codes | undefined;
  zeroMeansSuccess(type: CType): boolean;
  documented(fn: CFunction): Outcome;
  /** Most of its comments say that 0 is failure. */
  zeroUsuallyFails: boolean;
  /** A function such as `is_error(code)`. */
  test: CFunction | undefined;
  messages: Messages;
}

export function findErrorConvention(library: Library, override: ErrorsOverride | false | undefined): ErrorConvention {
  const { fails, message } = override || {};
  const codes = codesOfLibrary(library);
  const byEnum = memoize((each: CEnum) => codesOfEnum(each, library));
  const codesOf = (type: CType): Codes | undefined => {
    const resolved = resolve(type);
    return resolved.kind === "enum" ? byEnum(resolved.enum) : undefined;
  };
  const functions = [...library.functions.values()];
  const integral = functions.filter(({ type }) => isIntegral(type.result));
  // The library's codes say what a comment that names one means.
  const documented = memoize((fn: CFunction): Outcome => {
    const { comment } = library.ownership.api.of(fn);
    const said = readOutcome(comment);
    const own = codesOf(fn.type.result) ?? codes;
    said.zeroIsSuccess ||= own !== undefined && comment.outcome.mentions(own.success);
    said.negativeIsFailure ||= own?.negative === true && said.namesError;
    return said;
  });
  const count = (says: (each: Outcome) => boolean): number => integral.map(documented).filter(says).length;
  return {
    disabled: override === false,
    configured: fails,
    negative: codes?.negative ?? hasNegativeErrors(library),
    codes,
    codesHaveType: codes !== undefined && integral.some(({ type }) => codesOf(type.result)?.success === codes.success),
    codesOf,
    zeroMeansSuccess: (type) => codesOf(type)?.successValue === 0n,
    documented,
    zeroUsuallyFails: count((each) => each.zeroIsFailure) > count((each) => each.zeroIsSuccess),
    test: integral.find(isErrorTest),
    messages: findMessages(library, message === undefined ? undefined : messageFunction(message, library)),
  };
}

function isErrorTest({ name, type }: CFunction): boolean {
  return type.params.length === 1 && isInteger(type.params[0]?.type as CType) && wordsOf(name).has(lex.TESTS_FOR_ERROR);
}

function messageFunction(name: string, { functions }: Library): CFunction {
  const found = functions.get(name);
  if (found && isCharPointer(found.type.result) && found.type.params.length <= 1) return found;
  throw new InputError({
    ...inConfig(["errors", "message"], `${name} ${found ? "does not give a message" : "is not a bound function"}`),
    hint:
      (!found && didYouMean(name, functions.keys())) ||
      "It must return a string, and take a code, a handle or nothing.",
  });
}
