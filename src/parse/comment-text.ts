// Turns comments into the text they carry.

// Comments are most of a header's bytes, so each step is one expression over the whole text.
const RULES = /^[ \t*=\-#/_~+]+$|^[ \t]*[@\\][{}][ \t]*$|^[ \t]*[*=-]{3,}(?![*=-])(?=.*[*=-]{3}[ \t]*$)/gm;
/** The right edge of a box, but not the star of `char *`. */
const RIGHT_EDGE = /(?<![*=-])(?:[*=-]{3,}|(?<= {2})\*+)[ \t]*$/gm;
const TRAILING_SPACE = /(?<![ \t])[ \t]+$/gm;
const LICENCE =
  /\bcopyright\s*(\(c\)|©|:|\d{4})|©\s*\d{4}|SPDX-License-Identifier|all rights reserved|permission is hereby granted|general public license|licensed under|redistribution and use in|disclaims copyright/i;
const FILE_COMMENT = /[@\\](file|mainpage)\b/;

/** Without delimiters, leading stars and rules; undefined for a licence or for what holds no word. */
export function commentText(comments: string[]): string | undefined {
  const text = comments
    .map(withoutDelimiters)
    .join("\n")
    .replace(RULES, "")
    .replace(RIGHT_EDGE, "")
    .replace(TRAILING_SPACE, "");
  // A first line stands behind its delimiter, so its own indentation says nothing.
  const tidy = dedent(comments.length > 1 ? `\n${text}` : text)
    .replace(/\n{3,}/g, "\n\n")
    .trim();
  return /[\p{L}\d]/u.test(tidy) && !LICENCE.test(tidy) && !FILE_COMMENT.test(tidy) ? tidy : undefined;
}

function withoutDelimiters(comment: string): string {
  if (comment.startsWith("//")) return comment.replace(/^\/\/[/!]*<?|\r/g, "");
  const text = comment
    .slice(2, -2)
    .replace(/^[*!]+<?/, "")
    .replace(/\r\n?/g, "\n");
  const starred = !/\n[ \t]*[^\s*]/.test(text);
  return text.replace(starred ? /\n[ \t]*\*+/g : /\n[ \t]*\*+(?=\s|$)/g, "\n");
}

/** Takes the common indentation off every line but the first. */
function dedent(text: string): string {
  const indents = text.match(/\n[ \t]*(?=\S)/g) ?? [];
  const least = indents.reduce((shortest, indent) => Math.min(shortest, indent.length - 1), Infinity);
  return least > 0 && least < Infinity ? text.replace(new RegExp(`\n[ \t]{${least}}`, "g"), "\n") : text;
}
