import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/index.js";

const markdownIn = (folder: string, recursive: boolean) =>
  readdirSync(join(ROOT, folder), { recursive, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name));

/** Every page of the manual, as a path from the top of the repository. */
export const PAGES = [...markdownIn(".", false), ...markdownIn("docs", true)];

const FENCE = /^( *)```(\w*) *(\S*)\n([\s\S]*?)^\1```$/gm;

export const textOf = (page: string) => readFileSync(join(ROOT, page), "utf8");

export const proseOf = (page: string) => textOf(page).replace(FENCE, "");

export function samplesOf(page: string) {
  return [...textOf(page).matchAll(FENCE)].map(([, indent, language, label, text]) => ({
    language,
    label,
    text: text.replace(new RegExp(`^${indent}`, "gm"), ""),
  }));
}
