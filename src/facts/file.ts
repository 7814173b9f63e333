// Reads and writes a facts file. One that cannot be understood is an error, and is never written over.

import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../diagnostics.js";
import { displayPath, realPath } from "../paths.js";
import { type FactsFile, factsText, parseFacts } from "./text.js";

export function emptyFacts(): FactsFile {
  return { origin: undefined, learnt: new Map(), seen: new Map() };
}

/** Undefined if there is none, or it is empty. */
export function readFactsFile(path: string): FactsFile | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return undefined;
  if (!stats.isFile()) {
    throw new InputError({ message: `${displayPath(path)} is no file`, hint: "name a file with --facts" });
  }
  const text = readFileSync(path, "utf8");
  return text.trim() === "" ? undefined : parseFacts(text, path);
}

/** `change` is given what the file holds now, so that the part which it leaves alone is kept. Tells whether it wrote. */
export function updateFactsFile(path: string, change: (current: FactsFile) => FactsFile): boolean {
  const current = readFactsFile(path);
  const before = current && factsText(current);
  const text = factsText(change(current ?? emptyFacts()));
  if (text === before) return false;
  const real = realPath(path);
  const temporary = `${real}.${process.pid}-${Math.random().toString(36).slice(2)}`;
  mkdirSync(dirname(real), { recursive: true });
  try {
    writeFileSync(temporary, text, { flag: "wx" });
    renameSync(temporary, real);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw Object.assign(error as Error, { path });
  }
  return true;
}
