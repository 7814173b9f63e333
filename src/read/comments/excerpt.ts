// The part of a comment that fits a tooltip. Of one that covers many functions, that is what it says of one of them.

import * as lex from "../lexicon/index.js";
import type { Block, Outline } from "./outline.js";

export interface Excerpt {
  title: string | undefined;
  blocks: Block[];
  /** The comment has more. */
  isPartial: boolean;
}

interface Sentence {
  text: string;
  /** The functions that it names, or else those of the sentence before. With none it is about all. */
  subjects: string[];
  /** The one among them that it is chiefly about. */
  topic: string | undefined;
}

// In characters of the header.
const MOST_OF_OWN = 1000;
const MOST_ABOUT_ONE = 650;
const MOST_ABOUT_ALL = 600;
const MOST_IN_ALL = 900;

const SENTENCE_END = /[.!?](?<!\b(?:e\.g|i\.e|etc|vs)\.|(?:^|\n) *\d+\.)[)^]*\s+(?![a-z]+\b[^_(])/g;
const OF_ARGUMENT = /^\W*The (second|third) (?:argument|parameter) is /;
const ABOUT_ALL = /^\W*(?:These|All|Both|Each)\b/;
const HEADING = /^(?:\[\[.*\]\])?[^\w<]*<(b|h\d)>[^.<]*<\/\1>\W*$/;
const ROW = /<(?:tr|dt)\b[^>]*>/;
const CELL = /<(?:td|dd)\b[^>]*>/;
const NOTHING: never[] = [];

/** Whole blocks from its start, as many as fit. */
export function openingOf({ title, blocks }: Outline): Excerpt {
  let count = 0;
  let length = 0;
  for (; count < blocks.length; count++) {
    length += (blocks[count] as Block).text.length;
    if (length > MOST_OF_OWN && count > 0) break;
  }
  if (count === blocks.length) return { title, blocks, isPartial: false };
  while (count > 1 && leadsOn((blocks[count - 1] as Block).text)) count--;
  return { title, blocks: blocks.slice(0, count), isPartial: true };
}

function leadsOn(text: string): boolean {
  return text.endsWith(":") || (text.endsWith(">") && HEADING.test(text));
}

/** A comment above several functions. It is taken apart only as far as one of them needs. */
export class SharedComment {
  readonly names: string[] = [];
  readonly #outline: Outline;
  readonly #sentences: (Sentence[] | undefined)[] = [];
  #whole: string | undefined;
  #arguments: { sentence: Sentence; index: number }[] | undefined;

  constructor(outline: Outline) {
    this.#outline = outline;
  }

  /** `arity` counts the function's parameters. */
  about(name: string, arity: number): Excerpt {
    const { title, blocks } = this.#outline;
    const naming: Sentence[] = [];
    let summary: string | undefined;
    for (const at of this.#blocksNaming(name)) {
      const { text, kind } = blocks[at] as Block;
      if (kind === "structure") summary ??= entryFor(name, text);
      else for (const sentence of this.#sentencesOf(at)) if (sentence.subjects.includes(name)) naming.push(sentence);
      const below = text.endsWith(":") && blocks[at + 1]?.kind !== "prose" && blocks[at + 1];
      if (below) naming.push(...this.#sentencesOf(at + 1).filter(({ subjects }) => subjects.includes(name)));
    }
    const own = new Set<Sentence>();
    let room = MOST_ABOUT_ONE;
    const best = naming.filter(({ topic }) => topic === name);
    for (const sentence of [...this.#ofArguments(arity), ...best, ...naming]) {
      if (own.has(sentence)) continue;
      room -= sentence.text.length;
      if (room < 0 && own.size > 0) break;
      own.add(sentence);
    }

    room = Math.min(MOST_ABOUT_ALL, MOST_IN_ALL - MOST_ABOUT_ONE + Math.max(room, 0));
    const chosen: Block[] = [];
    let lead: Block | undefined;
    let announcing: Block | undefined;
    let left = own.size;
    for (let at = 0; at < blocks.length && (room > 0 || left > 0 || announcing); at++) {
      const sentences = room > 0 ? this.#sentencesOf(at) : (this.#sentences[at] ?? NOTHING);
      let text = "";
      let opensWithIt = false;
      for (let index = 0; index < sentences.length; index++) {
        const sentence = sentences[index] as Sentence;
        const isOwn = own.has(sentence);
        if (!isOwn && sentence.subjects.length === 0) room -= sentence.text.length;
        if (!isOwn && (room < 0 || sentence.subjects.length > 0)) continue;
        if (text === "") opensWithIt = sentence.topic === name && opensWith(sentence.text, name);
        if (isOwn) left--;
        text += sentence.text;
      }
      // What announces a list goes with the list.
      if (text === "" && announcing) announcing.text = withoutLastSentence(announcing.text);
      announcing = undefined;
      if (text === "") continue;
      const { label, kind } = blocks[at] as Block;
      const block = { text: text.trimEnd(), label, kind };
      if (opensWithIt && !lead && !(block.text.endsWith(":") && own.has(this.#sentences[at + 1]?.[0] as Sentence)))
        lead = block;
      else chosen.push(block);
      if (block.text.endsWith(":")) announcing = block;
    }
    const all = (lead ? [lead, ...chosen] : chosen).filter(({ text }) => text !== "");
    return { title: summary ?? title, blocks: all, isPartial: true };
  }

  /** One search of the whole text costs less than one of each block. */
  #blocksNaming(name: string): number[] {
    const { blocks } = this.#outline;
    this.#whole ??= blocks.map(({ text }) => text).join("\n");
    const found: number[] = [];
    let block = 0;
    let end = 0;
    for (let at = indexOfWord(this.#whole, name); at >= 0; at = indexOfWord(this.#whole, name, end)) {
      while (end <= at) end += (blocks[block++] as Block).text.length + 1;
      found.push(block - 1);
    }
    return found;
  }

  /** "The second argument is …" and the sentence after it, where they are about all. */
  #ofArguments(arity: number): Sentence[] {
    this.#arguments ??= this.#outline.blocks.flatMap(({ text, kind }, at) => {
      const ordinal = kind === "prose" ? OF_ARGUMENT.exec(text)?.[1] : undefined;
      const opening = ordinal ? this.#sentencesOf(at).slice(0, 2) : [];
      const index = (lex.ORDINAL.words as string[]).indexOf(ordinal ?? "");
      return opening.filter(({ subjects }) => subjects.length === 0).map((sentence) => ({ sentence, index }));
    });
    return this.#arguments.filter(({ index }) => index < arity).map(({ sentence }) => sentence);
  }

  #sentencesOf(at: number): Sentence[] {
    this.#sentences[at] ??= this.#read(at);
    return this.#sentences[at];
  }

  #read(at: number): Sentence[] {
    const { blocks } = this.#outline;
    const { text, kind } = blocks[at] as Block;
    if (text.includes("<") && HEADING.test(text)) return [];
    const named = this.#namedIn(text, this.names);
    if (kind !== "prose") {
      const isIndex = named.some((name) => entryFor(name, text) !== undefined);
      const above = blocks[at - 1]?.text.endsWith(":") ? this.#sentencesOf(at - 1).at(-1) : undefined;
      // One that names some of the functions makes no sense without the sentence that announces it.
      return isIndex ? [] : [{ text, subjects: above?.subjects ?? named, topic: above?.topic }];
    }
    let subjects: string[] = NOTHING;
    let topic: string | undefined;
    return splitSentences(text).map((sentence) => {
      const own = this.#namedIn(sentence, named);
      if (own.length > 0) {
        subjects = own;
        topic =
          own.length === 1 ? own[0] : own.length === 2 ? own.find((name) => opensWith(sentence, name)) : undefined;
      } else if (subjects.length > 0 && (sentence.includes("*(") || ABOUT_ALL.test(sentence))) {
        subjects = NOTHING;
        topic = undefined;
      }
      return { text: sentence, subjects, topic };
    });
  }

  #namedIn(text: string, among: string[]): string[] {
    return among.length === 0 ? among : among.filter((name) => indexOfWord(text, name) >= 0);
  }
}

/** Each with the space behind it. */
function splitSentences(text: string): string[] {
  const sentences: string[] = [];
  let start = 0;
  SENTENCE_END.lastIndex = 0;
  while (SENTENCE_END.test(text)) {
    sentences.push(text.slice(start, SENTENCE_END.lastIndex));
    start = SENTENCE_END.lastIndex;
  }
  if (start < text.length) sentences.push(text.slice(start));
  return sentences;
}

function withoutLastSentence(text: string): string {
  return splitSentences(text).slice(0, -1).join("").trimEnd();
}

/** As in "The name() routine". */
function opensWith(text: string, name: string): boolean {
  const at = indexOfWord(text, name);
  return at >= 0 && at < 12;
}

/** The description in a row of a table, or in a list of terms, that has only the name before it. */
function entryFor(name: string, text: string): string | undefined {
  const at = indexOfWord(text, name);
  const start = Math.max(text.lastIndexOf("<tr", at), text.lastIndexOf("<dt", at));
  if (start < 0) return undefined;
  const cells =
    text
      .slice(start + 1)
      .split(ROW, 1)[0]
      ?.split(CELL) ?? [];
  const term = cells[text.startsWith("<tr", start) ? 1 : 0]?.replace(/^dt>|<[^>]*>|&\w+;|\W/g, "");
  const description = cells.at(-1)?.replace(/<\/(?:t[dr]|table|d[dl]|blockquote)>|\)\^/g, "");
  return term === name && cells.length > 1 ? description?.trim().replace(/\w$/, "$&.") : undefined;
}

function indexOfWord(text: string, word: string, from = 0): number {
  let at = text.indexOf(word, from);
  while (
    at >= 0 &&
    (isWordAt(text, at - 1) || isWordAt(text, at + word.length) || text.startsWith("*(", at + word.length))
  )
    at = text.indexOf(word, at + word.length);
  return at;
}

/** Whether the character there is one of a C name. */
export function isWordAt(text: string, at: number): boolean {
  const code = at >= 0 && at < text.length ? text.charCodeAt(at) : 0;
  return (code >= 97 && code <= 122) || code === 95 || (code >= 65 && code <= 90) || (code >= 48 && code <= 57);
}
