import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./project.js";

const EXAMPLE = join(ROOT, "examples/networklib");

/** The text of the example's files whose names match. By default its C. */
export function networklibFiles(names = /\.[ch]$/): Record<string, string> {
  const files = readdirSync(EXAMPLE).filter((name) => names.test(name));
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(EXAMPLE, name), "utf8")]));
}
