// A comment as documentation needs it: whole blocks of text, and what it says of each name. All is still in its own markup.

import type { Passage } from "./passages.js";

export interface Block {
  text: string;
  /** The command before a note or the like. */
  label: string | undefined;
  /** A `structure` has a list, a table or code between marks. `verbatim` is set off by indentation alone. */
  kind: "prose" | "structure" | "verbatim";
}

export interface Outline {
  /** Its heading in the library's manual. */
  title: string | undefined;
  blocks: Block[];
  returns: string | undefined;
  deprecated: string | undefined;
}

/** Lines for a manual's generator, as in "APIREF2: Title" and "KEYWORDS: …". A lone "WARNING: …" is text. */
const MANUAL_TAGS = /^(?:[A-Z]+\d[A-Z\d]*|[A-Z]{6,}(?=.*\n[A-Z]{4,}:)): (.*)(?:\n[A-Z]{4,}(?::.*|$))*\n?/;
/** What may go on past a blank line. The first group is there if it opens, and the second if it may do either. */
const BRACKET =
  /(<(?:[uod]l|table|pre|blockquote|programlisting|screen|codeblock|\w+list)\b[^<>]*>|[@\\](?:code|verbatim)(?=\{|$)|\|\[)|(^ *(?:```|~~~))|<\/(?:[uod]l|table|pre|blockquote|programlisting|screen|codeblock|\w+list)>|[@\\]end(?:code|verbatim)|\]\|/gm;
const MAY_HAVE_BRACKET = /[<@\\|~]|```/;
const LOOKS_LIKE_CODE = /[;{}]$|\S {3,}\S| = |^\s*[$#>]/m;
const ITEM = /^\s*(?:[-*+<]|\d+[.)] |[@\\](?:li|arg)\b)/;

export function outlineOf(passages: Passage[]): Outline {
  const blocks: Block[] = [];
  const outline: Outline = { title: undefined, blocks, returns: undefined, deprecated: undefined };
  let last: Block | undefined;
  let depth = 0;
  for (let at = 0; at < passages.length; at++) {
    const { kind, label, lines } = passages[at] as Passage;
    if (kind === "param") continue;
    let text = joined(lines);
    if (kind === "deprecated") outline.deprecated = text.trim();
    else if (kind === "result") {
      const isOne = label?.includes("retval");
      outline.returns = after(outline.returns, isOne ? asOutcome(text) : text, isOne ? "; " : "\n");
    } else {
      const tags = at === 0 && text.charCodeAt(1) < 91 ? MANUAL_TAGS.exec(text) : null;
      if (tags) {
        outline.title = tags[1];
        text = text.slice(tags[0].length);
      }
      const marks: number | false = MAY_HAVE_BRACKET.test(text) && depthAfter(text, depth);
      if (last && depth > 0) last.text += `\n\n${text}`;
      else if (text !== "") {
        last = { text, label, kind: marks === false ? kindOf(lines, text, last) : "structure" };
        blocks.push(last);
      }
      if (marks !== false) depth = marks;
    }
  }
  return outline;
}

/** What stands under the C name of a parameter, a field or an enumerator. */
export function textAbout(name: string, passages: Passage[]): string | undefined {
  let text: string | undefined;
  for (let at = 0; at < passages.length; at++) {
    const { kind, names, lines } = passages[at] as Passage;
    if (kind === "param" && names.includes(name)) text = after(text, joined(lines), "\n");
  }
  return text;
}

function joined(lines: string[]): string {
  return lines.length === 1 ? (lines[0] as string) : lines.join("\n");
}

function after(earlier: string | undefined, text: string, separator: string): string {
  return earlier ? `${separator === "; " ? earlier.replace(/\.$/, "") : earlier}${separator}${text}` : text;
}

function asOutcome(text: string): string {
  return text.replace(/^"?#?([^\s":]+)"?[\s:]*(?:- )?/, "`$1`: ");
}

/** False where the text neither opens nor closes anything. */
function depthAfter(text: string, before: number): number | false {
  let depth: number | false = false;
  BRACKET.lastIndex = 0;
  for (let found = BRACKET.exec(text); found; found = BRACKET.exec(text)) {
    const now: number = depth === false ? before : depth;
    depth = found[1] || (found[2] && now === 0) ? now + 1 : Math.max(0, now - 1);
  }
  return depth;
}

function kindOf(lines: string[], text: string, before: Block | undefined): Block["kind"] {
  if (text.charCodeAt(0) > 32 || !lines.every((line) => /^(?: {4}|\t)/.test(line)) || ITEM.test(text)) return "prose";
  return before?.kind === "verbatim" || before?.text.endsWith(":") || LOOKS_LIKE_CODE.test(text) ? "verbatim" : "prose";
}
