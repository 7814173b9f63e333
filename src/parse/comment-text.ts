// Turns comments into the text they carry.

// Comments are most of a header's bytes, so no step takes a text apart into its lines.
const RULES = /^[ \t*=\-#/_~+]+$|^[ \t]*[@\\][{}][ \t]*$|^[ \t]*[*=-]{3,}(?![*=-])(?=.*[*=-]{3}[ \t]*$)/gm;
/** The right edge of a box, but not the star of `char *`. */
const RIGHT_EDGE = /(?<![*=-])(?:[*=-]{3,}|(?<= {2})\*+)[ \t]*$/gm;
const TRAILING_SPACE = /(?<![ \t])[ \t]+$/gm;
const ENDS_IN_DECORATION = /[ \t*=\-#/_~+{}]$/gm;
/** With more, it is a box, and all of its lines do. */
const MOST_SINGLE_LINES = 4;
const LICENCE =
  /\bcopyright\s*(\(c\)|\xa9|:|\d{4})|\xa9\s*\d{4}|SPDX-License-Identifier|all rights reserved|permission is hereby granted|general public license|licensed under|redistribution and use in|disclaims copyright/i;
const FILE_COMMENT = /[@\\](file|mainpage)\b/;

/** Without delimiters, leading stars and rules; undefined for a licence or for what holds no word. */
export function commentText(comments: string[]): string | undefined {
  // Nearly every comment ends in a space, which alone would set all three patterns to work.
  let text = comments.map((each) => withoutDelimiters(each, comments.length === 1)).join("\n");
  if (text.endsWith(" ")) text = text.slice(0, -1);
  text = withoutDecoration(text);
  // A first line stands behind its delimiter, so its own indentation says nothing.
  const tidy = dedent(comments.length > 1 ? `\n${text}` : text)
    .replace(/\n{3,}/g, "\n\n")
    .trim();
  return hasWord(tidy) && !LICENCE.test(tidy) && !FILE_COMMENT.test(tidy) ? tidy : undefined;
}

/** Few lines end in such a way, so only they are looked at. */
function withoutDecoration(text: string): string {
  let plain = "";
  let from = 0;
  ENDS_IN_DECORATION.lastIndex = 0;
  for (let count = 0; ENDS_IN_DECORATION.test(text); count++) {
    const end = count < MOST_SINGLE_LINES ? ENDS_IN_DECORATION.lastIndex : text.length;
    const start = Math.max(from, text.lastIndexOf("\n", ENDS_IN_DECORATION.lastIndex - 1) + 1);
    const lines = text.slice(start, end);
    plain += text.slice(from, start) + lines.replace(RULES, "").replace(RIGHT_EDGE, "").replace(TRAILING_SPACE, "");
    from = ENDS_IN_DECORATION.lastIndex = end;
  }
  return from === 0 ? text : plain + text.slice(from);
}

function hasWord(text: string): boolean {
  return /[A-Za-z\d]/.test(text) || (text !== "" && /\p{L}/u.test(text));
}

function withoutDelimiters(comment: string, isAlone: boolean): string {
  if (comment.startsWith("//")) return comment.replace(/^\/\/[/!]*<?|\r/g, "");
  const inner = comment.slice(2, -2).replace(/^[*!]+<?/, "");
  const text = inner.includes("\r") ? inner.replace(/\r\n?/g, "\n") : inner;
  if (!text.includes("\n")) return text;
  // Nearly always each line has stars and a space, which go together and leave nothing for `dedent` to do.
  if (isAlone && !/\n[ \t]*(?:[^\s*]|\*+[^ \n*])/.test(text)) return text.replace(/\n[ \t]*\*+ ?/g, "\n");
  const starred = !/\n[ \t]*[^\s*]/.test(text);
  return text.replace(starred ? /\n[ \t]*\*+/g : /\n[ \t]*\*+(?=\s|$)/g, "\n");
}

function leastIndent(text: string): number {
  // Nearly always it is one of these, which need no list of every line.
  if (/\n\S/.test(text)) return 0;
  if (/\n[ \t]\S/.test(text)) return 1;
  const indents = text.match(/\n[ \t]*(?=\S)/g) ?? [];
  return indents.reduce((shortest, indent) => Math.min(shortest, indent.length - 1), Infinity);
}

/** Takes the common indentation off every line but the first. */
function dedent(text: string): string {
  const least = leastIndent(text);
  if (least === 0 || least === Infinity) return text;
  return text.replace(least === 1 ? /\n[ \t]/g : new RegExp(`\n[ \t]{${least}}`, "g"), "\n");
}
