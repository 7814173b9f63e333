// Keeps each library's parsed model on disk, so that trying a rule costs inference alone.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { deserialize, serialize } from "node:v8";
import { readDeclarations } from "../../../src/build/analyze.js";
import type { CModel } from "../../../src/c/model.js";
import { bindingOf, type Library } from "../measure.js";

export interface Parsed {
  model: CModel;
  /** A digest of the headers that declare the library's functions. */
  headers: string;
}

interface Entry extends Parsed {
  /** Every path that was read or tried, with its `stampOf`. */
  stamps: [path: string, stamp: string][];
}

const SOURCE = fileURLToPath(new URL("../../../src", import.meta.url));
const BEFORE_INFERENCE = ["preprocess", "parse", "c", "text", "config/binding.ts", "build/toolchain.ts"];
/** Outside the work tree, so that several share it. */
const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "gen-facade-bench", "models");
const VERSIONS_KEPT = 3;

function digest(texts: (string | Buffer)[]): string {
  const hash = createHash("sha256");
  for (const text of texts) hash.update(text).update("\0");
  return hash.digest("hex").slice(0, 12);
}

function filesAt(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesAt(join(path, name)));
}

function stampOf(path: string): string {
  if (!existsSync(path)) return "absent";
  const { size, mtimeMs } = statSync(path);
  return `${size} ${mtimeMs}`;
}

function parseWithPaths(library: Library): Parsed & { paths: string[] } {
  const { model, files, absentPaths } = readDeclarations(bindingOf(library), { warn: () => {} });
  const declaring = new Set(model.functions.map(({ place }) => place.file));
  const headers = digest(files.filter((file) => declaring.has(file)).map((file) => readFileSync(file)));
  return { model, headers, paths: [...files, ...absentPaths] };
}

export const parseLibrary: (library: Library) => Parsed = parseWithPaths;

/** With `anyParser`, a model that other source made is good enough, as long as its headers are the same. */
export function cachedParser(anyParser: boolean): (library: Library) => Parsed {
  const sources = BEFORE_INFERENCE.flatMap((path) => filesAt(join(SOURCE, path)));
  const version = digest([process.version, ...sources.map((file) => readFileSync(file))]);
  return (library) => {
    const folder = join(CACHE, `${library.name}-${digest([JSON.stringify(library)])}`);
    mkdirSync(folder, { recursive: true });
    const file = join(folder, `${version}.v8`);
    const newestFirst = readdirSync(folder)
      .filter((name) => name.endsWith(".v8"))
      .map((name) => join(folder, name))
      .sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
    const stored = newestFirst.includes(file) ? file : anyParser && newestFirst[0];
    if (stored) {
      const entry: Entry = deserialize(readFileSync(stored));
      if (entry.stamps.every(([path, stamp]) => stampOf(path) === stamp)) return entry;
    }
    const { model, headers, paths } = parseWithPaths(library);
    const entry: Entry = { model, headers, stamps: paths.map((path) => [path, stampOf(path)]) };
    writeFileSync(`${file}.${process.pid}`, serialize(entry));
    renameSync(`${file}.${process.pid}`, file);
    for (const old of newestFirst.filter((each) => each !== file).slice(VERSIONS_KEPT - 1))
      rmSync(old, { force: true });
    return entry;
  };
}
