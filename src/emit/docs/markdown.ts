// Turns HTML, DocBook, Doxygen, gtk-doc and kernel-doc into Markdown with links, in one pass that stops only at marks.

import { isWordAt } from "../../read/comments/excerpt.js";
import { inertText, visibleText } from "../text.js";
import { writeCommand } from "./commands.js";
import { closeSpan, writeEntity, writeTag } from "./html.js";
import { writeBrackets, writeMarkedName, writeName } from "./names.js";
import { type Dialect, decoded, fenced, Writer } from "./writer.js";

/** Its last character tells which it is. */
const MARK = /[_@\\%#<&^[`]|\w\(|[a-z][A-Z]|::|:\/\/|~~~/g;
const MAY_NEED_CHANGE = /[^\n !"$'-;=-?A-Z\]a-{}]|\w\(|[a-z][A-Z]|:[:/]|\*\//;
/** No one reads more in a tooltip, and some marks cost as much as all the text before them. */
const LONGEST = 10_000;
const NOT_PLAIN = /[^\n -~]/;
const URL_REST = /[^\s<>)"]*/y;
const LISTING_LANGUAGE = /\s*<!--\s*language="(\w+)"\s*-->/y;

/** The result is safe in a comment, and its only tags are the links that were made here. */
export function markdown(source: string, dialect: Dialect): string {
  if (!MAY_NEED_CHANGE.test(source)) return source.trim();
  const short = source.length > LONGEST ? `${source.slice(0, LONGEST)}...` : source;
  const text = NOT_PLAIN.test(short) ? visibleText(short) : short;
  return inertText(converted(text, dialect));
}

/** For a text that stands alone, such as the message of an attribute. */
export function plainMarkdown(source: string, targetOf: Dialect["targetOf"] = () => undefined): string {
  return markdown(source, plainDialect(targetOf));
}

export function plainDialect(targetOf: Dialect["targetOf"]): Dialect {
  return { targetOf, isGtk: () => false, isWiki: () => false };
}

/** The same for text whose layout counts. */
export function verbatim(source: string): string {
  return inertText(fenced(visibleText(source), ""));
}

function converted(text: string, dialect: Dialect): string {
  MARK.lastIndex = 0;
  if (!MARK.test(text)) return text.trim();
  const writer = new Writer(text, dialect);
  do {
    const at = MARK.lastIndex - 1;
    const passed = writeMark(writer, at) ?? 0;
    MARK.lastIndex = Math.max(at + 1, passed, writer.from);
  } while (MARK.test(text));
  writer.put(text.length, text.length, "");
  while (writer.spans.length > 0) closeSpan(writer);
  const out = writer.out.trim();
  return out.includes(" \n") || out.includes("\n\n\n")
    ? out.replace(/(?<! ) +$/gm, "").replace(/\n{3,}/g, "\n\n")
    : out;
}

/** It may give the place up to which there is nothing more to do. */
function writeMark(writer: Writer, at: number): number | undefined {
  const { text, dialect } = writer;
  switch (text[at]) {
    case "_":
      return writeName(writer, at);
    case "@":
    case "\\":
      writeCommand(writer, at);
      break;
    case "#":
    case "%":
      writeMarkedName(writer, at, at + 1);
      break;
    case ":":
      writeMarkedName(writer, at - 1, at + 1);
      break;
    case "<":
      writeTag(writer, at, converted);
      break;
    case "&":
      writeEntity(writer, at);
      break;
    case "^":
      if (dialect.isWiki()) writeCaret(writer, at);
      break;
    case "[":
      if (text[at - 1] === "|" && at > writer.from && text.includes("]|", at)) writeListing(writer, at - 1);
      else writeBrackets(writer, at, converted);
      break;
    case "`":
      return writeTicks(writer, at, "`");
    case "~":
      return writeTicks(writer, at - 2, "~");
    case "/":
      return at + (writer.match(URL_REST, at)?.[0].length ?? 0);
    default:
      return writeName(writer, text[at] === "(" ? at - 1 : at);
  }
  return undefined;
}

/** `^`, `^(` and `)^`, but not the one in `2^31`. */
function writeCaret(writer: Writer, at: number): void {
  const { text } = writer;
  const closes = text[at - 1] === ")" && at > writer.from;
  if (closes ? isWordAt(text, at + 1) : isWordAt(text, at - 1)) return;
  writer.put(closes ? at - 1 : at, !closes && text[at + 1] === "(" ? at + 2 : at + 1, "");
}

/** gtk-doc's `|[ … ]|`. */
function writeListing(writer: Writer, start: number): void {
  const language = writer.match(LISTING_LANGUAGE, start + 2);
  const [stop, after] = writer.closing("]|", start + 2);
  const listing = writer.text.slice(start + 2 + (language?.[0].length ?? 0), stop);
  writer.putBlock(start, after, fenced(decoded(listing), language?.[1]?.toLowerCase()));
}

/** Markdown's own code. */
function writeTicks(writer: Writer, start: number, tick: string): number {
  const { text } = writer;
  let end = start;
  while (text[end] === tick) end++;
  const [stop, after] = writer.closing(text.slice(start, end), end);
  const inner = text.slice(end, stop);
  if (end - start > 2 && /^\w*\n/.test(inner)) {
    const [language = ""] = inner.split("\n", 1);
    writer.putBlock(start, after, fenced(inner.slice(language.length), language));
  } else if (tick === "`") {
    // As in `name', or a lone one, which would make code of all up to the next.
    const quoted = /^([^\s`']+)'(?!\w)/.exec(inner)?.[1];
    if (quoted && stop !== end + quoted.length + 1)
      writer.put(start, end + quoted.length + 1, writer.reference(quoted));
    else if (stop === after) writer.put(start, end, "\\`".repeat(end - start));
    else writer.put(start, after, writer.reference(inner));
  }
  return end;
}
