// How the library as a whole reports failure.
import type { CEnum, CFunction, CType } from "../../../c/model.js";
import { isCharPointer, resolve, shownAbi } from "../../../c/types.js";
import type { ErrorsOverride, Failure } from "../../../config/options.js";
import { InputError, inConfig } from "../../../diagnostics.js";
import { didYouMean } from "../../../text/suggest.js";
import { type Library, phraseOf } from "../context.js";
import { isInteger } from "../data-types.js";
import { type Codes, codesOfEnum, codesOfLibrary, hasNegativeErrors } from "./codes.js";
import { type DocumentedResult, documentedResult } from "./documented.js";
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
  documented(fn: CFunction): DocumentedResult;
  /** Most of its comments say that 0 is failure. */
  zeroUsuallyFails: boolean;
  /** A function such as `is_error(code)`. */
  test: CFunction | undefined;
  messages: Messages;
}

export function findErrorConvention(library: Library, override: ErrorsOverride | false | undefined): ErrorConvention {
  const { fails, message } = override || {};
  const codes = codesOfLibrary(library);
  const byEnum = new Map<CEnum, Codes | undefined>();
  const codesOf = (type: CType): Codes | undefined => {
    const resolved = resolve(type);
    if (resolved.kind !== "enum") return undefined;
    if (!byEnum.has(resolved.enum)) byEnum.set(resolved.enum, codesOfEnum(resolved.enum, library));
    return byEnum.get(resolved.enum);
  };
  const functions = [...library.functions.values()];
  const integral = functions.filter(({ type }) => /^([iu]\d|bool)/.test(shownAbi(type.result)));
  const comments = new Map(integral.map((fn) => [fn, documentedResult(fn, codesOf(fn.type.result) ?? codes)]));
  const count = (says: (each: DocumentedResult) => boolean): number => [...comments.values()].filter(says).length;
  return {
    disabled: override === false,
    configured: fails,
    negative: codes?.negative ?? hasNegativeErrors(library),
    codes,
    codesHaveType: codes !== undefined && integral.some(({ type }) => codesOf(type.result)?.success === codes.success),
    codesOf,
    zeroMeansSuccess: (type) => codesOf(type)?.successValue === 0n,
    documented: (fn) => comments.get(fn) ?? documentedResult(fn, codes),
    zeroUsuallyFails: count((each) => each.zeroIsFailure) > count((each) => each.zeroIsSuccess),
    test: integral.find(isErrorTest),
    messages: findMessages(library, message === undefined ? undefined : messageFunction(message, library)),
  };
}

function isErrorTest({ name, type }: CFunction): boolean {
  const [code] = type.params;
  return (
    code !== undefined &&
    type.params.length === 1 &&
    isInteger(code.type) &&
    /\b(is ?err(or)?|failed)$/.test(phraseOf(name))
  );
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
