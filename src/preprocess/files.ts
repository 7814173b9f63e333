import { readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { InputError, type Place } from "../diagnostics.js";
import { decodeSource, readable } from "../text/decode.js";
import { type SplicedText, splice } from "./lexer.js";
import { LIMITS, LimitError } from "./limits.js";
import type { SourceFile } from "./model.js";

/** A file that has been read, with what makes a second `#include` of it cheap. */
export interface LoadedFile {
  file: SourceFile;
  spliced: SplicedText;
  timesRead: number;
  /** The macro of an `#ifndef` that covers the whole file. */
  guard: string | undefined;
}

export function fromText(path: string, source: string, builtIn: boolean): LoadedFile {
  const file = { path, text: readable(source), comments: [], includes: [], builtIn };
  return { file, spliced: splice(source), timesRead: 0, guard: undefined };
}

/** Undefined when nothing is there. */
export function statOf(path: string, place?: Place): Stats | undefined {
  if (path.includes("\0")) return undefined;
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOTDIR" || code === "ENAMETOOLONG") return undefined;
    throw unreadable(path, error, place);
  }
}

export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

export function readHeader(path: string, stats: Stats, place: Place | undefined): LoadedFile {
  if (!stats.isFile()) {
    // Opening a pipe could wait for ever, and a device may never end.
    const kind = stats.isFIFO() ? "a pipe" : stats.isSocket() ? "a socket" : "a device";
    throw new InputError({ message: `${path} is ${kind}, not a header file`, place, hint: "save its text to a file" });
  }
  if (stats.size > LIMITS.fileSize.most) throw new LimitError(path, LIMITS.fileSize, place);
  let source: string;
  try {
    // Files that the kernel makes up as they are read claim to be empty, and may never end either.
    source = stats.size === 0 ? "" : decodeSource(readFileSync(path));
  } catch (error) {
    throw unreadable(path, error, place);
  }
  if (source.includes("\0")) {
    const hint = "give the library's C header; the compiled library goes with --library or --source";
    throw new InputError({ message: `${path} is a binary file, not a header: it has NUL bytes`, place, hint });
  }
  return fromText(path, source, false);
}

function unreadable(path: string, error: unknown, place: Place | undefined): InputError {
  const { code, message } = error as NodeJS.ErrnoException;
  const causes: Record<string, string> = { EACCES: "permission denied", ELOOP: "its symbolic links form a loop" };
  return new InputError({ message: `cannot read ${path}: ${causes[code ?? ""] ?? message}`, place });
}
