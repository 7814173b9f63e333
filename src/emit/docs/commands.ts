// Doxygen's commands, and gtk-doc's `@name`.

import { isWordAt } from "../../read/comments/excerpt.js";
import { code, fenced, type Writer } from "./writer.js";

const COMMAND = /[@\\](f[$[]|\w+|[{}])/y;
const ARGUMENT = /\s+((?:\([^\s()]*\)|[^\s(),;])*(?:\([^\s()]*\)|[^\s(),;.:!?]))(?: "([^"\n]+)")?/y;
const LANGUAGE = /\{\.?(\w*)\}/y;
const REST_OF_LINE = /.*/y;
const SILENT = new Set(
  "brief short details par parblock endparblock endlink endcond endif noop hideinitializer showinitializer { }".split(
    " ",
  ),
);
const SILENT_LINE = new Set(
  "anchor cond if ingroup addtogroup defgroup weakgroup memberof relates class var union headerfile image".split(" "),
);
const LABELS = new Map(
  Object.entries({ sa: "See", copydoc: "See", copybrief: "See", returns: "Returns", return: "Returns" }),
);
const LABELLED =
  /^(?:see|note|warning|attention|remarks?|since|pre|post|todo|bug|authors?|version|date|invariant|example)$/;

/** What stands before a note or the like. */
export function labelText(command: string): string {
  return `**${LABELS.get(command) ?? command.charAt(0).toUpperCase() + command.slice(1)}:** `;
}

/** At an `@` or a backslash. What is no command stays as it is. */
export function writeCommand(writer: Writer, start: number): void {
  const { text } = writer;
  const name = writer.match(COMMAND, start)?.[1];
  // Markdown has the same escapes.
  if (!name && text[start] === "\\") writer.put(start, start + 2, text.slice(start, start + 2));
  if (!name || isWordAt(text, start - 1)) return;
  const end = start + 1 + name.length;
  if (text[start] === "@" && writer.dialect.isGtk()) {
    // Capitals alone are neither a parameter nor an enumerator.
    if (!/^[A-Z]{2,}$/.test(name)) writer.put(start, end, (/^[A-Z]/.test(name) && writer.link(name)) || code(name));
  } else if (name === "code" || name === "verbatim") {
    const language = writer.match(LANGUAGE, end);
    const [stop, after] = writer.closing(`end${name}`, end);
    const listing = text.slice(end + (language?.[0].length ?? 0), stop).replace(/[@\\]$/, "");
    writer.putBlock(start, after, fenced(listing, language?.[1] ?? (name === "code" ? "c" : "")));
  } else if (name === "f$" || name === "f[") {
    const [stop, after] = writer.closing(`${text[start]}f${name === "f$" ? "$" : "]"}`, end);
    writer.put(start, after, code(text.slice(end, stop).trim()));
  } else if (name === "link") writeLink(writer, start, end);
  else if (name === "li" || name === "arg") writer.putLine(start, end, "- ", "\n");
  else if (name === "n" && text.charCodeAt(start - 1) <= 32 && !(text.charCodeAt(end) > 32))
    writer.putLine(start, end, "", "\n\n");
  else if (SILENT.has(name)) {
    writer.put(start, end, "");
    writer.skipSpace();
  } else if (SILENT_LINE.has(name) || /^(sub)*section$/.test(name)) {
    const rest = writer.match(REST_OF_LINE, end)?.[0] ?? "";
    const title = SILENT_LINE.has(name) ? "" : rest.replace(/^\s*\S*\s*/, "");
    writer.putLine(start, end + rest.length, title && `**${title}**\n\n`, "\n\n");
  } else if (LABELS.has(name) || LABELLED.test(name) || isOwnHeading(text, start, end))
    writer.putLine(start, end, labelText(name), "\n\n");
  else writeStyled(writer, start, end, name);
}

/** A library's own command, such as `\default`, which opens a line. */
function isOwnHeading(text: string, start: number, end: number): boolean {
  const opensLine = start === 0 || text[start - 1] === "\n";
  return opensLine && !(text.charCodeAt(end) > 32) && /^\\[a-z]{4,}$/.test(text.slice(start, end));
}

/** Those that take the next word. */
function writeStyled(writer: Writer, start: number, end: number, name: string): void {
  const [all, word, label] = (/^(?:[abcep]|em|ref)$/.test(name) && writer.match(ARGUMENT, end)) || [];
  if (!all || !word) return;
  if (name === "ref") {
    const link = label ? (writer.link(word.replace("()", ""), label) ?? label) : writer.reference(word, true);
    writer.put(start, end + all.length, link);
    return;
  }
  const mark = name === "b" ? "**" : "*";
  const styled = name === "c" ? writer.reference(word) : name === "a" || name === "p" ? code(word) : mark + word + mark;
  writer.put(start, end + all.indexOf(word) + word.length, styled);
}

/** `{@link name text}`, or `\link name text \endlink`. */
function writeLink(writer: Writer, start: number, end: number): void {
  const isBraced = writer.text[start - 1] === "{" && start > writer.from;
  const [stop, after] = writer.closing(isBraced ? "}" : `${writer.text[start]}endlink`, end);
  if (stop === after) return;
  const [name = "", ...words] = writer.text
    .slice(end, stop)
    .trim()
    .split(/[\s|]+/);
  const label = words.join(" ");
  const link = label ? (writer.link(name.replace(/^#|^::|\(\)$/g, ""), label) ?? label) : writer.reference(name, true);
  writer.put(isBraced ? start - 1 : start, after, link);
}
