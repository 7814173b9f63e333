import { existsSync } from "node:fs";
import { join } from "node:path";

/** Where a config file may be, in order of precedence. */
export function configCandidates(dir: string): string[] {
  return ["ts", "mts", "js", "mjs", "cts", "cjs", "json"].map((type) => join(dir, `gen-facade.config.${type}`));
}

export function findConfig(dir: string): string | undefined {
  return configCandidates(dir).find((path) => existsSync(path));
}
