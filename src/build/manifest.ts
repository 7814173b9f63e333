// The list of the files that gen-facade keeps in an output folder. Only files on it are ever deleted.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../diagnostics.js";
import { displayPath } from "../paths.js";

export const MANIFEST = ".gen-facade.json";
const MANIFEST_VERSION = 1;

export function manifestText(files: string[]): string {
  const manifest = { generator: "gen-facade", version: MANIFEST_VERSION, files: files.toSorted() };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

export function readManifest(out: string): string[] {
  const path = join(out, MANIFEST);
  if (!existsSync(path)) return [];
  const { generator, version, files } = parse(readFileSync(path, "utf8"));
  if (generator === "gen-facade" && typeof version === "number" && version > MANIFEST_VERSION) {
    throw new InputError({
      message: `${displayPath(path)} was written by a later version of gen-facade`,
      hint: "upgrade gen-facade, or delete the output folder",
    });
  }
  if (generator !== "gen-facade" || !Array.isArray(files) || !files.every(staysInside)) {
    throw new InputError({
      message: `${displayPath(path)} is damaged, or was not written by gen-facade`,
      hint: "delete it and run again",
    });
  }
  return files;
}

function parse(text: string): Record<string, unknown> {
  try {
    return JSON.parse(text.trim()) ?? {};
  } catch {
    return {};
  }
}

function staysInside(file: unknown): file is string {
  return typeof file === "string" && file.split(/[\\/]/).every((segment) => segment !== "" && segment !== "..");
}
