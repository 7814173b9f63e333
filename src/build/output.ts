import { lstatSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../diagnostics.js";
import { MARKER, STAMP_START } from "../emit/marker.js";
import { memoize, memoizeObject } from "../memoize.js";
import { displayPath } from "../paths.js";
import { withLock } from "./lock.js";
import { MANIFEST, manifestText, readManifest } from "./manifest.js";
import type { Change } from "./result.js";

export interface Content {
  bytes: Buffer;
  /** Otherwise it is a native library. */
  isText: boolean;
}

/** By name in the output folder. One with no content is on the manifest, but is for another machine to make. */
export type Files = Map<string, Content | undefined>;

export function encoded(text: string): Content {
  return { bytes: Buffer.from(text), isText: true };
}

export function hasMarker(content: Buffer): boolean {
  return content.toString("utf8", 0, 400).split("\n", 1).join().includes(MARKER);
}

/**
 * Our package.json only makes `.js` files ES modules, and our .gitattributes only folds files in a review. They must
 * neither replace the user's nor change what their files are.
 */
export function withoutUsersFiles(out: string, files: Files): Files {
  const isUsers = (file: string): boolean => {
    if (file !== "package.json" && file !== ".gitattributes") return false;
    const found = readEntry(join(out, file));
    if (found === "absent") return file === "package.json" && holdsUsersScripts(out);
    return found === "special" || !hasMarker(found);
  };
  return new Map([...files].filter(([file]) => !isUsers(file)));
}

function holdsUsersScripts(out: string): boolean {
  const scripts = statSync(out, { throwIfNoEntry: false })
    ? readdirSync(out).filter((name) => /\.[jt]sx?$/.test(name))
    : [];
  return scripts
    .map((name) => readEntry(join(out, name)))
    .some((found) => typeof found !== "string" && !hasMarker(found));
}

/** What writing `files` would change. Throws if that takes overwriting a file that gen-facade did not write. */
export function compareOutput(out: string, files: Files, assumes?: string): Change[] {
  const listed = new Set(readManifest(out));
  const changes: Change[] = [];
  const foreign: string[] = [];
  for (const [file, wanted] of withManifest(files, assumes)) {
    if (!wanted) continue;
    const found = readEntry(join(out, file));
    if (found === "absent") changes.push({ file, kind: "missing" });
    else if (found === "special") foreign.push(file);
    else if (isSame(found, wanted)) continue;
    else if (file !== MANIFEST && !isOurs(found, listed.has(file))) foreign.push(file);
    else changes.push({ file, kind: "outdated", difference: firstDifference(found, wanted) });
  }
  if (foreign.length > 0) throw new InputError(...foreign.map((file) => notOurs(join(out, file))));
  for (const file of new Set([...listed, ...files.keys()])) {
    const found = files.get(file) ? "absent" : readEntry(join(out, file));
    if (typeof found !== "string" && isOurs(found, listed.has(file))) changes.push({ file, kind: "obsolete" });
  }
  return changes;
}

export function notOurs(path: string): { message: string; hint: string } {
  return {
    message: `${displayPath(path)} was not written by gen-facade, so it is not overwritten`,
    hint: "move it away, or have gen-facade write elsewhere",
  };
}

/** Without the lock another run may be half way through, so what looks like a fault here need not be one. */
export function isUpToDate(out: string, files: Files, assumes?: string): boolean {
  try {
    return compareOutput(out, files, assumes).length === 0;
  } catch {
    return false;
  }
}

/** Brings the folder up to date. Every new file is written in full before the first old one is replaced. */
export async function writeOutput(out: string, files: Files, assumes?: string): Promise<Change[]> {
  if (isUpToDate(out, files, assumes)) return [];
  mkdirSync(out, { recursive: true });
  return withLock(out, (scratch) => {
    const changes = compareOutput(out, files, assumes);
    const contents = withManifest(files, assumes);
    const staged = (file: string) => join(scratch, encodeURIComponent(file));
    const due = changes.filter(({ kind }) => kind !== "obsolete").map(({ file }) => file);
    for (const file of due) {
      const { bytes, isText } = contents.get(file) as Content;
      writeFileSync(staged(file), bytes, { mode: isText ? 0o666 : 0o777 });
      mkdirSync(dirname(join(out, file)), { recursive: true });
    }
    // In this order the manifest lists every file of ours at every moment, so the run after a crash can finish the job.
    for (const { file, kind } of changes) if (kind === "obsolete") rmSync(join(out, file));
    for (const file of due) renameSync(staged(file), join(out, file));
    return changes;
  });
}

/** It is large, and is needed for each of several looks at the folder. */
const manifestOf = memoizeObject((files: Files) =>
  memoize((assumes: string | undefined) => encoded(manifestText([...files.keys()], assumes))),
);

function withManifest(files: Files, assumes: string | undefined): Files {
  return new Map([[MANIFEST, manifestOf(files)(assumes)], ...files]);
}

function readEntry(path: string): Buffer | "absent" | "special" {
  try {
    return lstatSync(path).isFile() ? readFileSync(path) : "special";
  } catch (error) {
    if (/^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? "")) return "absent";
    throw error;
  }
}

/** A native library has at most a stamp, and an empty file has nothing to lose: for those the manifest decides. */
function isOurs(content: Buffer, listed: boolean): boolean {
  if (isNativeLibrary(content)) return listed || content.includes(STAMP_START);
  return hasMarker(content) || (listed && content.length === 0);
}

function isNativeLibrary(content: Buffer): boolean {
  return /^(7f454c46|cffaedfe|cafebabe|4d5a)/.test(content.toString("hex", 0, 4));
}

/** Git may check text out with CRLF, which does not make it stale. */
function isSame(found: Buffer, { bytes, isText }: Content): boolean {
  return found.equals(bytes) || (isText && found.toString().replaceAll("\r\n", "\n") === bytes.toString());
}

function firstDifference(found: Buffer, wanted: Content): Change["difference"] {
  if (!wanted.isText) return undefined;
  const foundLines = found.toString().split(/\r?\n/);
  const wantedLines = wanted.bytes.toString().split("\n");
  const mismatch = wantedLines.findIndex((line, index) => line !== foundLines[index]);
  const index = mismatch < 0 ? wantedLines.length : mismatch;
  return { line: index + 1, found: foundLines[index], wanted: wantedLines[index] };
}
