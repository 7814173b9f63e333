// The functions and fields from which a library's own error messages and codes can be had.

import type { CField, CFunction, CRecord, CType } from "../../../c/model.js";
import { integerOf, isCharPointer, resolve, shownAbi } from "../../../c/types.js";
import { groupBy } from "../../../group-by.js";
import { memoize } from "../../../memoize.js";
import { commentOn } from "../../../read/comments/comment.js";
import { isCharArray, isInt32 } from "../../../read/data-types.js";
import { handleTypeOf, isRecord } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import { wordsAfterPrefix } from "../../../read/names/prefix.js";
import { Words, wordsOf } from "../../../read/names/words.js";
import type { Library } from "../library.js";
import type { LookupPath } from "../model.js";

export interface Messages {
  /** For the last failure on this thread. */
  last: Details;
  ofHandle(pointer: CType): Details;
  ofCode(type: CType): LookupPath | undefined;
}

export interface Details {
  message?: LookupPath | undefined;
  code?: LookupPath | undefined;
}

type Step = LookupPath["steps"][number];

export function findMessages(library: Library, configured: CFunction | undefined): Messages {
  const words = memoize((fn: CFunction) => new Words(wordsAfterPrefix(fn.name, library.prefixes.functions)));
  // Only getters that hand out nothing and take nothing over are safe to call on the side.
  const isGetter = (fn: CFunction): boolean => {
    const verdicts = library.ownership.functions.get(fn);
    return (
      fn.type.params.length <= 1 &&
      !fn.type.variadic &&
      verdicts?.result?.ownership !== "owned" &&
      (verdicts?.params[0]?.ownership ?? "borrowed") === "borrowed"
    );
  };
  const rank = (fn: CFunction): string =>
    [fn !== configured, fn.deprecated !== undefined, !words(fn).has(lex.MESSAGE_GETTER)].map(Number).join("") +
    String(fn.name.length).padStart(4) +
    fn.name;
  const getters = [...library.functions.values()].filter(isGetter);
  const candidates = getters
    .filter((fn) => fn === configured || (words(fn).has(lex.ERROR_GETTER) && !words(fn).has(lex.NO_PLAIN_GETTER)))
    .sort((a, b) => (rank(a) < rank(b) ? -1 : 1));
  const byInput = groupBy(candidates, inputKey);
  const gettersByInput = groupBy(getters, inputKey);
  const givesText = (fn: CFunction): boolean => isCharPointer(fn.type.result);
  const givesCode = (fn: CFunction): boolean => isInt32(fn.type.result) && words(fn).has(lex.CODE_GETTER);

  const ofCode = memoized(codeKey, (type): LookupPath | undefined => {
    const key = codeKey(type);
    const direct =
      byInput.get(key)?.find(givesText) ??
      (typeof key === "object" ? gettersByInput.get(key)?.find(givesText) : undefined);
    return direct && { input: type, steps: [{ function: direct }], gives: "message" };
  });

  // Another library's private struct has no fields in `ffi.ts`.
  const isReadable = (pointer: CType): boolean => library.views.has(handleTypeOf(pointer) as CRecord);
  const details = (input: CType | undefined, key: unknown): Details => {
    const struct = input && isReadable(input) ? input : undefined;
    const path = (gives: LookupPath["gives"], steps: Step[] | undefined): LookupPath | undefined =>
      steps && { input, steps, gives };
    const own = byInput.get(key) ?? [];
    const [text, code] = [own.find(givesText), own.find(givesCode)];
    const object = own.find((fn) => isReadable(fn.type.result) && messageField(fn.type.result));
    const viaCode = code && ofCode(code.type.result)?.steps;
    const message =
      (text && [{ function: text }]) ??
      (object && [{ function: object }, messageField(object.type.result) as Step]) ??
      (code && viaCode && [{ function: code }, ...viaCode]) ??
      (struct && listOf(messageField(struct)));
    return {
      message: path("message", message),
      code: path("code", code ? [{ function: code }] : struct && listOf(codeField(struct))),
    };
  };

  const direct = memoized(handleTypeOf, (pointer) => details(pointer, handleTypeOf(pointer)));
  const ofHandle = memoized(handleTypeOf, (pointer): Details => {
    if (direct(pointer).message) return direct(pointer);
    // A statement has no message, but the database that it belongs to has.
    for (const getter of gettersByInput.get(handleTypeOf(pointer)) ?? []) {
      const isOwner =
        handleTypeOf(getter.type.result) && library.ownership.functions.get(getter)?.result?.ownership === "borrowed";
      const steps = isOwner ? direct(getter.type.result).message?.steps : undefined;
      if (steps?.[0] && "function" in steps[0]) {
        return { message: { input: pointer, steps: [{ function: getter }, ...steps], gives: "message" } };
      }
    }
    return direct(pointer);
  });
  return { last: details(undefined, "nothing"), ofHandle, ofCode };
}

function inputKey({ type }: CFunction): unknown {
  const [param] = type.params;
  return param ? (handleTypeOf(param.type) ?? codeKey(param.type)) : "nothing";
}

function codeKey(type: CType): unknown {
  const resolved = resolve(type);
  return resolved.kind === "enum" ? resolved.enum : integerOf(type) && shownAbi(type);
}

function messageField(pointer: CType): Step | undefined {
  return fieldStep(pointer, (field, isError) => {
    const isNamed = wordsOf(field.name).has(isError ? lex.MESSAGE_OF_ERROR : lex.ERROR_MESSAGE_FIELD);
    return (
      (isCharPointer(field.type) || isCharArray(field.type)) && (isNamed || commentOn(field).says(lex.IS_THE_MESSAGE))
    );
  });
}

function codeField(pointer: CType): Step | undefined {
  return fieldStep(
    pointer,
    ({ name, type }, isError) => isInt32(type) && wordsOf(name).has(isError ? lex.CODE_OF_ERROR : lex.ERROR_CODE_FIELD),
  );
}

function fieldStep(pointer: CType, fits: (field: CField, isError: boolean) => boolean): Step | undefined {
  const record = handleTypeOf(pointer);
  if (!record || !isRecord(record)) return undefined;
  const isError = [record.name, ...record.typedefNames].some((name) => wordsOf(name).has(lex.HAS_ERR));
  const field = record.layout?.fields.find((each) => fits(each, isError));
  return field && { record, field };
}

function listOf(step: Step | undefined): Step[] | undefined {
  return step && [step];
}

/** One answer for each key, so that calls share the helper that is written for it. */
function memoized<T>(keyOf: (type: CType) => unknown, compute: (type: CType) => T): (type: CType) => T {
  const known = new Map<unknown, T>();
  return (type) => {
    const key = keyOf(type);
    if (!known.has(key)) known.set(key, compute(type));
    return known.get(key) as T;
  };
}
