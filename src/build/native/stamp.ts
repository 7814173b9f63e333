import { existsSync } from "node:fs";
import { join, sep } from "node:path";
import { isInside, realPath } from "../../paths.js";
import { factsOf } from "./candidates.js";
import type { NativeJob } from "./commands.js";

/** The sources, then those of the headers that are on neither the compiler's include path nor the system's. */
export function projectFilesOf({ compiler, request, sources }: NativeJob, headers: string[]): string[] {
  const systemDirs = [...request.systemIncludeDirs, ...(factsOf(compiler.command)?.systemIncludeDirs ?? [])];
  const own = [...new Set(headers)].filter((header) => !systemDirs.some((dir) => isReachedFrom(dir, header)));
  return [...new Set([...sources, ...own.sort()])];
}

/** gcc names a system header by where its link leads, and Debian's MinGW has a folder of links. */
function isReachedFrom(dir: string, header: string): boolean {
  const parts = header.split(sep);
  const linksTo = (link: string): boolean => existsSync(link) && realPath(link) === realPath(header);
  return isInside(header, dir) || parts.some((_, index) => linksTo(join(dir, ...parts.slice(index))));
}
