// Generated modules as syntax trees, and their text. Only a run with several targets loads the TypeScript compiler.
import { createRequire } from "node:module";
import type * as Morph from "ts-morph";

export const { ts }: Pick<typeof Morph, "ts"> = createRequire(import.meta.url)("ts-morph");

export type Node = Morph.ts.Node;

export function parseModule(text: string): Morph.ts.SourceFile {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  return ts.createSourceFile("module.ts", text, options, true);
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  ts.forEachChild(node, (child) => void children.push(child));
  return children;
}

/** The source between two offsets. */
export function textBetween(node: Node, start: number, end: number): string {
  return node.getSourceFile().text.slice(start, end);
}

/** The indentation of the line that it starts on. */
export function marginOf(node: Node): string {
  const { text } = node.getSourceFile();
  const start = node.getStart();
  return /^ */.exec(text.slice(text.lastIndexOf("\n", start) + 1, start))?.[0] ?? "";
}

/** Its doc comment with the line break and the margin behind it, or "". */
export function commentOf(node: Node): string {
  const before = textBetween(node, node.pos, node.getStart());
  const start = before.indexOf("/**");
  return start < 0 ? "" : before.slice(start);
}

/** `comment` is as `commentOf` gives it. The note goes first, since text behind a tag would be part of that tag. */
export function withNote(comment: string, note: string | undefined, margin: string): string {
  if (note === undefined) return comment;
  if (comment === "") return `/** ${note} */\n${margin}`;
  const inner = comment.trimEnd().slice(3, -2);
  const rest = inner.includes("\n") ? inner.trim() : `* ${inner.trim()}`;
  return `/**\n${[`* ${note}`, "*", rest, "*/"].map((line) => `${margin} ${line}\n`).join("")}${margin}`;
}

/** `items` have `margin` and two spaces before their further lines already. */
export function braced(items: string[], margin: string, separator = "\n"): string {
  return items.length === 0 ? "{}" : `{\n${items.map((item) => `${margin}  ${item}`).join(separator)}\n${margin}}`;
}

/** Moves all but the first line one level in. Generated code has no literal that spans lines. */
export function deeper(text: string): string {
  return text.replace(/\n(?!\n)/g, "\n  ");
}

export function hasModifier(node: Node, kind: Morph.ts.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((each) => each.kind === kind) ?? false);
}
