// Cuts the token stream into top-level declarations, so that each can be read, put off or refused alone.
import { LimitError } from "../preprocess/limits.js";
import { placeOf, type Token } from "../preprocess/model.js";
import { closes, opens, type Range } from "./cursor.js";
import { KEYWORDS } from "./keywords.js";

/** Its range leaves out the final semicolon. */
export interface Piece extends Range {
  /** The language of the `extern "…"` around it. */
  linkage: string | undefined;
  /** Whether it may declare a type or an enumerator, on which the reading of later declarations depends. */
  declaresTypes: boolean;
  /** A bracket in it is never closed, so it takes up the rest of the input. */
  unclosed: boolean;
}

const MAX_DECLARATIONS = { most: 200_000, name: "declarations", unit: "declarations" };

export function split(tokens: readonly Token[]): Piece[] {
  const pieces: Piece[] = [];
  const blocks: string[] = [];
  for (let at = 0; at < tokens.length; ) {
    let linkage = blocks.at(-1);
    let start = at;
    for (; tokens[start]?.text === "extern" && tokens[start + 1]?.kind === "string"; start += 2) {
      linkage = tokens[start + 1]?.text.slice(1, -1);
    }
    const text = tokens[start]?.text ?? ";";
    if (text === "{" && start > at) blocks.push(linkage as string);
    else if (text === "}") blocks.pop();
    else if (text !== ";") {
      const piece = pieceAt(tokens, start, linkage);
      if (text === "{") joinOldStyleDefinition(tokens, pieces, piece);
      else pieces.push(piece);
      if (pieces.length > MAX_DECLARATIONS.most)
        throw new LimitError("the header", MAX_DECLARATIONS, placeOf(tokens[start] as Token));
      at = piece.end;
      continue;
    }
    at = start + 1;
  }
  return pieces;
}

function pieceAt(tokens: readonly Token[], start: number, linkage: string | undefined): Piece {
  const piece = { start, end: tokens.length, linkage, declaresTypes: false, unclosed: false };
  let depth = 0;
  let braces = 0;
  // A brace opens a function's body unless it follows `struct tag` or `=`.
  let inTagHead = false;
  let initialized = false;
  let inBody = false;
  for (let at = start; at < tokens.length; at++) {
    const { text, kind } = tokens[at] as Token;
    if (kind === "identifier") {
      if (text === "typedef" && !inBody) piece.declaresTypes = true;
      if (depth === 0 && (text === "struct" || text === "union" || text === "enum")) inTagHead = true;
    } else if (braces === 0 && (text === ";" || text === "}")) {
      piece.end = at;
      return piece;
    } else if (opens(text)) {
      if (depth === 0 && text === "(" && !KEYWORDS.has(tokens[at - 1]?.text ?? "")) inTagHead = false;
      if (text === "{" && braces++ === 0) {
        inBody = depth === 0 && !inTagHead && !initialized;
        piece.declaresTypes ||= !inBody;
        inTagHead = false;
      }
      depth++;
    } else if (closes(text)) {
      depth = Math.max(0, depth - 1);
      if (text === "}" && --braces === 0 && inBody) return { ...piece, end: at + 1 };
    } else if (depth === 0 && text === "=") initialized = true;
    // `enum e : int;` completes the type.
    else if (depth === 0 && text === ":") piece.declaresTypes = true;
  }
  return { ...piece, unclosed: braces > 0 };
}

const MAX_OLD_STYLE_PARAMS = 127;

/** `int f(a) int a; { … }` has been cut at its semicolons; the body shows that the parts belong together. */
function joinOldStyleDefinition(tokens: readonly Token[], pieces: Piece[], body: Piece): void {
  const recent = pieces.slice(-MAX_OLD_STYLE_PARAMS);
  const head = recent.findLast(({ start, end }) => {
    if (end - start > 4 * MAX_OLD_STYLE_PARAMS || tokens[end - 1]?.text === "}") return false;
    const texts = tokens.slice(start, end).map(({ text }) => (KEYWORDS.get(text)?.role === "attribute" ? "@" : text));
    return /\w \( \w+( , \w+)* \) \w/.test(texts.join(" "));
  });
  if (!head || body.unclosed) {
    pieces.push(body);
    return;
  }
  pieces.length = pieces.lastIndexOf(head) + 1;
  head.end = body.end;
}
