// The tags of HTML and DocBook.

import { characterOf, code, type Dialect, decoded, fenced, type Writer } from "./writer.js";

type Kind = "bold" | "italic" | "code" | "listing" | "list" | "item" | "paragraph" | "heading" | "other";

const KINDS = new Map<string, Kind>();
for (const [kind, tags] of Object.entries({
  bold: "b strong",
  italic: "i em u emphasis firstterm cite dfn replaceable",
  code: "code tt kbd samp var literal function type constant parameter filename varname structname structfield envar command option classname symbol userinput",
  listing: "pre programlisting screen codeblock literallayout",
  list: "ul ol dl itemizedlist orderedlist variablelist simplelist",
  item: "li dt listitem member varlistentry",
  paragraph: "p para simpara div blockquote center hr note warning tip example informalexample refsect2 refsect3",
  heading: "h1 h2 h3 h4 h5 h6 title",
  other:
    "a ulink link xref br dd term table informaltable span font small big sub sup img picture source figure anchor quote acronym application",
}))
  for (const tag of tags.split(" ")) KINDS.set(tag, kind as Kind);

const TAG = /<(\/?)([a-zA-Z][a-zA-Z\d]*)((?:\s+[\w:-]+\s*=[^<>]*)?)\s*\/?>/y;
const IN_ANGLES = /<[A-Za-z/!?][^<>\n]{0,60}>/y;
const ANY_TAG = /<!--.*?-->|<!\[CDATA\[|\]\]>|<\/?([a-z]+)(?: [^<>]*)?>/g;
const ENTITY = /&(#?\w+);/y;
const ADDRESS = /(?:href|url)\s*=\s*["']?(https?:[^\s"'<>()]+)/;

export type Convert = (text: string, dialect: Dialect) => string;

/** At a `<`. */
export function writeTag(writer: Writer, start: number, convert: Convert): void {
  const found = writer.match(TAG, start);
  const tag = found?.[2]?.toLowerCase() ?? "";
  const kind = KINDS.get(tag);
  const closes = found?.[1] === "/";
  const end = start + (found?.[0].length ?? 0);
  // With no end, `<type>` and `<filename>` are placeholders.
  const needsEnd = !closes && (kind === "code" || kind === "heading" || tag === "link" || tag === "member");
  if (!kind || (needsEnd && !writer.text.includes(`</${found?.[2]}>`, end))) {
    writeUnknown(writer, start);
    return;
  }

  const inner = (): [text: string, end: number] => {
    const [stop, after] = writer.closing(`</${found?.[2]}>`, end);
    return [writer.text.slice(end, stop), after];
  };
  if (kind === "bold" || kind === "italic") writeEmphasis(writer, start, end, kind === "bold" ? "**" : "*", closes);
  else if (kind === "list") writeList(writer, start, end, closes ? undefined : /^o/.test(tag) ? "1. " : "- ");
  else if (kind === "paragraph" && writer.lists.length === 0) writer.putLine(start, end, "", "\n\n");
  else if (closes) writer.put(start, end, "");
  else if (tag === "dd" || (tag === "listitem" && writer.text.includes("<term>"))) {
    writer.put(start, end, "");
    writer.out = `${writer.out.trimEnd().replace(/:$/, "")}: `;
    writer.skipSpace();
  } else if (kind === "item") {
    const marker = writer.lists.at(-1) ?? "- ";
    writer.putLine(start, end, marker, "\n", writer.margin.slice(marker.length));
  } else if (tag === "br") writer.putLine(start, end, "", writer.lists.length > 0 ? "\n" : "\n\n");
  else if (kind === "code") {
    const [text, after] = inner();
    const plain = withoutTags(text).trim();
    if (/^\s*\n.*\n.*\S/s.test(text)) writer.putBlock(start, after, fenced(withoutTags(text)));
    else writer.put(start, after, tag === "parameter" ? code(plain) : writer.reference(plain));
  } else if (kind === "listing") {
    const [text, after] = inner();
    writer.putBlock(start, after, fenced(withoutTags(text), tag === "programlisting" ? "c" : ""));
  } else if (kind === "heading") {
    const [text, after] = inner();
    writer.putBlock(start, after, `**${convert(text, writer.dialect)}**`);
  } else if (tag.endsWith("table")) {
    const [text, after] = inner();
    writer.putBlock(
      start,
      after,
      table(text, (cell) => convert(cell, writer.dialect)),
    );
  } else {
    const address = ADDRESS.exec(found?.[3] ?? "")?.[1];
    const [text, after] = address ? inner() : ["", end];
    writer.put(start, after, address ? `[${withoutTags(text).trim() || address}](${address})` : "");
  }
  if (kind === "paragraph" && !closes && writer.lists.length > 0) writer.skipSpace();
}

/** Markdown would hide it, as it does `<stdio.h>`. */
function writeUnknown(writer: Writer, start: number): void {
  const text = writer.match(IN_ANGLES, start)?.[0];
  if (writer.text.startsWith("<!--", start)) writer.put(start, writer.closing("-->", start)[1], "");
  else if (text) writer.put(start, start + text.length, /^<https?:\S+>$/.test(text) ? text : code(text));
}

/** Markdown's marks must touch the text between them. */
function writeEmphasis(writer: Writer, start: number, end: number, mark: string, closes: boolean): void {
  writer.put(start, end, "");
  if (!closes) writer.spans.push({ mark, at: writer.out.length });
  else if (writer.spans.at(-1)?.mark === mark) closeSpan(writer);
}

export function closeSpan(writer: Writer): void {
  const { mark = "", at = 0 } = writer.spans.pop() ?? {};
  const inner = writer.out.slice(at);
  const text = inner.trim();
  if (text !== "" && !text.includes("\n\n"))
    writer.out = writer.out.slice(0, at) + inner.replace(text, () => mark + text + mark);
}

function writeList(writer: Writer, start: number, end: number, marker: string | undefined): void {
  const { lists } = writer;
  writer.put(start, end, "");
  if (marker) lists.push(marker);
  else lists.pop();
  writer.margin = " ".repeat(lists.join("").length);
  if (lists.length === 0) writer.putLine(end, end, "", "\n\n");
  else writer.skipSpace();
}

/** One with no heading row is a list, since Markdown has no such table. */
function table(html: string, convert: (cell: string) => string): string {
  const cellsOf = (row: string): string[] =>
    row
      .split(/<(?:t[dh]|entry)\b[^>]*>/i)
      .slice(1)
      .map((cell) =>
        convert(cell.replace(/<\/?(?:t[dhr]|entry|row|t(?:head|body|group))>/gi, "")).replace(/\s+/g, " "),
      );
  const rows = html
    .split(/<(?:tr|row)\b[^>]*>/i)
    .map(cellsOf)
    .filter((cells) => cells.some(Boolean));
  if (!/<th/i.test(html)) return rows.map((cells) => `- ${cells.filter(Boolean).join(" ")}`).join("\n");
  const width = rows.reduce((most, cells) => Math.max(most, cells.length), 0);
  const inCell = (text = ""): string => text.replace(/(?<=\{.link \S+) \|/g, "").replaceAll("|", "\\|");
  const lines = rows.map((cells) => `| ${Array.from({ length: width }, (_, at) => inCell(cells[at])).join(" | ")} |`);
  return lines.toSpliced(1, 0, `|${"---|".repeat(width)}`).join("\n");
}

export function withoutTags(text: string): string {
  const isMarkup = (tag: string | undefined): boolean => tag === undefined || KINDS.has(tag);
  return decoded(text.includes("<") ? text.replace(ANY_TAG, (all, tag) => (isMarkup(tag) ? "" : all)) : text);
}

/** At an `&`. */
export function writeEntity(writer: Writer, start: number): void {
  const found = writer.match(ENTITY, start);
  const character = found && characterOf(found[1] as string);
  if (character) writer.put(start, start + found[0].length, character.replace(/[<[\]*_`\\]/, "\\$&"));
}
