// Finds generated folders, and reads what each assumes.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Assumptions } from "../emit/assumptions/model.js";
import { MANIFEST } from "../emit/marker.js";

const MAX_DEPTH = 6;

/** Undefined unless it is a generated folder that can be audited. */
export function assumptionsIn(folder: string): Assumptions | undefined {
  try {
    const { assumes } = JSON.parse(readFileSync(join(folder, MANIFEST), "utf8").trim());
    return assumes?.functions && assumes.types && assumes.guesses ? assumes : undefined;
  } catch {
    return undefined;
  }
}

/** Those that have a manifest. Packages and version control are passed over. */
export function foldersUnder(root: string, depth = 0): string[] {
  try {
    const entries = readdirSync(root, { withFileTypes: true });
    const own = entries.some(({ name }) => name === MANIFEST) ? [root] : [];
    const inner = entries.filter((each) => each.isDirectory() && each.name !== "node_modules" && each.name !== ".git");
    return depth === MAX_DEPTH
      ? own
      : [...own, ...inner.flatMap(({ name }) => foldersUnder(join(root, name), depth + 1))];
  } catch {
    return [];
  }
}
