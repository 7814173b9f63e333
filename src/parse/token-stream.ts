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
  readonly tokens: Token[] = [];
  readonly pragmas: Pragmas;
  private readonly uses: MacroUse[];

  constructor(pre: Preprocessed, expandsPragmas: boolean) {
    this.pragmas = new Pragmas(expandsPragmas ? pre : undefined);
    const removed: number[] = [];
    for (const token of pre.tokens) {
      if (token.kind === "pragma") {
        removed.push(this.tokens.length + removed.length);
        this.pragmas.read(token.text, this.tokens.length);
      } else this.tokens.push(withoutDigraph(token));
    }
    this.uses = pre.macroUses.map(({ name, index }) => ({
      name,
      index: index - firstIndex(removed, (pragma) => pragma >= index),
    }));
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

export function withoutDigraph(token: Token): Token {
  const text = token.kind === "punctuator" && token.text.length === 2 ? DIGRAPHS.get(token.text) : undefined;
  return text ? { ...token, text } : token;
}
