import { isInside } from "../../paths.js";
import { factsOf } from "./candidates.js";
import type { NativeJob } from "./commands.js";

/** The sources, then those of the headers that are on neither the compiler's include path nor the system's. */
export function projectFilesOf({ compiler, request, sources }: NativeJob, headers: string[]): string[] {
  const systemDirs = [...request.systemIncludeDirs, ...(factsOf(compiler.command)?.systemIncludeDirs ?? [])];
  const own = headers.filter((header) => !systemDirs.some((dir) => isInside(header, dir)));
  return [...new Set([...sources, ...own.sort()])];
}
