// The command starts from bytecode that Node has no source map for, and loading one for every run would be slow.
import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";

/** A stack trace with each place in the bundle changed to its place in the sources, as far as that can be done. */
export function inSourceTerms(trace: string): string {
  const bundle = fileURLToPath(import.meta.url);
  try {
    const map = new SourceMap(JSON.parse(readFileSync(`${bundle}.map`, "utf8")));
    const [start = "", ...frames] = trace.split(bundle);
    return start + frames.map((rest) => sourcePlace(map, rest) ?? bundle + rest).join("");
  } catch {
    return trace;
  }
}

/** `rest` is what follows the bundle's path: `:line:column`, and more. */
function sourcePlace(map: SourceMap, rest: string): string | undefined {
  const [place = "", line, column] = /^:(\d+):(\d+)/.exec(rest) ?? [];
  const entry = place && map.findEntry(Number(line) - 1, Number(column) - 1);
  if (!entry || !("originalSource" in entry)) return undefined;
  const { originalSource, originalLine, originalColumn } = entry;
  const file = posix.join("gen-facade/dist/lib", originalSource);
  return `${file}:${originalLine + 1}:${originalColumn + 1}${rest.slice(place.length)}`;
}
