// Turns comments into the text they carry.

const DECORATION = /^[\s*=\-#/_~+]*$/;
const EDGE = "*=-";
const GROUP_MARK = /^\s*[@\\][{}]\s*$/;
const LICENCE =
  /\bcopyright\s*(\(c\)|©|:|\d{4})|©\s*\d{4}|SPDX-License-Identifier|all rights reserved|permission is hereby granted|general public license|licensed under|redistribution and use in|disclaims copyright/i;
const FILE_COMMENT = /[@\\](file|mainpage)\b/;

/** Without delimiters, leading stars and rules; undefined for a licence or for what holds no word. */
export function commentText(comments: string[]): string | undefined {
  const lines = comments.flatMap(linesOf);
  const indent = lines.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), Infinity);
  const text = lines
    .map((line) => line.slice(indent))
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
  return /[\p{L}\d]/u.test(text) && !LICENCE.test(text) && !FILE_COMMENT.test(text) ? text : undefined;
}

function linesOf(comment: string): string[] {
  if (comment.startsWith("//")) return [tidy(comment.replace(/^\/\/[/!]*<?/, ""))];
  const [first = "", ...rest] = comment
    .slice(2, -2)
    .replace(/^[*!]+<?/, "")
    .split(/\r\n?|\n/);
  const starred = rest.every((line) => /^\s*(\*|$)/.test(line));
  const lines = rest.map((line) => tidy(starred ? line.replace(/^\s*\*+/, "") : line.replace(/^\s*\*+(?=\s|$)/, "")));
  // The first line stands behind the delimiter, so its own indentation says nothing.
  const indent = lines.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return [tidy(first).trimStart(), ...lines.map((line) => line.slice(indent))];
}

function tidy(line: string): string {
  if (DECORATION.test(line) || GROUP_MARK.test(line)) return "";
  const text = line.trimEnd();
  if (!EDGE.includes(text.at(-1) as string)) return text;
  let end = text.length;
  while (text[end - 1] === text.at(-1)) end--;
  // A rule or the right edge of a box, but not the star of `char *`.
  const isEdge = text.length - end > 2 || (text.endsWith("*") && text.startsWith("  ", end - 2));
  return isEdge
    ? text
        .slice(0, end)
        .replace(/^\s*[*=-]{3,}/, "")
        .trimEnd()
    : text;
}
