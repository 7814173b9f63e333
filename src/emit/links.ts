// The imports and re-exports at the head of a module, in TypeScript or JavaScript. Tokens are read only as far as the
// first other statement, since the rest may be megabytes long.

export interface Link {
  keyword: "import" | "export";
  specifier: string;
  /** What stands between its braces. Undefined where it also takes a default or a whole module. */
  names: string | undefined;
  start: number;
  end: number;
}

const COMMENT = String.raw`//.*|/\*[^]*?\*/`;
const STRING = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`;
/** Such statements hold no template or regular expression. A list in braces is one token, as it may have thousands. */
const TOKEN = new RegExp(String.raw`${COMMENT}|(${STRING}|\{(?:[^}"'/]+|${COMMENT}|${STRING}|/)*\}?|[\w$]+|\S)`, "g");

export function leadingLinks(source: string): Link[] {
  TOKEN.lastIndex = 0;
  const next = (): string => {
    for (let found = TOKEN.exec(source); found; found = TOKEN.exec(source)) if (found[1]) return found[1];
    return "";
  };
  const isString = (token: string): boolean => token[0] === '"' || token[0] === "'";
  const links: Link[] = [];
  for (;;) {
    const keyword = next();
    if (keyword !== "import" && keyword !== "export") return links;
    const start = TOKEN.lastIndex - keyword.length;
    let token = next();
    if (token === "type") token = next();
    const isList = token[0] === "{";
    if (keyword === "export" && !isList && token !== "*") return links;
    const names = isList ? token.slice(1, -1).trim().replace(/,$/, "") : isString(token) ? "" : undefined;
    let specifier: string | undefined;
    for (; token !== ";"; token = next()) {
      if (token === "") return links;
      if (isString(token)) specifier ??= token.slice(1, -1);
    }
    if (specifier !== undefined) links.push({ keyword, specifier, names, start, end: TOKEN.lastIndex });
  }
}

/** The name of the module that a specifier means, if it lies directly in `folder`. */
export function moduleIn(folder: "./" | "./runtime/", specifier: string): string | undefined {
  const name = specifier.startsWith(folder) && specifier.endsWith(".js") ? specifier.slice(folder.length, -3) : "/";
  return name.includes("/") ? undefined : name;
}
