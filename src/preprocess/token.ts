import { InputError } from "../diagnostics.js";
import { LIMITS, LimitError } from "./limits.js";
import { placeOf, type SourceFile, type Token, type TokenKind } from "./model.js";

/** It names a macro that was being expanded when it was met, and so is never expanded. */
export const PAINTED = 1;
/** It comes from a macro's body, not from the source text. */
export const FROM_BODY = 2;

/** A token with what only the preprocessor needs. All have one shape, which keeps the hot loops fast. */
export interface PpToken extends Token {
  flags: number;
  /** The macros named in the source whose expansions start here. */
  uses: string[] | undefined;
}

export function makeToken(
  kind: TokenKind,
  text: string,
  file: SourceFile,
  line: number,
  column: number,
  spaceBefore: boolean,
  flags: number,
): PpToken {
  return { kind, text, file, line, column, spaceBefore, flags, uses: undefined };
}

/** A token made by the preprocessor, standing where `site` does. */
export function tokenAt(site: Token, kind: TokenKind, text: string, spaceBefore = site.spaceBefore): PpToken {
  return makeToken(kind, text, site.file, site.line, site.column, spaceBefore, FROM_BODY);
}

export function copyToken(token: PpToken, spaceBefore = token.spaceBefore): PpToken {
  const copy = makeToken(token.kind, token.text, token.file, token.line, token.column, spaceBefore, token.flags);
  copy.uses = token.uses;
  return copy;
}

export function spell(tokens: readonly Token[]): string {
  let text = "";
  for (const token of tokens) {
    text += token.spaceBefore && text !== "" ? ` ${token.text}` : token.text;
    if (text.length > LIMITS.tokenLength.most) throw new LimitError("this text", LIMITS.tokenLength, placeOf(token));
  }
  return text;
}

export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

export function unquote(literal: string): string {
  return literal.slice(literal.indexOf('"') + 1, -1).replace(/\\(["\\])/g, "$1");
}

/** A message may quote a token or a line of any length. */
export function shortened(message: string): string {
  return message.length > 1000 ? `${message.slice(0, 800)} ... ${message.slice(-150)}` : message;
}

export function fail(token: Token, message: string, hint?: string): never {
  throw new InputError({ message: shortened(message), place: placeOf(token), hint });
}
