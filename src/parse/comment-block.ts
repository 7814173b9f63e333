import type { Comment } from "../preprocess/model.js";

import { commentText } from "./comment-text.js";

/** Comments on consecutive lines that read as one. */
export class Block {
  readonly line: number;
  readonly column: number;
  readonly trailing: boolean;
  /** It begins as Doxygen's `/**<` does. */
  readonly pointsBack: boolean;
  readonly isDocStyle: boolean;
  readonly comments: string[];
  endLine: number;
  private cleaned: string | undefined | null = null;

  constructor({ text, line, endLine, trailing }: Comment, column: number) {
    this.line = line;
    this.column = column;
    this.trailing = trailing;
    this.pointsBack = /^\/[*/][*/!]</.test(text);
    this.isDocStyle = /^\/(\*[*!]|\/[/!])\s/.test(text);
    this.comments = [text];
    this.endLine = endLine;
  }

  get text(): string | undefined {
    if (this.cleaned === null) this.cleaned = commentText(this.comments);
    return this.cleaned;
  }

  mentions(name: string | undefined): boolean {
    return name !== undefined && (this.text ?? "").split(/\W+/).includes(name);
  }

  /** The function that it opens by naming, as `f() :` or a prototype in a comment does, and the text without that. */
  get subject(): { name: string; text: string } | undefined {
    const start = (this.comments[0] as string).slice(0, 400).replace(/^\/[*/!]+\s*(\*\s+)?/, "");
    const called = /^(\w+)\(\) ?:/.exec(start)?.[1];
    const [prototype, prototyped] =
      /^(?:\w+[ \t*]+){1,8}?([a-z]\w*)(?: [A-Z_]+)? ?\([\w\s,*()[\].]*\);/.exec(start) ?? [];
    const name = called ?? prototyped;
    const text = name && this.text;
    if (!name || !text) return undefined;
    return { name, text: prototype ? text.slice(text.indexOf(");") + 2).trim() : text };
  }
}
