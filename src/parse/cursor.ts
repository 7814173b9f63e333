import { Refusal, SyntaxRefusal } from "../c/refusal.js";
import type { Token } from "../preprocess/model.js";
import { KEYWORDS, type Keyword } from "./keywords.js";
import type { Scope } from "./scope.js";

/** From `start` up to, but not including, `end`. */
export interface Range {
  start: number;
  end: number;
}

export const opens = (text: string) => text === "(" || text === "[" || text === "{";
export const closes = (text: string) => text === ")" || text === "]" || text === "}";

/** A position in a run of tokens, with the declarations in force there. */
export class Cursor {
  readonly scope: Scope;
  readonly tokens: readonly Token[];
  readonly end: number;
  at: number;

  constructor(scope: Scope, tokens: readonly Token[], start = 0, end = tokens.length) {
    this.scope = scope;
    this.tokens = tokens;
    this.at = start;
    this.end = end;
  }

  get done(): boolean {
    return this.at >= this.end;
  }

  token(ahead = 0): Token | undefined {
    return this.at + ahead < this.end ? this.tokens[this.at + ahead] : undefined;
  }

  /** The token's text, or "" at the end. */
  peek(ahead = 0): string {
    const at = this.at + ahead;
    return at < this.end ? (this.tokens[at]?.text ?? "") : "";
  }

  keyword(ahead = 0): Keyword | undefined {
    const token = this.token(ahead);
    if (token?.kind !== "identifier") return undefined;
    const keyword = KEYWORDS.get(token.text);
    return keyword?.followedBy?.test(this.peek(ahead + 1)) === false ? undefined : keyword;
  }

  /** Whether an identifier that is no keyword stands here. */
  atName(ahead = 0): boolean {
    return this.token(ahead)?.kind === "identifier" && !this.keyword(ahead);
  }

  next(): Token {
    const token = this.token();
    if (!token) throw this.unexpected();
    this.at++;
    return token;
  }

  name(): Token {
    if (!this.atName()) throw this.unexpected();
    return this.next();
  }

  eat(text: string): boolean {
    if (this.peek() !== text) return false;
    this.at++;
    return true;
  }

  expect(text: string): void {
    if (!this.eat(text)) throw this.unexpected();
  }

  expectEnd(): void {
    if (!this.done) throw this.unexpected();
  }

  /** Passes the bracketed group that starts here, and gives a cursor over its inside. */
  group(open: "(" | "[" | "{"): Cursor {
    this.expect(open);
    const inside = this.until();
    this.expect(open === "(" ? ")" : open === "[" ? "]" : "}");
    return inside;
  }

  /** Passes the tokens before the next `stop` outside brackets, and gives a cursor over them. */
  until(stop?: string): Cursor {
    const start = this.at;
    for (let depth = 0; !this.done; this.at++) {
      const text = this.peek();
      if (depth === 0 && (text === stop || closes(text))) break;
      if (opens(text)) depth++;
      else if (closes(text)) depth--;
    }
    return new Cursor(this.scope, this.tokens, start, this.at);
  }

  /** The parts between separators outside brackets. A last part that is empty is left out. */
  split(separator: string): Cursor[] {
    const parts: Cursor[] = [];
    while (!this.done) {
      parts.push(this.until(separator));
      if (!this.done) this.expect(separator);
    }
    return parts;
  }

  copy(): Cursor {
    return new Cursor(this.scope, this.tokens, this.at, this.end);
  }

  rest(): Token[] {
    return this.tokens.slice(this.at, this.end);
  }

  unexpected(): Refusal {
    const text = this.peek();
    const previous = this.tokens[this.at - 1];
    if (text === "&" || text === "&&") return new Refusal("it has a C++ reference");
    if (text === "::" || (text === ":" && this.peek(1) === ":")) return new Refusal("it has a C++ qualified name");
    if (previous?.text === "operator") return new Refusal("it is a C++ operator");
    if (text === "<" && previous?.kind === "identifier") return new Refusal("it uses a C++ template");
    if (!this.token()) return new SyntaxRefusal(`it is not valid C: it ends too early`);
    const after = previous ? ` after ${JSON.stringify(previous.text)}` : "";
    const hint = this.atName() ? "; if one of them is a macro, include its header or define it with -D" : "";
    return new SyntaxRefusal(`it is not valid C: unexpected ${JSON.stringify(text)}${after}${hint}`);
  }
}
