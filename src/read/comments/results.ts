// What a comment says of a result, under that heading or in its running text.

import { memoizeObject } from "../../memoize.js";
import * as lex from "../lexicon/index.js";
import { pascalCase } from "../names/words.js";
import type { Passage } from "./passages.js";

const SENTENCE_GAP = /\s(?<=\.[`\]]*\s)\s*/;
const NAMED_FUNCTION = /\b(?:\w+_\w+|[a-z]+[A-Z]\w+)\*?\(/g;

export function underResultHeading(passages: Passage[]): string {
  let text = "";
  for (const { kind, lines } of passages)
    if (kind === "result") text = `${text} ${lightlyMarked(lines.join(" ")).trim()}`.trim();
  return text.replaceAll("`", "");
}

/** A comment that serves several functions speaks of this one where it names it, or names none. */
export function inRunningText(passages: Passage[], name: string): string {
  let text = "";
  for (const { sentence, named } of sentencesOfReturning(passages)) {
    if (named.length > 0 && !named.some((each) => isNamed(name, each))) continue;
    // In "if step() returned ROW, then reset() returns OK", only the end is about `reset`.
    const own = named.length > 0 ? sentence.slice(Math.max(sentence.lastIndexOf(`then ${name}(`), 0)) : sentence;
    text = text ? `${text} ${own}` : own;
  }
  return text;
}

/** `call` is "name(", or "head*(" for all that start so. */
function isNamed(name: string, call: string): boolean {
  return call.endsWith("*(") ? name.startsWith(call.slice(0, -2)) : call === `${name}(`;
}

const sentencesOfReturning = memoizeObject((passages: Passage[]) => {
  const found: { sentence: string; named: string[] }[] = [];
  for (const run of runsOf(passages)) {
    if (!lex.OF_RETURNING.find(run.toLowerCase())) continue;
    for (const marked of lightlyMarked(run).trim().split(SENTENCE_GAP)) {
      if (!lex.OF_RETURNING.find(marked.toLowerCase())) continue;
      const sentence = marked.replace(/[`[\]]/g, "").replace(/\s{2,}|[^\S ]/g, " ");
      found.push({ sentence, named: (sentence.includes("(") && sentence.match(NAMED_FUNCTION)) || [] });
    }
  }
  return found;
});

/** The running text, cut where a paragraph ends a sentence. */
function runsOf(passages: Passage[]): string[] {
  const runs: string[] = [];
  let run = "";
  for (const { kind, label, lines } of passages) {
    if (kind !== "text") continue;
    const heading = label ? `${pascalCase([label === "sa" ? "see" : label])}: ` : "";
    run += `${run && "\n\n"}${heading}${lines.join("\n")}`;
    if (!lines.at(-1)?.endsWith(".")) continue;
    runs.push(run);
    run = "";
  }
  return run ? [...runs, run] : runs;
}

function lightlyMarked(text: string): string {
  const plain = /[@\\%]/.test(text) ? withoutCommands(text) : text;
  const untagged = plain.includes("<") ? plain.replace(/<\/?(code|tt)>/g, "`") : plain;
  // Marks that tie a sentence to a test.
  return untagged.includes("^") ? untagged.replace(/(?<!\S)\^\(?(?=[A-Z<[])|\)\^/g, "") : untagged;
}

function withoutCommands(text: string): string {
  return text
    .replace(/[@\\](brief|short|details|par)\b[ \t]*/g, "")
    .replace(/[@\\](code(\{[.\w]*\})?|endcode|verbatim|endverbatim)(?!\w)/g, "```")
    .replace(/[@\\](?:[acp]|ref)\s+([\w:]+(?:\(\))?)/g, "`$1`")
    .replace(/[@\\](?:b|e|em)\s+(\w+)/g, "*$1*")
    .replace(/[@\\](li|arg)\b/g, "-")
    .replace(/(^|[\s(])[@%]([A-Za-z_]\w+)/g, "$1`$2`");
}
