// The state of one text while its markup becomes Markdown. What no mark touches is copied in long pieces.

import { OWN_TAG } from "../text.js";

/** What a comment's marks mean. */
export interface Dialect {
  /** The target of a link to what stands for a C name, and behind ` | ` a text for it where it needs one. */
  targetOf(name: string): string | undefined;
  /** `@name` is a parameter, as in gtk-doc and kernel-doc, and no command. */
  isGtk(): boolean;
  /** Brackets are links, and carets tie sentences to tests. */
  isWiki(): boolean;
}

const ENTITIES = new Map(
  Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'", nbsp: " ", rarr: "->", larr: "<-", num: "#" }),
);
const ENTITY = /&(#?\w+);/g;
const REFERENCE = /^(?:(?:struct|enum|union) |[#%]|::)?(\w+)(?: ?(\([^()]*\))| ?\*+)?$/;
/** A name that cannot be an English word. */
export const LIKE_A_NAME = /_|[a-z][A-Z]|^[A-Z\d]+$/;

export class Writer {
  readonly text: string;
  readonly dialect: Dialect;
  out = "";
  /** Where the text starts that has not been written yet. */
  from = 0;
  /** The marker of each open list, and what the further lines of their items start with. */
  readonly lists: string[] = [];
  margin = "";
  /** Open emphasis, with its place in `out`. */
  readonly spans: { mark: string; at: number }[] = [];

  constructor(text: string, dialect: Dialect) {
    this.text = text;
    this.dialect = dialect;
  }

  /** Writes `replacement` in place of the text from `start` to `end`. */
  put(start: number, end: number, replacement: string): void {
    const kept = this.text.slice(this.from, start);
    this.out += (this.margin ? kept.replace(/\n[ \t]*/g, `\n${this.margin}`) : kept) + replacement;
    this.from = end;
  }

  /** The same on a new line, or with `gap` after a blank one. White space on both sides goes. */
  putLine(start: number, end: number, replacement: string, gap: "\n" | "\n\n", margin = this.margin): void {
    this.put(start, end, "");
    this.out = `${this.out.trimEnd()}${gap}${margin}${replacement}`;
    this.skipSpace();
  }

  putBlock(start: number, end: number, block: string): void {
    const lines = this.margin ? block.replaceAll("\n", `\n${this.margin}`) : block;
    this.putLine(start, end, `${lines}\n\n${this.margin}`, "\n\n");
  }

  skipSpace(): void {
    while (this.text.charCodeAt(this.from) <= 32) this.from++;
  }

  /** What a sticky pattern matches there. */
  match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.text);
  }

  /** Where `mark` next starts and ends. What is never closed goes on to the end. */
  closing(mark: string, from: number): [start: number, end: number] {
    const at = this.text.indexOf(mark, from);
    return at < 0 ? [this.text.length, this.text.length] : [at, at + mark.length];
  }

  link(name: string, label?: string): string | undefined {
    const target = this.dialect.targetOf(name);
    if (target === undefined) return undefined;
    const shown = label?.replace(/[{}|`<>]/g, "").replace(/\s+/g, " ");
    return `{${OWN_TAG}link ${shown ? `${target.split(" ", 1)[0]} | ${shown}` : target}}`;
  }

  /** For text that is marked as code: a link if it is a C name with one, such as `name()` or `name *`. */
  reference(text: string, isSurelyName = false): string {
    const found = REFERENCE.exec(text);
    const name = found?.[1];
    const args = found?.[2];
    const link = name && (isSurelyName || args || LIKE_A_NAME.test(name)) && this.link(name);
    if (!link) return code(text);
    return args && args !== "()" ? link + args : link;
  }
}

export function code(text: string): string {
  const line = text.includes("\n") ? text.replace(/\s*\n\s*/g, " ") : text;
  return line.includes("`") ? `\`\` ${line} \`\`` : line && `\`${line}\``;
}

export function fenced(text: string, language = "c"): string {
  const lines = dedented(text.replace(/ +$/gm, "").replace(/^\n+/, "").trimEnd());
  const fence = lines.includes("```") ? "~~~~" : "```";
  return `${fence}${language}\n${lines}\n${fence}`;
}

export function dedented(text: string): string {
  let least = text.length;
  for (const indent of text.match(/^ *(?=\S)/gm) ?? []) least = Math.min(least, indent.length);
  return least === 0 ? text : text.replace(/^ +/gm, (indent) => indent.slice(least));
}

/** Undefined for one that is better left to Markdown. */
export function characterOf(entity: string): string | undefined {
  const number = entity.startsWith("#") ? Number(entity.slice(1).replace(/^x/i, "0x")) : 0;
  return number >= 32 && number < 127 ? String.fromCharCode(number) : ENTITIES.get(entity);
}

/** For code, where Markdown shows entities as they are. */
export function decoded(text: string): string {
  return text.includes("&") ? text.replace(ENTITY, (all, name: string) => characterOf(name) ?? all) : text;
}
