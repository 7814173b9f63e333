import { existsSync, readdirSync } from "node:fs";
import { join, normalize, sep } from "node:path";
import { readLibrary } from "../../binary/index.js";
import type { SharedLibrary } from "../../binary/model.js";
import type { Target } from "../../c/target.js";
import { memoize } from "../../memoize.js";

export { isHost } from "./folders.js";

/** A shared library on this machine, or the stub that stands for one. */
export interface Installed extends SharedLibrary {
  /** As for `-l`. */
  name: string;
  path: string;
}

const SHARED_LIBRARY = {
  linux: /^lib(.+?)\.so(\.[\d.]+)?$/,
  darwin: /^lib(.+?)(\.[\d.]+)?\.dylib$/,
  win32: /^(?:lib)?(.+?)()\.dll$/i,
};

/** The files that `-l` may mean, in the order of preference. The second group is set for one that no linker would take. */
const INDEXED = {
  linux: [SHARED_LIBRARY.linux],
  darwin: [SHARED_LIBRARY.darwin, /^lib(.+?)(\.[\d.]+)?\.tbd$/, /^(.+)\.framework$/],
  win32: [
    /^(?:lib)?(.+?)\.(?:dll\.a|lib|a)$/i,
    /^(?:lib)?(.+?)(\.dll)$/i,
    /^(?:lib)?(.+?)(-\d[\d._-]*(?:-x64|-arm64)?)\.dll$/i,
  ],
};

export function libraryFileName(name: string, { os }: Target): string {
  return { linux: `lib${name}.so`, darwin: `lib${name}.dylib`, win32: `${name}.dll` }[os];
}

/** `z` for `libz.so.1`. Undefined for a file that is no shared library. */
export function libraryName(file: string, { os }: Target): string | undefined {
  return SHARED_LIBRARY[os].exec(file)?.[1];
}

/** The same for stubs and frameworks too. */
export function linkName(file: string, { os }: Target): string | undefined {
  return INDEXED[os].map((pattern) => pattern.exec(file)?.[1]).find(Boolean);
}

/** A framework is a folder, with its library or that one's stub inside. */
export function readInstalled(name: string, path: string, target: Target): Installed | undefined {
  const framework = /([^\\/]+)\.framework$/.exec(path)?.[1];
  for (const file of framework ? [join(path, framework), join(path, `${framework}.tbd`)] : [path]) {
    const library = readLibrary(file, target);
    if (library) return { ...library, name, path: normalize(file) };
  }
  return undefined;
}

/** The shared libraries in some folders, by name. */
export class LibraryIndex {
  readonly #dirs: string[];
  readonly #target: Target;
  /** A folder may have thousands of files, so it is listed only when that is needed. */
  readonly #listing = memoize((dir: string) => librariesIn(dir, this.#target));

  constructor(dirs: string[], target: Target) {
    this.#dirs = dirs;
    this.#target = target;
  }

  /** Those with an unversioned file or a stub, which a library's development package brings along with its headers. */
  linkable(): string[] {
    return [...new Set(this.#dirs.flatMap((dir) => this.#listing(dir).linkable))];
  }

  find(name: string): Installed | undefined {
    const target = this.#target;
    for (const dir of this.#dirs) {
      const read = (file: string) => readInstalled(name, `${dir}${sep}${file}`, target);
      const usual = target.os === "linux" && read(libraryFileName(name, target));
      if (usual) return usual;
      for (const file of this.#listing(dir).files.get(keyOf(name, target)) ?? []) {
        const installed = read(file);
        if (installed) return installed;
      }
    }
    return undefined;
  }
}

/** Windows ignores the case of a file's name. */
function keyOf(name: string, { os }: Target): string {
  return os === "win32" ? name.toLowerCase() : name;
}

function librariesIn(dir: string, target: Target): { files: Map<string, string[]>; linkable: string[] } {
  const files = new Map<string, string[]>();
  const linkable: string[] = [];
  const all = filesIn(dir);
  for (const pattern of INDEXED[target.os]) {
    for (const file of all) {
      const match = pattern.exec(file);
      if (!match) continue;
      const name = keyOf(match[1] as string, target);
      const known = files.get(name) ?? [];
      // `libz.1.dylib` sorts before `libz.dylib`, which says what version the headers are for.
      const isPlain = target.os === "darwin" && !match[2] && file.endsWith(".dylib");
      files.set(name, isPlain ? [file, ...known] : [...known, file]);
      if (!match[2]) linkable.push(name);
    }
  }
  return { files, linkable };
}

/** Sorted, so that `libz.so` comes before `libz.so.1`. */
export function filesIn(dir: string): string[] {
  try {
    return existsSync(dir) ? readdirSync(dir).sort() : [];
  } catch {
    return [];
  }
}
