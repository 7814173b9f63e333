import { readdirSync } from "node:fs";
import { delimiter, join, normalize, sep } from "node:path";
import { hostTarget, type Target } from "../../c/target.js";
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
  readonly #paths = new Map<string, string[]>();
  /** Those with an unversioned file, which a library's development package brings along with its headers. */
  readonly linkable = new Set<string>();
  readonly #target: Target;

  constructor(dirs: string[], target: Target) {
    this.#target = target;
    for (const dir of dirs) {
      for (const file of filesIn(dir)) {
        const match = SHARED_LIBRARY[target.os].exec(file);
        if (!match) continue;
        const name = match[1] as string;
        // There are thousands, and `join` is slow.
        const path = `${dir}${sep}${file}`;
        if (!this.#paths.get(name)?.push(path)) this.#paths.set(name, [path]);
        if (!match[2]) this.linkable.add(name);
      }
    }
  }

  find(name: string): Installed | undefined {
    for (const path of this.#paths.get(name) ?? []) {
      const object = this.#target.os === "linux" ? readSharedObject(path) : { soname: undefined, exports: new Set([]) };
      if (object) return { ...object, name, path: normalize(path) };
    }
    return undefined;
  }
}

/** Sorted, so that `libz.so` comes before `libz.so.1`. */
function filesIn(dir: string): string[] {
  try {
    return readdirSync(dir).sort();
  } catch {
    return [];
  }
}
