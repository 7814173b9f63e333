// Attaches comments to declarations, members and parameters.
import type { CParam } from "../c/model.js";
import { memoizeObject } from "../memoize.js";
import type { Macro, SourceFile, Token } from "../preprocess/model.js";
import type { Block } from "./comment-block.js";
import type { Cursor, Range } from "./cursor.js";
import { FileComments } from "./file-comments.js";
import type { Scope } from "./scope.js";

export interface Docs {
  doc?: string;
  groupDoc?: string;
}

const commentsOf = memoizeObject((file: SourceFile) => new FileComments(file));

/** The comments before and behind a run of tokens, which a separator follows. */
function around({ stream, ownFiles }: Scope, { start, end }: Range, name?: string): { above?: Block; behind?: Block } {
  const first = stream.tokens[start];
  if (!first || !ownFiles.has(first.file) || first.file.comments.length === 0) return {};
  const { file } = first;
  const { tokens } = stream;
  const comments = commentsOf(file);
  const last = within(file, tokens[end - 1]);
  const next = within(file, tokens[end]);
  const separator = next?.text === "," || next?.text === ";" ? next : undefined;
  return {
    above: comments.above(first, within(file, tokens[start - 1]), name),
    behind: last && comments.behind(last, separator, separator ? within(file, tokens[end + 1]) : next),
  };
}

function within(file: SourceFile, token: Token | undefined): Token | undefined {
  return token?.file === file ? token : undefined;
}

/** Where an item has a comment on its own line, the one above is more likely the heading of a run. */
function nearest(above: Block | undefined, behind: Block | undefined): string | undefined {
  return behind?.trailing || behind?.pointsBack ? (behind.text ?? above?.text) : (above?.text ?? behind?.text);
}

export function docsOfDeclaration(scope: Scope, range: Range, name: string | undefined): Docs {
  const first = scope.stream.tokens[range.start] as Token;
  if (!scope.isOwn(first)) return {};
  const { above, behind } = around(scope, range, name);
  const comments = commentsOf(first.file);
  // Where comments follow their declarations, the one across a blank line above is another's.
  const leading = behind && !behind.trailing && above && above.endLine < first.line - 1 ? undefined : above?.text;
  const following = behind?.trailing || behind?.pointsBack || !leading ? behind?.text : undefined;
  const doc =
    leading && following ? `${leading}\n\n${following}` : (leading ?? following ?? (name && comments.about(name)));
  return doc ? { doc } : { groupDoc: comments.heading(first.line)?.text };
}

/** For a member or an enumerator. */
export function docOfItem({ scope, tokens }: Cursor, range: Range): string | undefined {
  if (tokens !== scope.stream.tokens) return undefined;
  const { above, behind } = around(scope, range);
  return nearest(above, behind);
}

export function documentParams(scope: Scope, params: CParam[], ranges: Range[]): void {
  const { tokens } = scope.stream;
  const first = ranges[0] && tokens[ranges[0].start];
  const last = first && tokens[(ranges.at(-1) as Range).end];
  if (
    !first ||
    !last ||
    !scope.isOwn(first) ||
    !commentsOf(first.file).hasBetween(tokens[(ranges[0] as Range).start - 1] as Token, last)
  )
    return;
  params.forEach((param, i) => {
    const range = ranges[i] as Range;
    // Where the others have theirs, the last one's comment may stand behind the closing `);`.
    const outside = i === params.length - 1 && params[i - 1]?.doc && scope.stream.tokens[range.end + 1]?.text === ";";
    const { above, behind } = around(scope, range);
    const late = outside ? around(scope, { ...range, end: range.end + 1 }).behind : undefined;
    const doc = behind?.text ?? above?.text ?? (late?.trailing ? late.text : undefined);
    if (doc) param.doc = doc;
  });
}

export function docsOfMacro({ file, line, name, params }: Macro): Docs {
  if (file.comments.length === 0) return {};
  const comments = commentsOf(file);
  const end = { line: comments.directiveEnd(line), column: 0 };
  const above = comments.above({ line, column: 0 }, undefined, name);
  const behind = comments.behind(end, undefined, undefined);
  const heading = comments.heading(line);
  const next = end.line + 1;
  const headsRun = !params && above === heading && comments.isDefinition(next) && comments.heading(next) === heading;
  const doc = nearest(headsRun && !above?.isDocStyle ? undefined : above, behind) ?? comments.about(name);
  return { doc, groupDoc: above === heading && !headsRun && doc === above?.text ? undefined : heading?.text };
}
