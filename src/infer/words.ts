import { memoizeText } from "../memoize.js";

const WORD = /[A-Z]+\d*(?![a-z])|[A-Z]?[a-z]+\d*|\d+[a-z]*|[^\0-\x7f]+/g;

/** The lower-case words of a name in any casing: `XML_ParserCreate` is xml, parser, create. Do not change the list. */
export const words: (name: string) => string[] = memoizeText((name) =>
  (name.match(WORD) ?? []).map((word) => word.toLowerCase()),
);

const capitalized = memoizeText((word) => word.charAt(0).toUpperCase() + word.slice(1));

export function pascalCase(parts: readonly string[]): string {
  return parts.map(capitalized).join("");
}

export function camelCase(parts: readonly string[]): string {
  let name = parts[0] ?? "";
  for (let index = 1; index < parts.length; index++) name += capitalized(parts[index] as string);
  return name;
}
