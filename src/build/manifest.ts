// The list of the files that gen-facade keeps in an output folder. Only files on it are ever deleted.
// It also has what the code assumes, for `audit`.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../diagnostics.js";
import type { Assumptions } from "../emit/assumptions/model.js";
import { MANIFEST } from "../emit/marker.js";
import { displayPath } from "../paths.js";

export { MANIFEST };

const MANIFEST_VERSION = 1;

export function manifestText(files: string[], assumes?: string): string {
  const manifest = { generator: "gen-facade", version: MANIFEST_VERSION, files: files.toSorted() };
  const text = JSON.stringify(manifest, null, 2);
  return assumes ? `${text.slice(0, -2)},\n  "assumes": ${assumes}\n}\n` : `${text}\n`;
}

/** With a line for each type, function and guess. */
export function assumptionsText({ variable, types, functions, guesses }: Assumptions): string {
  const list = (lines: string[]): string => (lines.length > 0 ? `\n      ${lines.join(",\n      ")}\n    ` : "");
  const entries = (all: Record<string, unknown>): string =>
    list(Object.keys(all).map((name) => `${JSON.stringify(name)}: ${JSON.stringify(all[name])}`));
  const lines = [
    `"variable": ${JSON.stringify(variable)}`,
    `"types": {${entries(types)}}`,
    `"functions": {${entries(functions)}}`,
    `"guesses": [${list(guesses.map((each) => JSON.stringify(each)))}]`,
  ];
  return `{\n    ${lines.join(",\n    ")}\n  }`;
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
