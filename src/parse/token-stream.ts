import type { MacroUse, Preprocessed, Token } from "../preprocess/model.js";
import type { Range } from "./cursor.js";
import { Pragmas } from "./pragmas.js";
import { firstIndex } from "./search.js";

const DIGRAPHS = new Map([
  ["<:", "["],
  [":>", "]"],
  ["<%", "{"],
  ["%>", "}"],
]);

/** The translation unit's tokens with the pragmas taken out, since those may stand anywhere. */
export class TokenStream {
  readonly tokens: Token[];
  readonly pragmas: Pragmas;
  private readonly uses: MacroUse[];

  constructor(pre: Preprocessed, expandsPragmas: boolean) {
    this.pragmas = new Pragmas(expandsPragmas ? pre : undefined);
    const removed: number[] = [];
    this.tokens = pre.tokens.some(isUnusual) ? this.ordinaryTokens(pre.tokens, removed) : pre.tokens;
    this.uses =
      removed.length === 0
        ? pre.macroUses
        : pre.macroUses.map(({ name, index }) => ({
            name,
            index: index - firstIndex(removed, (pragma) => pragma >= index),
          }));
  }

  /** The index of each pragma is added to `removed`. */
  private ordinaryTokens(all: Token[], removed: number[]): Token[] {
    const tokens: Token[] = [];
    all.forEach((token, index) => {
      if (token.kind === "pragma") {
        removed.push(index);
        this.pragmas.read(token.text, tokens.length);
      } else tokens.push(withoutDigraph(token));
    });
    return tokens;
  }

  /** The macros named from the range's first token to just behind its last. */
  macrosIn({ start, end }: Range): string[] {
    const names: string[] = [];
    for (let i = firstIndex(this.uses, ({ index }) => index >= start); ; i++) {
      const use = this.uses[i];
      if (!use || use.index > end) return names;
      names.push(use.name);
    }
  }
}

function isUnusual(token: Token): boolean {
  return token.kind === "pragma" || withoutDigraph(token) !== token;
}

export function withoutDigraph(token: Token): Token {
  const text = token.kind === "punctuator" && token.text.length === 2 ? DIGRAPHS.get(token.text) : undefined;
  return text ? { ...token, text } : token;
}
