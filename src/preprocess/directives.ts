import { readable } from "../text/decode.js";
import { CONTINUING, continueConditional, OPENING, openConditional } from "./conditionals.js";
import { embed } from "./embed.js";
import { include, readHeaderName } from "./include.js";
import { parseDefinition } from "./macro.js";
import { placeOf } from "./model.js";
import { runPragma } from "./pragma.js";
import type { Frame, Session } from "./session.js";
import { fail, type PpToken, spell, unquote } from "./token.js";

const IGNORED = new Set(["ident", "sccs", "assert", "unassert"]);

/** Carries out the directive at which the lexer stands. `#pragma` and `#embed` leave tokens in its place. */
export function runDirective(session: Session, frame: Frame): PpToken[] | undefined {
  const { lexer } = frame;
  const hash = lexer.take();
  const directive = lexer.nextInLine();
  if (!directive) return undefined;
  const name = directive.text;
  if (name === "define" || name === "undef") define(session, frame, directive);
  else if (OPENING.has(name)) openConditional(session, frame, directive);
  else if (CONTINUING.has(name)) continueConditional(session, frame, directive);
  else if (name === "include" || name === "include_next" || name === "import") include(session, frame, directive);
  else if (name === "embed") return embed(session, readHeaderName(session, lexer, directive));
  else if (name === "pragma") {
    const token = runPragma(session, hash, lexer.restOfLine());
    return token && [token];
  } else if (name === "line") setLine(frame, directive, session.expander(lexer.restOfLine()).rest());
  else if (directive.kind === "number") setLine(frame, directive, [directive, ...lexer.restOfLine()]);
  else if (name === "error" || name === "warning") report(session, hash, `#${name} ${spell(lexer.restOfLine())}`);
  else if (IGNORED.has(name)) lexer.skipLine();
  else fail(directive, `#${name} is not a preprocessor directive`);
  return undefined;
}

function define(session: Session, { lexer }: Frame, directive: PpToken): void {
  const name = lexer.nextInLine();
  if (name?.kind !== "identifier" || name.text === "defined") {
    fail(name ?? directive, `#${directive.text} needs the name of a macro`);
  }
  const rest = lexer.restOfLine();
  session.macros.delete(name.text);
  if (directive.text === "undef") return;
  // A definition takes about as much memory as three tokens.
  session.keep(rest.length + 3, name);
  session.macros.set(name.text, parseDefinition(name, rest));
}

function setLine(frame: Frame, directive: PpToken, [number, name]: PpToken[]): void {
  if (!number || !/^\d+$/.test(number.text)) fail(number ?? directive, "#line needs a line number");
  frame.lineOffset = Number(number.text) - frame.lexer.place().line - 1;
  if (name?.kind === "string") frame.presumedName = unquote(name.text);
}

function report(session: Session, hash: PpToken, text: string): void {
  const message = readable(text.trimEnd());
  if (message.startsWith("#warning")) {
    session.warn({ message, place: placeOf(hash) });
    return;
  }
  const [missing] = session.missingIncludes;
  const hint = missing
    ? `this may follow from the missing ${missing}`
    : "the header refuses to be read this way; it may need a macro (-D), or another header named before it";
  fail(hash, message, hint);
}
