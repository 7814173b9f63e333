// The declarations of a compiled `ffi.js` that need nothing else of that module but its library, so that they can stand in
// another: literal constants, and functions that only check their arguments and make one call.

/** A name, or a number. */
export const WORD = String.raw`[\w$\x80-\uffff]+`;
/** Text in which a word is no name. */
export const INERT = String.raw`"(?:[^"\\\n]|\\.)*"|//.*`;

const LITERAL = String.raw`export const (?<constant>\w+) = (?<value>-?\d[\w.+-]*|"(?:[^"\\\n]|\\.)*");`;
const ONE_CALL = [
  String.raw`export function (?<name>[\w$]+)\((?<params>[\w$, ]*)\) \{`,
  String.raw`  (?<slot>[\w$]+) \?\?= \$library\.bind\("(?<symbol>\w+)", "(?<result>\w+)", \[(?<types>[\w", ]*)\]\);`,
  String.raw`  (?<before>[^"\n]*?)\k<slot>(?<after>\(.*)`,
  String.raw`\}`,
  String.raw`var \k<slot>;`,
].join("\n");
const CANDIDATE = new RegExp(`^(?:${LITERAL}|${ONE_CALL})\n`, "gm");
const TOKEN = new RegExp(`${INERT}|(${WORD})`, "g");
const KEYWORDS = ["return", "null", "true", "false"];

type Parts = Record<"name" | "params" | "symbol" | "result" | "types" | "before" | "after", string> &
  Partial<Record<"constant" | "value", string>>;

export interface Standalone {
  /** As it stands in `ffi.js`. */
  text: string;
  isFunction: boolean;
  /** What it uses of the run time. */
  imports: string[];
  /** Declares it under another name, in a module that has `BIND`. */
  copy(local: string): string;
}

/** The engine reads one string sooner than a list of them. */
export const BIND = String.raw`function $bind(prototype) {
  const [result, symbol, ...params] = prototype.match(/\w+/g);
  return ffi.$library.bind(symbol, result, params);
}
`;

/** Gives them by name, and the module without them. `imported` are its names for what it takes from the run time. */
export function takeStandalone(ffi: string, imported: Set<string>): { taken: Map<string, Standalone>; rest: string } {
  const found = new Map<string, Standalone>();
  const others = ffi.replace(CANDIDATE, (text: string, ...captures: unknown[]) => {
    const parts = captures.at(-1) as Parts;
    const standalone = parts.constant ? constantOf(text, parts) : functionOf(text, parts, imported);
    if (!standalone) return text;
    found.set(parts.constant ?? parts.name, standalone);
    return "";
  });
  const needed = new Set(wordsOf(others));
  const taken = new Map([...found].filter(([name]) => !needed.has(name)));
  if (taken.size === found.size) return { taken, rest: others };
  const rest = ffi.replace(CANDIDATE, (text: string, ...captures: unknown[]) => {
    const { constant, name } = captures.at(-1) as Parts;
    return taken.has(constant ?? name) ? "" : text;
  });
  return { taken, rest };
}

function constantOf(text: string, { value }: Parts): Standalone {
  return { text, isFunction: false, imports: [], copy: (local) => `const ${local} = ${value};\n` };
}

function functionOf(text: string, parts: Parts, imported: Set<string>): Standalone | undefined {
  const { params, symbol, result, types, before, after } = parts;
  const own = [...params.split(", "), ...KEYWORDS];
  const imports = wordsOf(`${before} ${after}`).filter((word) => !own.includes(word) && !/^\d/.test(word));
  if (!imports.every((name) => imported.has(name))) return undefined;
  const copy = (local: string): string => {
    // A property costs the engine nothing until the first call, and a variable of the module does.
    const bound = `(${local}.bound ??= $bind("${result} ${symbol}(${types.replaceAll('"', "")})"))`;
    const call = `${before}${bound}${after}`;
    return `function ${local}(${params}) {\n  ${call}\n}\n`;
  };
  return { text, isFunction: true, imports, copy };
}

function wordsOf(code: string): string[] {
  return Array.from(code.matchAll(TOKEN), ([, word]) => word).filter((word) => word !== undefined);
}
