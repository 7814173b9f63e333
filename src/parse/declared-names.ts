import type { Token } from "../preprocess/model.js";
import { type Cursor, opens } from "./cursor.js";
import { ASM_WORDS, KEYWORDS } from "./keywords.js";

const AFTER_NAME = new Set(["(", ")", "[", "=", "{", ":", ""]);
const looksLikeMacro = ({ text }: Token) => !/[a-z]/.test(text) || text.startsWith("__");

/**
 * The names that a declaration seems to declare, judged by its tokens alone.
 * It serves to index declarations that are not read yet and to name those that cannot be.
 */
export function declaredNames(declaration: Cursor): Token[] {
  const names: Token[] = [];
  const cursor = declaration.copy();
  for (; !cursor.done; cursor.at++) {
    const candidates = candidatesIn(cursor.until(","));
    const name = candidates.find((token) => !looksLikeMacro(token)) ?? candidates[0];
    if (name) names.push(name);
  }
  return names;
}

function candidatesIn(cursor: Cursor): Token[] {
  const found: Token[] = [];
  while (!cursor.done && cursor.peek() !== "=") {
    const token = cursor.next();
    const next = cursor.peek();
    if (token.text === "operator" && !AFTER_NAME.has(next)) return [token];
    // A base class or an enum's underlying type.
    if (token.text === ":") cursor.until("{");
    else if (token.kind === "identifier") {
      const endsName = AFTER_NAME.has(next) || ASM_WORDS.has(next) || KEYWORDS.get(next)?.role === "attribute";
      const isTag = KEYWORDS.get(cursor.tokens[cursor.at - 2]?.text ?? "")?.role === "tag";
      const isType = KEYWORDS.has(token.text) || isTag || cursor.scope.typedefs.has(token.text);
      if (endsName && !isType && !ASM_WORDS.has(token.text) && cursor.peek(1) !== "*") found.push(token);
    } else if (opens(token.text)) {
      const wrapsName = token.text === "(" && (next === "*" || (cursor.peek(1) === ")" && cursor.peek(2) === "("));
      if (!wrapsName) cursor.until();
    }
  }
  return found;
}
