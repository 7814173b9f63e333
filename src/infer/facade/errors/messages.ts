// The functions and fields from which a library's own error messages and codes can be had.

import type { CFunction, CRecord, CType } from "../../../c/model.js";
import { integerOf, isCharPointer, resolve, shownAbi } from "../../../c/types.js";
import { groupBy } from "../../../group-by.js";
import { handleTypeOf, isRecord } from "../../handle-type.js";
import type { HandleType } from "../../ownership/model.js";
import { type Library, phraseOf } from "../context.js";
import { isCharArray } from "../data-types.js";
import type { LookupPath } from "../model.js";
import { wordsAfterPrefix } from "../names/prefix.js";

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

const ABOUT_ERRORS = /err(or|no|msg|str|code)?\b|\berror|\bstatus\b|\bresult (to )?str/;
const MESSAGE = /msg|message|str|desc|text|reason|error$/;
const CODE = /(err(or)? ?(code|no|num)|last error|get error|\bcode)$/;
const NOT_PLAIN = /\b(set|clear|free|offset|line|field|verbose|extended|system|w)\b|16/;

export function findMessages(library: Library, configured: CFunction | undefined): Messages {
  const phrase = (fn: CFunction): string => wordsAfterPrefix(fn.name, library.prefixes.functions).join(" ");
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
    [fn !== configured, fn.deprecated !== undefined, !MESSAGE.test(phrase(fn))].map(Number).join("") +
    String(fn.name.length).padStart(4) +
    fn.name;
  const getters = [...library.functions.values()].filter(isGetter);
  const candidates = getters
    .filter((fn) => fn === configured || (ABOUT_ERRORS.test(phrase(fn)) && !NOT_PLAIN.test(phrase(fn))))
    .sort((a, b) => (rank(a) < rank(b) ? -1 : 1));
  const byInput = groupBy(candidates, inputKey);
  const gettersByInput = groupBy(getters, inputKey);
  const givesText = (fn: CFunction): boolean => isCharPointer(fn.type.result);
  const givesCode = (fn: CFunction): boolean => /^[iu]32$/.test(shownAbi(fn.type.result)) && CODE.test(phrase(fn));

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
  return fieldStep(handleTypeOf(pointer), (name, type, doc, isError) => {
    const named = isError ? /^(msg|message|text|description)$/ : /^(err(or)? ?(msg|message|str|string)|msg)$/;
    return (
      (isCharPointer(type) || isCharArray(type)) &&
      (named.test(name) || /^(last )?error (description|message)/i.test(doc))
    );
  });
}

function codeField(pointer: CType): Step | undefined {
  return fieldStep(
    handleTypeOf(pointer),
    (name, type, _doc, isError) =>
      /^[iu]32$/.test(shownAbi(type)) && (isError ? /code$/ : /^err(or)?( code)?$/).test(name),
  );
}

function fieldStep(
  record: HandleType | undefined,
  fits: (name: string, type: CType, doc: string, isError: boolean) => boolean,
): Step | undefined {
  if (!record || !isRecord(record)) return undefined;
  const isError = /err/i.test([record.name, ...record.typedefNames].join());
  const field = record.layout?.fields.find(({ name, type, doc = "" }) => fits(phraseOf(name), type, doc, isError));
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
