import { InputError, type Place } from "../diagnostics.js";
import { readable } from "../text/decode.js";
import { LIMITS, LimitError } from "./limits.js";
import { type Comment, placeOf, type SourceFile } from "./model.js";
import { matchEnd, scanned, scanToken, usualSpelling } from "./scan.js";
import { makeToken, type PpToken } from "./token.js";

/** Text with its backslash-newlines taken out, and the offsets at which they were. */
export interface SplicedText {
  text: string;
  splices: number[];
}

export function splice(source: string): SplicedText {
  const splices: number[] = [];
  let removed = 0;
  const text = source.replace(/\\[ \t]*\n/g, (match, offset: number) => {
    splices.push(offset - removed);
    removed += match.length;
    return "";
  });
  return { text, splices };
}

/** What the lexers of one run have read between them. */
export interface Tally {
  tokens: number;
  comments: number;
}

export const END = -1;
const NEWLINE = 10;
/** Vertical tab, form feed, a no-break space in UTF-8 and in Latin-1, and the byte-order mark of a pasted file. */
const RARE_SPACES = new Set([11, 12, 0xa0, 0xdca0, 0xfeff]);
const PLAIN_TEXT = /[^\n"'/]*/y;
const WORD_CHARACTER = /[\w$]/;
const HEADER_NAME = /<[^>\n]*>|"[^"\n]*"/y;

/** Cuts one file into tokens, keeping count of physical lines and collecting its comments. */
export class Lexer {
  readonly file: SourceFile;
  /** Where comments go; undefined while they are not wanted. */
  comments: Comment[] | undefined = undefined;
  /** Whether no token has been read on this line yet. */
  atLineStart = true;
  line = 1;
  private readonly tally: Tally;
  private readonly text: string;
  private readonly splices: number[];
  private position = 0;
  private lineStart = 0;
  private space = false;
  private splicesPassed = 0;
  private nextSplice: number;

  constructor(file: SourceFile, { text, splices }: SplicedText, tally: Tally) {
    this.file = file;
    this.tally = tally;
    this.text = text;
    this.splices = splices;
    this.nextSplice = splices[0] ?? text.length + 1;
  }

  /** Moves to the next token and gives its first character, or `END`; with `inLine`, it stops at a `NEWLINE`. */
  peek(inLine: boolean): number {
    const { text } = this;
    let position = this.position;
    for (; position < text.length; this.space = true) {
      const code = text.charCodeAt(position);
      if (code === 32 || code === 9) position++;
      else if (code === NEWLINE && !inLine) {
        this.passNewline(position++);
        this.atLineStart = true;
      } else if (code === 47 && (text.charCodeAt(position + 1) === 42 || text.charCodeAt(position + 1) === 47)) {
        position = this.passComment(position);
      } else if ((code < 32 || code > 127) && RARE_SPACES.has(code)) position++;
      else {
        this.position = position;
        return code;
      }
    }
    this.position = position;
    return END;
  }

  /** The token that `peek` has just found. */
  take(): PpToken {
    const start = this.position;
    if (start >= this.nextSplice) this.passSplices(start);
    this.position = scanToken(this.text, start);
    const text = this.text.slice(start, this.position);
    const token = makeToken(scanned.kind, text, this.file, this.line, start - this.lineStart + 1, this.space, 0);
    this.tally.tokens += 1 + (text.length >> 4);
    if (text.length > LIMITS.tokenLength.most) throw new LimitError("this token", LIMITS.tokenLength, placeOf(token));
    if (this.tally.tokens > LIMITS.tokensRead.most)
      throw new LimitError("the text up to here", LIMITS.tokensRead, placeOf(token));
    if (scanned.unusual) {
      if (token.kind === "other")
        throw new InputError({ message: "this raw string is never closed", place: this.place(start) });
      token.text = usualSpelling(token.kind, text);
      this.passLines(start, text);
    }
    this.space = false;
    this.atLineStart = false;
    return token;
  }

  nextInLine(): PpToken | undefined {
    const code = this.peek(true);
    return code === END || code === NEWLINE ? undefined : this.take();
  }

  restOfLine(): PpToken[] {
    const tokens: PpToken[] = [];
    for (let token = this.nextInLine(); token; token = this.nextInLine()) {
      if (tokens.push(token) > LIMITS.lineLength.most)
        throw new LimitError("this line", LIMITS.lineLength, this.place());
    }
    return tokens;
  }

  /** Whether the token that `peek` has found opens a directive. */
  atDirective(code: number): boolean {
    if (!this.atLineStart || (code !== 35 && code !== 37)) return false;
    const length = scanToken(this.text, this.position) - this.position;
    return code === 35 ? length === 1 : length === 2 && this.text[this.position + 1] === ":";
  }

  /** A `<name>` or `"name"`, in which slashes and backslashes mean nothing special. */
  headerName(): PpToken | undefined {
    this.peek(true);
    const start = this.position;
    this.position = matchEnd(HEADER_NAME, this.text, start);
    if (this.position === start) return undefined;
    const { line, column } = this.place(start);
    return makeToken("string", this.text.slice(start, this.position), this.file, line, column, true, 0);
  }

  /** Passes the rest of the line without making tokens. */
  skipLine(): void {
    const { text } = this;
    for (;;) {
      const from = this.position;
      this.position = matchEnd(PLAIN_TEXT, text, from);
      const code = text.charCodeAt(this.position);
      if (code === 34 || code === 39) {
        // The quote may belong to what stands before it: `R"(`, or `1'000`.
        while (this.position > from && WORD_CHARACTER.test(text.charAt(this.position - 1))) this.position--;
      }
      if (!this.nextInLine()) return;
    }
  }

  place(position = this.position): Place {
    this.passSplices(position);
    return { file: this.file.path, line: this.line, column: Math.max(position - this.lineStart, 0) + 1 };
  }

  private passNewline(position: number): void {
    if (position >= this.nextSplice) this.passSplices(position);
    this.line++;
    this.lineStart = position + 1;
  }

  private passLines(start: number, text: string): void {
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.passNewline(start + at);
  }

  private passSplices(position: number): void {
    while (this.nextSplice <= position) {
      this.line++;
      this.lineStart = this.nextSplice;
      this.nextSplice = this.splices[++this.splicesPassed] ?? this.text.length + 1;
    }
  }

  private passComment(start: number): number {
    const block = this.text.charCodeAt(start + 1) === 42;
    const close = this.text.indexOf(block ? "*/" : "\n", start + 2);
    if (block && close < 0) {
      throw new InputError({
        message: "this comment is never closed",
        place: this.place(start),
        hint: "end it with */",
      });
    }
    const end = block ? close + 2 : close < 0 ? this.text.length : close;
    const text = this.text.slice(start, end);
    this.passSplices(start);
    const { line, comments } = this;
    if (block) this.passLines(start, text);
    this.passSplices(end - 1);
    if (comments) {
      comments.push({ text: readable(text), line, endLine: this.line, trailing: !this.atLineStart });
      if (++this.tally.comments > LIMITS.comments.most)
        throw new LimitError("the text up to here", LIMITS.comments, this.place(end));
    }
    return end;
  }
}

/** The tokens of a piece of text that is no file of its own. */
export function tokenize(text: string, file: SourceFile, tally: Tally = { tokens: 0, comments: 0 }): PpToken[] {
  const lexer = new Lexer(file, { text: text.replaceAll("\n", " "), splices: [] }, tally);
  return lexer.restOfLine();
}
