// What the spelling of a name says about a declaration, apart from its words.

import type { CField, CFunction, CRecord } from "../../c/model.js";
import * as lex from "../lexicon/index.js";

/** Leaves out the functions that exist only for a macro to call, such as `deflateInit_` and `__gmpz_add`. */
export function publicFunctions(bound: CFunction[]): CFunction[] {
  const hidden = new Set<CFunction>();
  for (const { name, call } of bound) {
    const behind = call?.callee.name ?? "";
    const isDetail = behind.startsWith("_") || (behind.startsWith(name) && /^_\d*$/.test(behind.slice(name.length)));
    if (call && isDetail) hidden.add(call.callee);
  }
  const names = new Set(bound.map(({ name }) => name));
  return bound.filter((fn) => !hidden.has(fn) && !(fn.name.endsWith("_") && names.has(fn.name.slice(0, -1))));
}

/** A name that C keeps for the implementation. */
export function isReserved(name: string): boolean {
  return name.startsWith("__");
}

export function isPrivateField({ name }: CField): boolean {
  return name.startsWith("_") || lex.PRIVATE.pattern.test(name.toLowerCase());
}

export function isCallbackName(name: string): boolean {
  return !name.startsWith("_") && lex.CALLBACK.pattern.test(name.slice(1).toLowerCase());
}

/** Up to and with its first underscore, or "". */
export function firstPiece(name: string): string {
  return /^[A-Za-z\d]+_/.exec(name)?.[0] ?? "";
}

/** `bn2hex` in `num_bn2hex`. */
export function conversionIn(name: string): string | undefined {
  return lex.CONVERSION.pattern.exec(name)?.[0];
}

/** A tag with an underscore, unless that only sets it apart from its typedef, as in `typedef struct _Foo Foo`. */
export function isPrivateRecord({ tag, typedefNames }: CRecord): boolean {
  return tag?.startsWith("_") === true && !typedefNames.includes(tag.slice(1));
}
