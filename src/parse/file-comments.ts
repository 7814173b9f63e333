// Which comment of a file speaks of which lines.

import { flatMapped } from "../flat-mapped.js";
import type { Comment, SourceFile } from "../preprocess/model.js";
import { Block } from "./comment-block.js";
import { firstIndex } from "./search.js";

export interface Position {
  line: number;
  column: number;
}

/** Lines that may come between a comment and its declaration: conditionals, and annotations that expand to nothing. */
const TRANSPARENT = /^\s*(#\s*(if|ifdef|ifndef|undef)\b.*|[A-Z_]\w*(\(.*\))?\s*)$/;
const MAX_TRANSPARENT_LINES = 8;

export class FileComments {
  private readonly lines: string[];
  private readonly blocks: Block[] = [];
  /** By line, the comment that heads the run of lines with no blank between. */
  private readonly headings: (Block | undefined)[] = [];

  private subjects: Map<string, string> | undefined;

  constructor({ text, comments }: SourceFile) {
    this.lines = comments.length === 0 ? [] : [""].concat(text.split(text.includes("\r") ? /\r\n?|\n/ : "\n"));
    let searchFrom = 0;
    comments.forEach((comment, i) => {
      if (comments[i - 1]?.endLine !== comment.line) searchFrom = 0;
      const opening = /^.{2,20}/.exec(comment.text)?.[0] ?? "";
      const column = Math.max(searchFrom, this.lines[comment.line]?.indexOf(opening, searchFrom) ?? 0) + 1;
      searchFrom = comment.line === comment.endLine ? column + comment.text.length - 1 : 0;
      this.add(comment, column);
    });
    this.findHeadings();
  }

  private add(comment: Comment, column: number): void {
    const last = this.blocks.at(-1);
    const continues =
      last?.endLine === comment.line - 1 &&
      !comment.trailing &&
      comment.line === comment.endLine &&
      last.comments.length === last.endLine - last.line + 1 &&
      last.column === column &&
      last.comments[0]?.slice(0, 2) === comment.text.slice(0, 2) &&
      this.endsLine(last);
    if (continues) {
      last.comments.push(comment.text);
      last.endLine = comment.endLine;
    } else this.blocks.push(new Block(comment, column));
  }

  private findHeadings(): void {
    this.blocks.forEach((block, i) => {
      if (block.trailing || !this.endsLine(block) || this.followsCode(block)) return;
      let line = block.endLine + (this.isBlank(block.endLine + 1) ? 2 : 1);
      let next = i + 1;
      for (; line < this.lines.length && !this.isBlank(line); line++) {
        while ((this.blocks[next]?.line ?? Infinity) < line) next++;
        if (this.blocks[next]?.line === line && !this.blocks[next]?.trailing) break;
        // A comment inside braces heads nothing beyond them.
        if (block.column > 1 && this.lines[line]?.startsWith("}")) break;
        this.headings[line] = block;
      }
    });
  }

  private isBlank(line: number): boolean {
    return !/\S/.test(this.lines[line] ?? "");
  }

  /** Whether no code comes behind it on its last line. */
  private endsLine({ comments, endLine }: Block): boolean {
    const line = (this.lines[endLine] ?? "").trimEnd();
    return Boolean(comments[0]?.startsWith("//")) || line.endsWith("*/");
  }

  /** Whether it belongs to the code above: it says so, or it touches that code and not the code below. */
  private followsCode(block: Block): boolean {
    if (block.pointsBack) return true;
    const above = this.lines[block.line - 1] ?? "";
    return /;|^\s*#\s*define\s+\w+\W+\S/.test(above) && this.isBlank(block.endLine + 1) && !block.isDocStyle;
  }

  private firstAfter({ line, column }: Position): number {
    return firstIndex(this.blocks, (block) => block.line > line || (block.line === line && block.column > column));
  }

  hasBetween(start: Position, end: Position): boolean {
    const block = this.blocks[this.firstAfter(start)];
    return block !== undefined && isBefore(block, end);
  }

  /** The comment before an item. `previous` is the last token before the item in the same file. */
  above(start: Position, previous: Position | undefined, name?: string): Block | undefined {
    const block = this.blocks[this.firstAfter(start) - 1];
    if (!block || block.pointsBack || (previous && isBefore(block, previous))) return undefined;
    if (block.endLine === start.line) return block;
    if (block.trailing || start.line - block.endLine > MAX_TRANSPARENT_LINES || this.followsCode(block))
      return undefined;
    const between = this.lines.slice(block.endLine + 1, start.line);
    if (between.some((line) => /\S/.test(line) && !TRANSPARENT.test(line))) return undefined;
    if (between.every((line) => /\S/.test(line))) return block;
    // Across a blank line it may as well be a section's heading.
    if (block.isDocStyle && !/[@\\](name|\w*group|section)\b|^SECTION:/.test(block.text ?? "")) return block;
    return block.mentions(name) && (block.subject?.name ?? name) === name ? block : undefined;
  }

  /** The comment anywhere in the file that opens by naming the function. */
  about(name: string): string | undefined {
    this.subjects ??= new Map(
      flatMapped(this.blocks, ({ subject }) => (subject?.text ? [[subject.name, subject.text]] : [])),
    );
    return this.subjects.get(name);
  }

  /** The comment behind an item that ends at `last`, before the token `next`. */
  behind(last: Position, separator: Position | undefined, next: Position | undefined): Block | undefined {
    const block = this.blocks[this.firstAfter(last)];
    if (!block || (next && isBefore(next, block))) return undefined;
    const line = Math.max(last.line, separator?.line ?? 0);
    if (block.line > line)
      return block.line === line + 1 && !block.trailing && this.followsCode(block) ? block : undefined;
    // In `a, /* this */ b` it speaks of b.
    const leadsNext = separator && isBefore(separator, block) && next?.line === block.endLine && !block.pointsBack;
    return leadsNext ? undefined : block;
  }

  heading(line: number): Block | undefined {
    return this.headings[line];
  }

  isDefinition(line: number): boolean {
    return /^\s*#\s*define\b/.test(this.lines[line] ?? "");
  }

  /** The last line of a directive, which backslashes may continue. */
  directiveEnd(first: number): number {
    let line = first;
    while (this.lines[line]?.trimEnd().endsWith("\\")) line++;
    return line;
  }
}

function isBefore(a: Position, b: Position): boolean {
  return a.line < b.line || (a.line === b.line && a.column < b.column);
}
