// The line of the user's program in a stack: the first that is neither the watcher's nor generated.
import { existsSync, readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Place } from "../diagnostics.js";
import { MANIFEST, MARKER } from "../emit/marker.js";
import { memoize } from "../memoize.js";
import { isInside } from "../paths.js";
import { type Frame, framesOf } from "./stack.js";

const linesOf = memoize((file: string): string[] => {
  try {
    return readFileSync(file, "utf8").split("\n");
  } catch {
    return [];
  }
});

const mapOf = memoize((file: string): SourceMap | undefined => {
  const url = /^\/\/# sourceMappingURL=(\S+)/.exec(linesOf(file).findLast((line) => line.trim()) ?? "")?.[1];
  if (!url) return undefined;
  try {
    const inline = /^data:.*;base64,(.*)/.exec(url)?.[1];
    return new SourceMap(
      JSON.parse(inline ? Buffer.from(inline, "base64").toString() : linesOf(resolve(dirname(file), url)).join("\n")),
    );
  } catch {
    return undefined;
  }
});

function inSource(frame: Frame): Frame {
  const entry = mapOf(frame.file)?.findEntry(frame.line - 1, frame.column - 1);
  if (!entry || !("originalSource" in entry) || !entry.originalSource) return frame;
  const source = entry.originalSource;
  const file = source.startsWith("file:") ? fileURLToPath(source) : resolve(dirname(frame.file), source);
  return existsSync(file) ? { ...frame, file, line: entry.originalLine + 1, column: entry.originalColumn + 1 } : frame;
}

/** In a bundle with no map, the comment above each module still tells which it is. */
function bundledModule({ file, line }: Frame): string | undefined {
  const lines = linesOf(file);
  for (let index = line - 1; index >= 0; index--) {
    const name = /^\s*\/\/(?:#region)? (\S+\.[cm]?[jt]sx?)$/.exec(lines[index] ?? "")?.[1];
    if (name) return name;
  }
  return undefined;
}

function isGenerated(frame: Frame, folder: string): boolean {
  const { file } = frame;
  const isOwnName = /\/(ffi|ffi-core|index|runtime|runtime\/[\w-]+)\.[cm]?[jt]s$/.test(file);
  if (isOwnName && (isInside(file, folder) || linesOf(file).slice(0, 4).join().includes(MARKER))) return true;
  const beside = (name: string): boolean => existsSync(join(dirname(file), name));
  if (isOwnName && (beside("ffi.js") || beside("../ffi.js")) && !beside(MANIFEST)) return true;
  const module = /^(.*?)(ffi|ffi-core|index|runtime|runtime\/[\w-]+)\.[jt]s$/.exec(bundledModule(frame) ?? "");
  return (
    module !== null &&
    linesOf(file).some((line) => ["ffi.ts", "ffi.js", "ffi-core.js"].some((name) => line.endsWith(module[1] + name)))
  );
}

/** Undefined for a call that no line of the program made, as when the collector releases an object. */
export function placeIn(stack: string, folder: string): Place | undefined {
  const frames = framesOf(stack)
    .filter(({ file }) => !file.includes("/gen-facade-audit-"))
    .map(inSource);
  const own = frames.filter((frame) => !isGenerated(frame, folder));
  const frame = own.find(({ file }) => !file.includes("/node_modules/")) ?? own[0];
  return frame && { file: frame.file, line: frame.line, column: frame.column };
}
