import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

function describeFiles(dir: string, describe: (path: string) => string): Record<string, string> {
  const names = readdirSync(dir, { recursive: true, encoding: "utf8" }).sort();
  const isFile = (name: string) => statSync(join(dir, name)).isFile();
  return Object.fromEntries(names.map((name) => [name, isFile(name) ? describe(join(dir, name)) : "folder"]));
}

/** Every byte of every file below a folder. */
export function contentsOf(dir: string): Record<string, string> {
  return describeFiles(dir, (path) => readFileSync(path, "latin1"));
}

/** Differs once any file below the folder has been touched. */
export function stampsOf(dir: string): Record<string, string> {
  return describeFiles(dir, (path) => `${statSync(path).ino} ${statSync(path).ctimeMs}`);
}
