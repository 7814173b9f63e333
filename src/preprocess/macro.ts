import type { Expander } from "./expander.js";
import type { Macro } from "./model.js";
import { fail, type PpToken } from "./token.js";

/** A macro's body, read once into what substitution needs. */
export interface Part {
  token: PpToken;
  /** The index of the parameter that it names, or -1. */
  param: number;
  /** The content of a `__VA_OPT__`. */
  optional: Part[] | undefined;
  stringified: boolean;
  spaceBefore: boolean;
  /** Whether `##` follows it. */
  pasted: boolean;
}

export interface Definition extends Macro {
  body: PpToken[];
  parts: Part[] | undefined;
  /** Whether its expansion is being read. */
  active: boolean;
  /** For `__LINE__` and the like: gives the replacement, or undefined to leave the name. */
  compute: ((name: PpToken, expander: Expander) => PpToken | undefined) | undefined;
}

export type MacroTable = Map<string, Definition>;

export function makeDefinition(name: PpToken, body: PpToken[], params?: string[], variadic = false): Definition {
  const { text, file, line, column } = name;
  return {
    name: text,
    params,
    variadic,
    body,
    file,
    line,
    column,
    parts: undefined,
    active: false,
    compute: undefined,
  };
}

/** Reads what follows the name in a `#define`. */
export function parseDefinition(name: PpToken, rest: PpToken[]): Definition {
  if (rest[0]?.text !== "(" || rest[0].spaceBefore) return makeDefinition(name, rest);
  const params = new Set<string>();
  let variadic = false;
  let index = 1;
  const malformed = (): never => fail(rest[index] ?? name, `the parameter list of the macro ${name.text} is malformed`);
  while (rest[index]?.text !== ")") {
    if (params.size > 0 && (variadic || rest[index]?.text !== ",")) malformed();
    if (params.size > 0) index++;
    const param = rest[index]?.kind === "identifier" ? rest[index++]?.text : undefined;
    variadic = rest[index]?.text === "...";
    if (variadic) index++;
    else if (param === undefined) malformed();
    if (params.has(param ?? "__VA_ARGS__")) fail(name, `the macro ${name.text} has two parameters named ${param}`);
    params.add(param ?? "__VA_ARGS__");
  }
  return makeDefinition(name, rest.slice(index + 1), [...params], variadic);
}

/** Most macros are never used, so a body is read at its first use. */
export function partsOf(macro: Definition): Part[] {
  macro.parts ??= readParts(macro, macro.body, macro.params && new Map(macro.params.map((name, at) => [name, at])));
  return macro.parts;
}

function readParts(macro: Definition, body: PpToken[], params: Map<string, number> | undefined): Part[] {
  const parts: Part[] = [];
  for (let index = 0; index < body.length; index++) {
    const first = body[index] as PpToken;
    if (first.text === "##" || first.text === "%:%:") {
      const left = parts.at(-1);
      if (!left || index === body.length - 1) fail(first, `## cannot stand at either end of the macro ${macro.name}`);
      left.pasted = true;
      continue;
    }
    const stringified = params !== undefined && (first.text === "#" || first.text === "%:");
    const token = stringified ? (body[++index] ?? first) : first;
    const param = params?.get(token.text) ?? -1;
    let optional: Part[] | undefined;
    if (macro.variadic && token.text === "__VA_OPT__") {
      if (body !== macro.body) fail(token, "__VA_OPT__ cannot stand inside another");
      const close = closingParenthesis(body, index + 1) ?? fail(token, "__VA_OPT__ needs its text in parentheses");
      optional = readParts(macro, body.slice(index + 2, close), params);
      index = close;
    }
    if (stringified && param < 0 && !optional)
      fail(first, `# is not followed by a parameter of the macro ${macro.name}`);
    parts.push({
      token,
      param,
      optional,
      stringified,
      spaceBefore: first.spaceBefore && parts.length > 0,
      pasted: false,
    });
  }
  return parts;
}

export function closingParenthesis(tokens: PpToken[], open: number): number | undefined {
  if (tokens[open]?.text !== "(") return undefined;
  for (let index = open, depth = 0; index < tokens.length; index++) {
    const text = tokens[index]?.text;
    if (text === "(") depth++;
    else if (text === ")" && --depth === 0) return index;
  }
  return undefined;
}
