// The imports and re-exports at the head of a module, in TypeScript or JavaScript. Tokens are read only as far as the
// first other statement, since the rest may be megabytes long.
import { type Token, tokenizer, tokTypes } from "acorn";

export interface Link {
  keyword: "import" | "export";
  specifier: string;
  /** What stands between its braces. Undefined where it also takes a default or a whole module. */
  names: string | undefined;
  start: number;
  end: number;
}

export function leadingLinks(source: string): Link[] {
  const tokens = tokenizer(source, { ecmaVersion: "latest", sourceType: "module" });
  const textOf = ({ start, end }: Token): string => source.slice(start, end);
  const links: Link[] = [];
  for (;;) {
    const first = tokens.getToken();
    if (first.type !== tokTypes._import && first.type !== tokTypes._export) return links;
    const keyword = first.type === tokTypes._import ? "import" : "export";
    let token = tokens.getToken();
    if (textOf(token) === "type") token = tokens.getToken();
    if (keyword === "export" && token.type !== tokTypes.braceL && token.type !== tokTypes.star) return links;
    let names = token.type === tokTypes.string ? "" : undefined;
    if (token.type === tokTypes.braceL) {
      const from = token.end;
      while (token.type !== tokTypes.braceR && token.type !== tokTypes.eof) token = tokens.getToken();
      names = source.slice(from, token.start).trim().replace(/,$/, "");
    }
    let specifier: string | undefined;
    for (; token.type !== tokTypes.semi && token.type !== tokTypes.eof; token = tokens.getToken()) {
      if (token.type === tokTypes.string) specifier ??= textOf(token).slice(1, -1);
    }
    if (specifier !== undefined) links.push({ keyword, specifier, names, start: first.start, end: token.end });
  }
}

/** The name of the module that a specifier means, if it lies directly in `folder`. */
export function moduleIn(folder: "./" | "./runtime/", specifier: string): string | undefined {
  const name = specifier.startsWith(folder) && specifier.endsWith(".js") ? specifier.slice(folder.length, -3) : "/";
  return name.includes("/") ? undefined : name;
}
