// Where each kind of token ends. The text has no line splices left in it.
import type { TokenKind } from "./model.js";

const WORD = 1;
const DIGIT = 2;
const SINGLE = 3;
const OPERATOR = 4;
const QUOTE = 5;
const CLASSES = new Uint8Array(128);
for (const [characters, kind] of [
  ["abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_$", WORD],
  ["0123456789", DIGIT],
  ["()[]{},;?~", SINGLE],
  ["+-*/%<>=!&|^#:.", OPERATOR],
  ["\"'", QUOTE],
] as const) {
  for (const character of characters) CLASSES[character.charCodeAt(0)] = kind;
}

const ASCII_WORD = /[\w$]*/y;
const NUMBER = /\.?\d(?:[eEpP][+-]|'(?=\w)|[\w.$]){0,4096}/y;
const OPERATORS = /\.\.\.|<<=|>>=|%:%:|->|\+\+|--|<<|>>|&&|\|\||##|::|<:|:>|<%|%>|%:|[-+*/%<>=!&|^]=|./y;
const LITERAL_PREFIX = /^(?:u8|[uUL])$/;
const RAW_PREFIX = /^(?:u8|[uUL])?R$/;
const RAW_OPENING = /"([^\s()\\]{0,16})\(/y;
const UNIVERSAL_NAME = /\\u[\da-fA-F]{4}|\\U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}/y;
let wideWordCharacter: RegExp | undefined;

/** What `scanToken` found besides the end. It is shared so that scanning allocates nothing. */
export const scanned = { kind: "other" as TokenKind, unusual: false };

/** The end of the token at `start`. `scanned.unusual` marks a universal character name or a raw string. */
export function scanToken(text: string, start: number): number {
  const code = text.charCodeAt(start);
  scanned.unusual = false;
  switch (code < 128 ? CLASSES[code] : 0) {
    case WORD:
      return scanWord(text, start);
    case SINGLE:
      scanned.kind = "punctuator";
      return start + 1;
    case DIGIT:
      scanned.kind = "number";
      return matchEnd(NUMBER, text, start);
    case OPERATOR: {
      const next = text.charCodeAt(start + 1);
      const follower = next < 128 ? CLASSES[next] : 0;
      const fraction = code === 46 && follower === DIGIT;
      scanned.kind = fraction ? "number" : "punctuator";
      if (fraction) return matchEnd(NUMBER, text, start);
      return follower === OPERATOR ? matchEnd(OPERATORS, text, start) : start + 1;
    }
    case QUOTE:
      return scanQuoted(text, start);
    default:
      if (wideCharacterEnd(text, start) > start) return scanWord(text, start);
      scanned.kind = "other";
      return start + ((text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1);
  }
}

/** The end of a match of a sticky pattern, or `start` if there is none. */
export function matchEnd(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

function scanWord(text: string, start: number): number {
  let end = matchEnd(ASCII_WORD, text, start);
  let code = text.charCodeAt(end);
  while (code === 92 || code > 127) {
    const after = wideCharacterEnd(text, end);
    if (after === end) break;
    scanned.unusual ||= code === 92;
    end = matchEnd(ASCII_WORD, text, after);
    code = text.charCodeAt(end);
  }
  scanned.kind = "identifier";
  if (code !== 34 && code !== 39) return end;
  const prefix = text.slice(start, end);
  if (LITERAL_PREFIX.test(prefix)) return scanQuoted(text, end);
  return RAW_PREFIX.test(prefix) ? scanRawString(text, end) : end;
}

function wideCharacterEnd(text: string, start: number): number {
  if (text.charCodeAt(start) === 92) return matchEnd(UNIVERSAL_NAME, text, start);
  // Built on first use: compiling the Unicode table takes longer than reading most headers.
  wideWordCharacter ??= /\p{ID_Continue}/uy;
  return matchEnd(wideWordCharacter, text, start);
}

/** As in gcc, a quote that is not closed makes one stray token of the rest of its line. */
function scanQuoted(text: string, start: number): number {
  const quote = text.charCodeAt(start);
  let end = start + 1;
  for (; end < text.length; end++) {
    const code = text.charCodeAt(end);
    if (code === 10) break;
    if (code === 92 && text.charCodeAt(end + 1) !== 10) end++;
    else if (code === quote) {
      scanned.kind = quote === 34 ? "string" : "char";
      return end + 1;
    }
  }
  scanned.kind = "other";
  return Math.min(end, text.length);
}

/** GNU C has the `R"x(...)x"` of C++. One that is not closed takes the rest of the text. */
function scanRawString(text: string, start: number): number {
  RAW_OPENING.lastIndex = start;
  const delimiter = RAW_OPENING.exec(text)?.[1];
  if (delimiter === undefined) return start;
  const close = text.indexOf(`)${delimiter}"`, RAW_OPENING.lastIndex);
  scanned.kind = close < 0 ? "other" : "string";
  scanned.unusual = true;
  return close < 0 ? text.length : close + delimiter.length + 2;
}

/** One spelling for a name however it is written, and an ordinary string for a raw one. */
export function usualSpelling(kind: TokenKind, text: string): string {
  if (kind === "identifier") {
    return text.replace(/\\u(.{4})|\\U(.{8})/g, (_, short, long) => String.fromCodePoint(Number(`0x${short ?? long}`)));
  }
  const content = text.slice(text.indexOf("(") + 1, text.lastIndexOf(")"));
  return `${text.slice(0, text.indexOf("R"))}"${content.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
}
