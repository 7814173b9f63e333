// A comment as Markdown, for the documentation of generated code.

import type { CFunction } from "../../c/model.js";
import { memoizeObject } from "../../memoize.js";
import { pascalCase } from "../names/words.js";
import { type Passage, passagesOf, splitPassages } from "./passages.js";

/** The texts hold no Doxygen or gtk-doc commands. */
export interface ParsedDoc {
  summary: string;
  /** By the parameter's C name. */
  params: Map<string, string>;
  returns?: string;
  deprecated?: string;
}

export const parseDoc = (comment: string): ParsedDoc => toMarkdown(splitPassages(comment));
export const docOf = (fn: CFunction): ParsedDoc => toMarkdown(passagesOf(fn));

const toMarkdown = memoizeObject((passages: Passage[]): ParsedDoc => {
  const paragraphs: string[] = [];
  const doc: ParsedDoc = { summary: "", params: new Map() };
  for (const { kind, names, label, lines } of passages) {
    const text = markdown(lines.join(kind === "text" ? "\n" : " "));
    const after = (earlier = "") => `${earlier} ${text.trim()}`.trim();
    if (kind === "text") paragraphs.push(label ? `${pascalCase([label === "sa" ? "see" : label])}: ${text}` : text);
    else if (kind === "result") doc.returns = after(doc.returns);
    else if (kind === "deprecated") doc.deprecated = after();
    for (const name of names) doc.params.set(name, after(doc.params.get(name)));
  }
  doc.summary = paragraphs.filter(Boolean).join("\n\n").trim();
  return doc;
});

function markdown(text: string): string {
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
