import { readFileSync, statSync } from "node:fs";
import type { Place } from "../diagnostics.js";
import { decodeText } from "./decode.js";

const WIDTH = 160;
const LARGEST_FILE = 64 * 2 ** 20;
let recent: { file: string; changed: number; lines: string[] } | undefined;

/** The line at a place with a caret below it, as gcc shows it. Empty where the file cannot be read. */
export function sourceExcerpt({ file, line, column }: Place): string[] {
  const text = linesOf(file)[line - 1];
  if (text === undefined) return [];
  const start = column > WIDTH - 20 ? column - WIDTH / 2 : 0;
  const shown = text.slice(start, start + WIDTH);
  const indent = shown.slice(0, Math.max(0, column - 1 - start)).replace(/[^\t]/gu, " ");
  const number = String(line).padStart(5);
  return [`${number} | ${shown}`, `${" ".repeat(number.length)} | ${indent}^`];
}

function linesOf(file: string): string[] {
  try {
    const stats = statSync(file);
    if (!stats.isFile() || stats.size > LARGEST_FILE) return [];
    if (recent?.file !== file || recent.changed !== stats.ctimeMs) {
      recent = { file, changed: stats.ctimeMs, lines: decodeText(readFileSync(file)).split("\n") };
    }
    return recent.lines;
  } catch {
    return [];
  }
}

export function placeAt(file: string, text: string, offset: number): Place {
  const lines = text.slice(0, offset).split("\n");
  return { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}
