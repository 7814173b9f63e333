// A release is a folder named for its version. It is never edited, so its projects are stored compressed.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";
import { ROOT } from "../../support/project.js";

export const RELEASES = join(ROOT, "test/released/releases");
const EXTENSION = ".json.br";

export interface Archive {
  /** The Debian packages that it needs. */
  packages: string[];
  /** What a user had in the project. */
  files: Record<string, string>;
  /** What must type-check once that is generated. */
  programs: Record<string, string>;
}

export function writeArchive(path: string, archive: Archive): void {
  mkdirSync(dirname(path), { recursive: true });
  const params = { [constants.BROTLI_PARAM_LGWIN]: 24 };
  writeFileSync(path + EXTENSION, brotliCompressSync(JSON.stringify(archive), { params }));
}

export function readArchive(path: string): Archive {
  return JSON.parse(brotliDecompressSync(readFileSync(path + EXTENSION)).toString());
}

export function archivesIn(folder: string): [name: string, archive: Archive][] {
  return readdirSync(folder)
    .map((file) => basename(file, EXTENSION))
    .map((name) => [name, readArchive(join(folder, name))]);
}
