// What a declaration says in a fixed form: attributes, annotation macros and gtk-doc's parentheses.
import type { Attribute, CFunction } from "../../c/model.js";
import { passagesOf } from "./comments/passages.js";
import type { Site } from "./site.js";

type At = Site["at"];

export function attributeOf(fn: CFunction, at: At, names: RegExp): Attribute | undefined {
  const attributes = (at === "result" ? fn : fn.type.params[at])?.attributes;
  return attributes?.length ? attributes.find(({ name }) => names.test(name)) : undefined;
}

export function macroOf(fn: CFunction, at: At, names: RegExp): string | undefined {
  return (at === "result" ? fn : fn.type.params[at])?.macros.find((name) => names.test(name));
}

/** An attribute of the function that lists the parameter by its position from 1, as `nonnull(2)` does. */
export function attributeListing(fn: CFunction, index: number, name: string): Attribute | undefined {
  return fn.attributes.find((each) => each.name === name && each.args.includes(String(index + 1)));
}

/** Whether there is any attribute, macro or comment to read. Most declarations have none. */
export function isAnnotated(fn: CFunction, at: At): boolean {
  const marked = at === "result" ? fn : fn.type.params[at];
  return Boolean(fn.doc || fn.attributes.length || marked?.doc || marked?.attributes.length || marked?.macros.length);
}

/** The first group of a gtk-doc annotation such as `(transfer full)`. */
export function docAnnotation(fn: CFunction, at: At, pattern: RegExp): string | undefined {
  const beside = at === "result" ? undefined : fn.type.params[at]?.doc;
  if (!(fn.doc && pattern.test(fn.doc)) && !(beside && pattern.test(beside))) return undefined;
  for (const text of passagesOf(fn, at)) {
    const found = pattern.exec(text);
    if (found) return found[1];
  }
  return undefined;
}

export const TRANSFER = /\(transfer (full|none|container|floating)\)/;
