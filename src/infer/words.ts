const WORD = /[A-Z]+\d*(?![a-z])|[A-Z]?[a-z]+\d*|\d+[a-z]*|[^\0-\x7f]+/g;

/** The lower-case words of a name in any casing: `XML_ParserCreate` is xml, parser, create. */
export function words(name: string): string[] {
  return (name.match(WORD) ?? []).map((word) => word.toLowerCase());
}

export function pascalCase(parts: readonly string[]): string {
  return parts.map((part) => part.charAt(0).toUpperCase() + part.slice(1)).join("");
}

export function camelCase(parts: readonly string[]): string {
  return (parts[0] ?? "") + pascalCase(parts.slice(1));
}
