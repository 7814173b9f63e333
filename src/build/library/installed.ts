import { existsSync, readdirSync } from "node:fs";
import { delimiter, join, normalize, sep } from "node:path";
import { hostTarget, type Target } from "../../c/target.js";
import { memoize } from "../../memoize.js";
import { readSharedObject, type SharedObject } from "./elf.js";

/** A shared library on this machine. */
export interface Installed extends SharedObject {
  /** As for `-l`. */
  name: string;
  path: string;
}

const SHARED_LIBRARY = {
  linux: /^lib(.+?)\.so(\.[\d.]+)?$/,
  darwin: /^lib(.+?)(\.[\d.]+)?\.dylib$/,
  win32: /^(?:lib)?(.+?)()\.dll$/i,
};

export function libraryFileName(name: string, { os }: Target): string {
  return { linux: `lib${name}.so`, darwin: `lib${name}.dylib`, win32: `${name}.dll` }[os];
}

/** `z` for `libz.so.1`. Undefined for a file that is no shared library. */
export function libraryName(file: string, { os }: Target): string | undefined {
  return SHARED_LIBRARY[os].exec(file)?.[1];
}

export function isHost({ os, arch }: Target): boolean {
  const host = hostTarget();
  return os === host.os && arch === host.arch;
}

/** Where the system's loader looks by itself. */
export function systemLibraryDirs(target: Target): string[] {
  if (target.os === "win32" || target.os !== process.platform) return [];
  if (target.os === "darwin") return ["/usr/local/lib", "/usr/lib"];
  const below = [`lib/${target.triple}`, ...(isHost(target) ? ["lib64", "lib"] : [])];
  return ["/usr/local", "/usr", "/"].flatMap((root) => below.map((dir) => join(root, dir)));
}

export function environmentLibraryDirs(): string[] {
  const { LIBRARY_PATH = "", LD_LIBRARY_PATH = "" } = process.env;
  return [LIBRARY_PATH, LD_LIBRARY_PATH].flatMap((dirs) => dirs.split(delimiter)).filter(Boolean);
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

  /** Those with an unversioned file, which a library's development package brings along with its headers. */
  linkable(): string[] {
    return [...new Set(this.#dirs.flatMap((dir) => this.#listing(dir).unversioned))];
  }

  find(name: string): Installed | undefined {
    for (const dir of this.#dirs) {
      const usual = this.#target.os === "linux" && this.#read(name, dir, libraryFileName(name, this.#target));
      if (usual) return usual;
      for (const file of this.#listing(dir).files.get(name) ?? []) {
        const installed = this.#read(name, dir, file);
        if (installed) return installed;
      }
    }
    return undefined;
  }

  #read(name: string, dir: string, file: string): Installed | undefined {
    const path = `${dir}${sep}${file}`;
    const object = this.#target.os === "linux" ? readSharedObject(path) : { soname: undefined, exports: () => false };
    return object && { ...object, name, path: normalize(path) };
  }
}

function librariesIn(dir: string, { os }: Target): { files: Map<string, string[]>; unversioned: string[] } {
  const files = new Map<string, string[]>();
  const unversioned: string[] = [];
  for (const file of filesIn(dir)) {
    const match = SHARED_LIBRARY[os].exec(file);
    if (!match) continue;
    const name = match[1] as string;
    if (!files.get(name)?.push(file)) files.set(name, [file]);
    if (!match[2]) unversioned.push(name);
  }
  return { files, unversioned };
}

/** Sorted, so that `libz.so` comes before `libz.so.1`. */
function filesIn(dir: string): string[] {
  try {
    return existsSync(dir) ? readdirSync(dir).sort() : [];
  } catch {
    return [];
  }
}
