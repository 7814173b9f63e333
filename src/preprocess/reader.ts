import { runDirective } from "./directives.js";
import type { TokenSource } from "./expander.js";
import { leaveFile } from "./include.js";
import { END } from "./lexer.js";
import type { Session } from "./session.js";
import type { PpToken } from "./token.js";

const OPEN_PARENTHESIS = 40;

/** The tokens of the open files, with directives carried out and macros not yet replaced. */
export class Reader implements TokenSource {
  private readonly session: Session;
  /** What a directive left in its place, last token first. */
  private queued: PpToken[] = [];

  constructor(session: Session) {
    this.session = session;
  }

  next(inCall: boolean): PpToken | undefined {
    const { session } = this;
    for (let frame = session.frame; frame; frame = session.frame) {
      if (this.queued.length > 0) return this.queued.pop();
      const { lexer } = frame;
      const code = lexer.peek(false);
      if (code === END) {
        if (inCall) break;
        leaveFile(session, frame);
        continue;
      }
      if (frame.conditionals.length === 0) frame.outerItems++;
      if (!lexer.atDirective(code)) return lexer.take();
      const tokens = runDirective(session, frame);
      if (tokens) this.queued = tokens.reverse();
    }
    return undefined;
  }

  atParenthesis(): boolean {
    if (this.queued.length > 0) return this.queued.at(-1)?.text === "(";
    return this.session.frame?.lexer.peek(false) === OPEN_PARENTHESIS;
  }
}
