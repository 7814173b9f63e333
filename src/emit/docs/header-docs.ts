// The header's comments as Markdown, for one index.ts. Each piece is converted once, when it is first asked for.

import { basename, isAbsolute } from "node:path";
import type { CFunction } from "../../c/model.js";
import type { Place } from "../../diagnostics.js";
import { memoize } from "../../memoize.js";
import { isInside, relativeSpecifier } from "../../paths.js";
import { type Excerpt, openingOf, SharedComment } from "../../read/comments/excerpt.js";
import { type Block, type Outline, outlineOf, textAbout } from "../../read/comments/outline.js";
import { type Passage, passagesOf, splitPassages } from "../../read/comments/passages.js";
import { inertText, visibleText } from "../text.js";
import { labelText } from "./commands.js";
import { markdown, plainDialect, verbatim } from "./markdown.js";
import { code, type Dialect, dedented } from "./writer.js";

/** Absolute. They decide which headers can be linked to, and never reach the output. */
export interface Folders {
  cwd: string;
  out: string;
}

export interface Summary {
  text: string;
  /** The header has more. */
  isPartial: boolean;
}

const WIKI = /\[\w+\(\)\]|(?:^|\s)\^\(?[A-Z][a-z ]/;
const GTK = /(?:^|\n)@\w+:|^\w+:\n/;
const MAY_HAVE_PARTS = /[@\\:<>[^]|\n\s|^(?:struct|enum|union|NAME)/;
const HAS_ITEMS = /^\s*(?:[-*+<]|\d+[.)] )/m;
/** gtk-doc's `(transfer full) (nullable):`, and a direction. */
const ANNOTATIONS = /^(?:(?:\([a-z][^()]*\):?\s*)*\([a-z][^()]*\):\s*|(?:IN|OUT|IN\/OUT): )/;
/** The name that a comment opens with, and the headings of a manual page. */
const OPENING = /^(?:(?:NAME|Name):?\s+)?(?:(?:struct|enum|union|typedef) )?(\w+)(?:\(\))?(?: *[-:](?:\s+|$)|$)/;
const DESCRIPTION = /^(?:DESCRIPTION\b:?|Desc(?:ription)?:)\s*/;
/** gtk-doc's marks between fields. */
const VISIBILITY = /^<? *(?:private|public|protected) *>$/;

export class CommentText implements Dialect {
  readonly outline: Outline;
  readonly targetOf: Dialect["targetOf"];
  readonly #source: string;
  readonly #passages: Passage[];
  #isWiki: boolean | undefined;
  #isGtk: boolean | undefined;
  #converted: Map<string, string> | undefined;

  constructor(source: string, passages: Passage[], targetOf: Dialect["targetOf"]) {
    this.#source = source;
    this.#passages = passages;
    this.outline = outlineOf(passages);
    this.targetOf = targetOf;
  }

  isWiki(): boolean {
    this.#isWiki ??= this.outline.title !== undefined || WIKI.test(this.#source);
    return this.#isWiki;
  }

  isGtk(): boolean {
    this.#isGtk ??= GTK.test(this.#source);
    return this.#isGtk;
  }

  /** What it says of a parameter, a field or an enumerator. */
  about(name: string): string | undefined {
    return this.#once(name, this.#described);
  }

  get returns(): string | undefined {
    return this.#once("", this.#described);
  }

  /** For a text that stands beside a parameter, or under a heading. */
  piece(text: string | undefined): string | undefined {
    return text && markdown(text.charCodeAt(0) < 80 ? text.replace(ANNOTATIONS, "") : text, this);
  }

  #described(name: string): string | undefined {
    return this.piece(name ? textAbout(name, this.#passages) : this.outline.returns);
  }

  #once(key: string, convert: (key: string) => string | undefined): string {
    this.#converted ??= new Map();
    let result = this.#converted.get(key);
    if (result === undefined) {
      result = convert.call(this, key) ?? "";
      this.#converted.set(key, result);
    }
    return result;
  }

  summary({ title, blocks, isPartial }: Excerpt, name: string, isShared = false): Summary {
    let text = title ? markdown(title, this) : "";
    for (let at = 0; at < blocks.length; at++) {
      const block = blocks[at] as Block;
      const source = at < 2 ? withoutHeading(block.text, name) : block.text;
      const paragraph = this.#paragraph(source, block, isShared);
      if (paragraph) text = text ? `${text}\n\n${paragraph}` : paragraph;
    }
    return { text, isPartial };
  }

  #paragraph(source: string, { kind, label }: Block, isShared: boolean): string {
    if (kind === "verbatim") return verbatim(source);
    const text = kind === "prose" ? withoutIndents(source) : source;
    if (!label) return isShared ? this.#once(text, this.piece) : markdown(text, this);
    // These list names, which may look like words.
    const isList = (label === "see" || label === "sa") && /^\w+(?:,\s*\w+)*$/.test(text);
    return (
      labelText(label) +
      markdown(isList ? text.replace(/\w+/g, (word) => (this.targetOf(word) ? `#${word}` : word)) : text, this)
    );
  }
}

