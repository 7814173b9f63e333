// C names in running text, bare or marked. Each becomes a link if it has one, and otherwise code.

import { isWordAt } from "../../read/comments/excerpt.js";
import { type Convert, withoutTags } from "./html.js";
import { code, LIKE_A_NAME, type Writer } from "./writer.js";

/** What belongs to a name in code: members, a wildcard, and simple arguments. */
const TAIL =
  /(?:(?:\.|->|::?(?=[a-z]))[A-Za-z_]\w*(?:-[a-z]+)*)*(?:(?<=_)\*\w*)?(?: ?\((?:<!-- -->)?\)|\([\w, *&]+\))?/y;
const EMPTY_CALL = /^ ?\((?:<!-- -->)?\)$/;
const BRACKETS =
  /\[(\[?)([^[\]]{1,200})\]\]?(?:\((https?:[^\s()]+|[^\s()[\]]*[#/.][^\s()[\]]*)\)|\[([a-z]\w*-[\w-]+)\])?/y;

/** Around `at`, where a word has an underscore, a capital inside it or a parenthesis behind it. Gives its end. */
export function writeName(writer: Writer, at: number): number {
  const { text, from } = writer;
  let start = at;
  let end = at;
  while (start > from && isWordAt(text, start - 1)) start--;
  while (isWordAt(text, end)) end++;
  const word = text.slice(start, end);
  const next = text.charCodeAt(end);
  const hasTail = next === 32 ? text.charCodeAt(end + 1) === 40 : next > 39 && next < 59 && next !== 44;
  const tail = hasTail ? (writer.match(TAIL, end)?.[0] ?? "") : "";
  const isCall = tail !== "" && EMPTY_CALL.test(tail);

  let first = start;
  // The rest of `options.max_size`, `p->next_in` and `*out_size`.
  for (let step = joinBefore(text, first); step > 0 && first - step > from; step = joinBefore(text, first)) {
    first -= step;
    while (first > from && isWordAt(text, first - 1)) first--;
  }
  while (first > from && text[first - 1] === "*" && text[end + tail.length] !== "*" && !isWordAt(text, first - 2))
    first--;
  const before = text[first - 1];
  if (before === "@" || before === "\\" || before === "$") return end;

  const link = first === start && (tail === "" || isCall || tail.startsWith("(")) && writer.link(word);
  if (link) writer.put(start, isCall ? end + tail.length : end, link);
  else if (isCall || isCode(word))
    writer.put(first, end + tail.length, code(text.slice(first, end) + (isCall ? "()" : tail)));
  return end;
}

function joinBefore(text: string, at: number): number {
  const length = text[at - 1] === "." ? 1 : text[at - 1] === ">" && text[at - 2] === "-" ? 2 : 0;
  return length > 0 && isWordAt(text, at - length - 1) ? length : 0;
}

/** Not a product's name such as "macOS" or "OpenSSL", and not Markdown's `_stress_`. */
function isCode(word: string): boolean {
  if (!word.includes("_")) return /^[a-z]+[A-Z][a-z]/.test(word);
  return word.startsWith("_") ? !/^_[A-Za-z]+_$|^_+$/.test(word) : true;
}

/** `#Type`, `%CONSTANT` and `::name`, of which the mark runs from `start` to `at`. */
export function writeMarkedName(writer: Writer, start: number, at: number): void {
  const { text } = writer;
  let end = at;
  while (isWordAt(text, end)) end++;
  const word = text.slice(at, end);
  if (start < writer.from || isWordAt(text, start - 1) || !/^[A-Za-z_]\w/.test(word)) return;
  const tail = writer.match(TAIL, end)?.[0] ?? "";
  const link = tail === "" || EMPTY_CALL.test(tail) ? writer.link(word) : undefined;
  const singular = link || tail || !word.endsWith("s") ? undefined : writer.link(word.slice(0, -1));
  // `%lu` is a format, and `#include` a directive.
  const isName = LIKE_A_NAME.test(word) || text[start] === ":" || (word.length > 3 && writer.dialect.isGtk());
  const isDirective = /^(?:define|include|ifn?def|endif|pragma|undef)$/.test(word);
  if (link || singular) writer.put(start, end + tail.length, link ?? `${singular}s`);
  else if (isDirective) writer.put(start, end, code(text.slice(start, end)));
  else if (isName) writer.put(start, end + tail.length, code(word + tail.replace("<!-- -->", "")));
}

/** At a `[`: `[name()]`, `[name | text]`, `[a topic]`, `[[an anchor]]` or a Markdown link. */
export function writeBrackets(writer: Writer, start: number, convert: Convert): void {
  const found = writer.match(BRACKETS, start);
  const text = found && !isWordAt(writer.text, start - 1) ? unbracketed(writer, found, convert) : undefined;
  if (!found || text === undefined) return;
  writer.put(start, start + found[0].length, text);
  if (text === "") writer.skipSpace();
}

/** Undefined where the brackets are text. */
function unbracketed(writer: Writer, found: RegExpExecArray, convert: Convert): string | undefined {
  const inner = found[2] as string;
  const address = found[3] ?? found[4];
  if (address?.startsWith("http")) return found[0];
  // Any other address is of a page of the library's manual.
  if (address !== undefined) return writer.link(inner.replace("()", "")) ?? convert(inner, writer.dialect);
  const scoped = inner.includes("@") ? /^[a-z]+@([\w.:]+)$/.exec(inner)?.[1] : undefined;
  if (scoped) return writer.reference(scoped);
  if (!writer.dialect.isWiki()) return undefined;
  if (found[1]) return "";
  const bar = inner.indexOf("|");
  if (bar >= 0) {
    const label = inner.slice(bar + 1).trim();
    return (
      writer.link(inner.slice(0, bar).trim().replace("()", ""), withoutTags(label)) ?? convert(label, writer.dialect)
    );
  }
  const link = writer.link(inner.endsWith("()") ? inner.slice(0, -2) : inner);
  if (link) return link;
  if (inner.endsWith(")") || inner.endsWith("*")) return writer.reference(inner, true);
  return /^[A-Za-z][^,]*$/.test(inner) ? convert(inner, writer.dialect) : undefined;
}
