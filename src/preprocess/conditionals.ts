import { Condition } from "./condition.js";
import { END, type Lexer } from "./lexer.js";
import { LIMITS, LimitError } from "./limits.js";
import { placeOf } from "./model.js";
import type { Conditional, Frame, Session } from "./session.js";
import { fail, type PpToken } from "./token.js";

export const OPENING = new Set(["if", "ifdef", "ifndef"]);
export const CONTINUING = new Set(["elif", "elifdef", "elifndef", "else", "endif"]);
const NEGATED_TEST = /^! defined (?:\( (\w+) \)|(\w+))$/;

export function openConditional(session: Session, frame: Frame, directive: PpToken): void {
  const conditional = { directive, taken: false, sawElse: false };
  if (frame.conditionals.push(conditional) > LIMITS.conditionals.most) {
    throw new LimitError(`this #${directive.text}`, LIMITS.conditionals, placeOf(directive));
  }
  const tokens = frame.lexer.restOfLine();
  if (frame.outerItems === 1 && frame.conditionals.length === 1) frame.guard = guardIn(directive, tokens);
  conditional.taken = holds(session, directive, tokens);
  if (!conditional.taken) continueConditional(session, frame, skipGroup(frame.lexer));
}

/** Acts on an `#elif`, `#else` or `#endif`, and skips to the next group that counts. */
export function continueConditional(session: Session, frame: Frame, first: PpToken | undefined): void {
  const { lexer, conditionals } = frame;
  for (let directive = first; directive; directive = skipGroup(lexer)) {
    const conditional: Conditional = conditionals.at(-1) ?? fail(directive, `this #${directive.text} has no #if`);
    if (directive.text === "endif") {
      conditionals.pop();
      lexer.skipLine();
      return;
    }
    if (conditional.sawElse) fail(directive, `this #${directive.text} comes after #else`);
    if (conditionals.length === 1) frame.guard = undefined;
    conditional.sawElse = directive.text === "else";
    if (conditional.taken || conditional.sawElse) lexer.skipLine();
    if (!conditional.taken && (conditional.sawElse || holds(session, directive, lexer.restOfLine()))) {
      conditional.taken = true;
      return;
    }
  }
}

function guardIn(directive: PpToken, tokens: PpToken[]): string | undefined {
  if (directive.text === "ifndef") return tokens[0]?.text;
  const match = directive.text === "if" ? NEGATED_TEST.exec(tokens.map(({ text }) => text).join(" ")) : null;
  return match?.[1] ?? match?.[2];
}

function holds(session: Session, directive: PpToken, tokens: PpToken[]): boolean {
  if (!directive.text.endsWith("def")) return evaluate(session, directive, tokens) !== 0n;
  const [name] = tokens;
  if (name?.kind !== "identifier") fail(name ?? directive, `#${directive.text} needs the name of a macro`);
  return session.macros.has(name.text) !== directive.text.endsWith("ndef");
}

export function evaluate(session: Session, directive: PpToken, tokens: PpToken[]): bigint {
  const expander = session.expander(tokens);
  expander.charge(tokens.length, directive);
  return new Condition(directive, expander, session).evaluate();
}

/** Passes a group that does not count. Gives the name of the directive that ends it, or undefined at the file's end. */
function skipGroup(lexer: Lexer): PpToken | undefined {
  const { comments } = lexer;
  lexer.comments = undefined;
  let name: PpToken | undefined;
  for (let depth = 0, code = lexer.peek(false); code !== END; code = lexer.peek(false), name = undefined) {
    if (lexer.atDirective(code)) {
      lexer.take();
      name = lexer.nextInLine();
      if (name && depth === 0 && CONTINUING.has(name.text)) break;
      if (name && OPENING.has(name.text)) depth++;
      else if (name?.text === "endif") depth--;
    }
    lexer.skipLine();
  }
  lexer.comments = comments;
  return name;
}