/** Only in a list do they mean something. */
function withoutIndents(text: string): string {
  if (!text.includes("\n ")) return text;
  return HAS_ITEMS.test(text) ? dedented(text) : text.replace(/\n +/g, "\n");
}

function withoutHeading(text: string, name: string): string {
  const opening = text.lastIndexOf(name, 12) < 0 ? null : OPENING.exec(text);
  if (opening?.[1] === name) return text.slice(opening[0].length).replace(/^(?:\([a-z][^()]*\):? *)+$/m, "");
  if (text.startsWith("D")) return text.replace(DESCRIPTION, "");
  return text.endsWith(">") && VISIBILITY.test(text) ? "" : text;
}

export class HeaderDocs {
  readonly targetOf: Dialect["targetOf"];
  readonly #functions: CFunction[];
  readonly #folders: Folders | undefined;
  readonly #comments = new Map<Passage[], CommentText>();
  readonly #summaries = new Map<CFunction | string, Summary>();
  readonly #plain: Dialect;
  #shared: Map<string, SharedComment> | undefined;

  constructor(functions: CFunction[], targetOf: Dialect["targetOf"], folders: Folders | undefined) {
    this.#functions = functions;
    this.targetOf = targetOf;
    this.#folders = folders;
    this.#plain = plainDialect(targetOf);
  }

  comment(source: string, passages = splitPassages(source)): CommentText {
    let comment = this.#comments.get(passages);
    if (!comment) {
      comment = new CommentText(source, passages, this.targetOf);
      this.#comments.set(passages, comment);
    }
    return comment;
  }

  /** Undefined where no comment speaks of it. */
  commentOn(fn: CFunction): CommentText | undefined {
    const source = sourceOf(fn);
    const passages = source === undefined ? undefined : passagesOf(fn);
    return passages?.length ? this.comment(source as string, passages) : undefined;
  }

  ofFunction(fn: CFunction, comment: CommentText): Summary {
    let summary = this.#summaries.get(fn);
    if (summary) return summary;
    const { name, type } = fn.doc === undefined && fn.call?.callee.doc ? fn.call.callee : fn;
    const shared = this.#sharedComments().get(sourceOf(fn) as string);
    summary = comment.summary(
      shared?.about(name, type.params.length) ?? openingOf(comment.outline),
      name,
      shared !== undefined,
    );
    this.#summaries.set(fn, summary);
    return summary;
  }

  /** Most comments on fields and enumerators are a few words, which need no taking apart. Undefined for any other. */
  simple(source: string, name: string): string | undefined {
    if (source.length > 400 || MAY_HAVE_PARTS.test(source) || source.startsWith(name)) return undefined;
    return markdown(source, this.#plain);
  }

  /** Of anything but a function. With `isWhole` nothing is left out. */
  ofDeclaration(source: string, name: string, isWhole: boolean): Summary {
    let summary = this.#summaries.get(source);
    if (summary) return summary;
    const comment = this.comment(source);
    const { title, blocks } = comment.outline;
    summary = comment.summary(isWhole ? { title, blocks, isPartial: false } : openingOf(comment.outline), name);
    this.#summaries.set(source, summary);
    return summary;
  }

  /** By their text, the comments that speak of functions that have none of their own. */
  #sharedComments(): Map<string, SharedComment> {
    if (this.#shared) return this.#shared;
    const shared = new Map<string, SharedComment>();
    for (const fn of this.#functions) {
      if (fn.groupDoc === undefined || sourceOf(fn) !== fn.groupDoc || shared.has(fn.groupDoc)) continue;
      const comment = this.commentOn(fn);
      if (comment) shared.set(fn.groupDoc, new SharedComment(comment.outline));
    }
    if (shared.size > 0) for (const fn of this.#functions) shared.get(fn.doc ?? fn.groupDoc ?? "")?.names.push(fn.name);
    this.#shared = shared;
    return shared;
  }

  /** A link for a header of the project. An installed one lies elsewhere on each machine, so it is only named. */
  place({ file, line }: Place): string {
    const { name, address } = this.#fileOf(file);
    return address ? `[\`${name}:${line}\`](${address}#L${line})` : code(`${name}:${line}`);
  }

  readonly #fileOf = memoize((file: string) => {
    const name = inertText(visibleText(basename(file)).replace(/[`\n]/g, " "));
    const { cwd = "", out = "" } = this.#folders ?? {};
    const isNear = basename(cwd) !== "" && isAbsolute(file) && isInside(file, cwd) && isInside(out, cwd);
    const escaped = (character: string): string => Buffer.from(character).toString("hex").replace(/../g, "%$&");
    return { name, address: isNear && relativeSpecifier(out, file).replace(/[^\w./-]+/g, escaped) };
  });
}

function sourceOf({ doc, call, groupDoc }: CFunction): string | undefined {
  return doc ?? call?.callee.doc ?? groupDoc;
}
