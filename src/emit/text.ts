// Every piece of a header that reaches generated code passes through here, so that it stays text.
import { memoizeText } from "../memoize.js";
import { isIdentifier } from "../text/identifier.js";

// Patterns with Unicode classes are slow to compile and to run, so plain text is told apart first.
const NEEDS_NO_ESCAPE = /^[ !#-[\]-~]*$/;
const MAY_NEED_CHANGE = /[^\n -"$-?A-~]|\*\//;
/** Control characters, and those that end a line or reorder text without being seen. */
const INVISIBLE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufeff]/gu;
/** Tools find these anywhere in a comment, also behind a backslash. */
const DIRECTIVE = /[@#](?=internal|ts-|jsx|__|license|preserve|cc_on|vite|jest|flow|deno|\s*source(?:Mapping)?URL)/g;
const TAG = /(?<![\w\\`])@/g;

/** Stands for the `@` of a tag that is ours, until `inertText` has escaped all others. `visibleText` lets none through. */
export const OWN_TAG = "\x01";

export function stringLiteral(text: string): string {
  if (NEEDS_NO_ESCAPE.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(INVISIBLE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** For the few texts that come up again and again, such as the names of types. */
export const commonLiteral: (text: string) => string = memoizeText(stringLiteral);

/** The literals that name a function's arguments in errors, such as `"open: path"`. */
export function argumentLabels(functionName: string): (argument: string) => string {
  const start = stringLiteral(functionName).slice(0, -1);
  return (argument) => `${start}: ${labelEnd(argument)}`;
}

const labelEnd = memoizeText((argument) => stringLiteral(argument).slice(1));

/** Any text as a part of a `docs` entry, in which it is no tag and no directive, and ends nothing. */
export function docComment(text: string): string {
  return MAY_NEED_CHANGE.test(text) ? inertText(visibleText(text)) : text;
}

/** The first half of `docComment`. */
export function visibleText(text: string): string {
  const lines = text.replace(/\r\n?/g, "\n").replace(/^\t+/gm, (tabs) => "    ".repeat(tabs.length));
  const spaced = lines.replaceAll("\t", " ");
  return /[^\n -~]/.test(spaced) ? spaced.replace(INVISIBLE, (char) => (char === "\n" ? char : " ")) : spaced;
}

/** The second half, for what was made of `visibleText`. */
export function inertText(text: string): string {
  let safe = text.includes("*/") ? text.replaceAll("*/", "*\\/") : text;
  if (safe.includes("@") || safe.includes("#"))
    safe = safe.replace(DIRECTIVE, (char) => `&#${char.charCodeAt(0)};`).replace(TAG, "\\@");
  return safe.includes(OWN_TAG) ? safe.replaceAll(OWN_TAG, "@") : safe;
}

/** A member's name in a type or class. In an object literal use `objectKey`. */
export function propertyName(name: string): string {
  return isIdentifier(name) ? name : stringLiteral(name);
}

/** A plain `__proto__:` would set the prototype. */
export function objectKey(name: string): string {
  return name === "__proto__" ? '["__proto__"]' : propertyName(name);
}

export function member(object: string, name: string): string {
  return isIdentifier(name) ? `${object}.${name}` : `${object}[${stringLiteral(name)}]`;
}

/** Uses no name, since a header may declare `NaN` or `Infinity`. */
export function numberLiteral(value: number | bigint): string {
  if (typeof value === "bigint") return `${value}n`;
  if (Number.isNaN(value)) return "0 / 0";
  if (!Number.isFinite(value)) return value > 0 ? "1 / 0" : "-1 / 0";
  return Object.is(value, -0) ? "-0" : String(value);
}

/** A `number` where that is exact, else a `bigint`. */
export function integerLiteral(value: bigint): string {
  return numberLiteral(Number.isSafeInteger(Number(value)) ? Number(value) : value);
}
