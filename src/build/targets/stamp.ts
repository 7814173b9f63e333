// A library that is built for one of several targets carries a record of what it was built from. By it any machine can
// tell whether the library is current, with no compiler, and no text file differs with who built what.
import { readFileSync, statSync } from "node:fs";
import { relative, resolve } from "node:path";
import { STAMP_START } from "../../emit/marker.js";
import { withSlashes } from "../../paths.js";

interface Stamp {
  /** From the output folder. */
  files: string[];
  hash: string;
}

/** C text that puts the stamp into a library. `recipe` is all but files that decides what the library is. */
export function stampSource(recipe: unknown, paths: string[], out: string): string {
  const files = [...new Set(paths.map((path) => fromOutput(path, out)))].sort();
  const stamp: Stamp = { files, hash: hashOf(recipe, files, out) };
  const text = STAMP_START + Buffer.from(JSON.stringify(stamp)).toString("base64url");
  return `const char gen_facade_stamp[] = "${text}";\n`;
}

/** The files that the library was built from, and whether they and the recipe are still as they were. */
export function readStamp(library: Buffer, recipe: unknown, out: string): { inputs: string[]; isCurrent: boolean } {
  const start = library.indexOf(STAMP_START) + STAMP_START.length;
  const encoded = library.toString("latin1", start, library.indexOf(0, start));
  try {
    const { files, hash }: Stamp = JSON.parse(Buffer.from(encoded, "base64url").toString());
    return { inputs: files.map((file) => resolve(out, file)), isCurrent: hash === hashOf(recipe, files, out) };
  } catch {
    return { inputs: [], isCurrent: false };
  }
}

/** As every machine spells it. */
export function fromOutput(path: string, out: string): string {
  return withSlashes(relative(out, path));
}

/** Git may check text out with CRLF. */
function hashOf(recipe: unknown, files: string[], out: string): string {
  const contents = files.map((file) => {
    const path = resolve(out, file);
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    return [file, isFile ? readFileSync(path, "latin1").replaceAll("\r\n", "\n") : null];
  });
  // Loaded only here, since it takes milliseconds and most runs build for no other target.
  const { createHash } = process.getBuiltinModule("node:crypto");
  return createHash("sha256")
    .update(JSON.stringify([recipe, contents]))
    .digest("hex");
}
