import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Target } from "../../c/target.js";
import { type Binding, isPath, stem } from "../../config/binding.js";
import { realPath, relativeSpecifier } from "../../paths.js";
import { readSharedObject } from "./elf.js";
import { guessLibraries, type HeaderSymbols } from "./guess.js";
import {
  environmentLibraryDirs,
  type Installed,
  LibraryIndex,
  libraryFileName,
  libraryName,
  systemLibraryDirs,
} from "./installed.js";

export interface Library {
  /** As for `-l`. */
  name: string;
  /** Its file name for the system's loader, where that is known. */
  soname?: string;
  /** From the output folder, for one that the system's loader would not find. */
  relativePath?: string;
  /** Where it is on this machine. */
  path?: string;
}

/** Describes libraries in the terms of one output folder. */
export class LibraryFinder {
  /** The files that were read, and those that would have been. */
  readonly consulted: string[] = [];
  readonly #binding: Binding;
  readonly #target: Target;
  readonly #systemDirs: string[];
  readonly #privateDirs: string[];
  readonly #dirs: string[];
  readonly #index: LibraryIndex;

  constructor(binding: Binding, target: Target, packageDirs: string[]) {
    this.#binding = binding;
    this.#target = target;
    this.#systemDirs = systemLibraryDirs(target);
    this.#privateDirs = packageDirs.filter((dir) => !this.#systemDirs.includes(dir));
    this.#dirs = [...this.#privateDirs, ...environmentLibraryDirs(), ...this.#systemDirs];
    this.#index = new LibraryIndex(this.#dirs, target);
  }

  named(name: string): Library {
    const installed = this.#index.find(name);
    return installed ? this.#describe(installed) : this.notInstalled(name);
  }

  notInstalled(name: string): Library {
    this.consulted.push(...this.#dirs.map((dir) => join(dir, libraryFileName(name, this.#target))));
    return { name };
  }

  behind(header: HeaderSymbols): Library[] {
    return guessLibraries(header, this.#index).map((installed) => this.#describe(installed));
  }

  /** What the `library` option says: `z`, `libz`, `libz.so.1` or a path. */
  asked(library: string): Library {
    const path = resolve(this.#binding.cwd, library);
    const name = libraryName(basename(library), this.#target);
    if (isPath(library) || (name && existsSync(path))) return this.#at(path, name ?? stem(library));
    if (name) return { ...this.named(name), soname: library };
    const installed = this.#index.find(library);
    return installed ? this.#describe(installed) : this.named(withoutLib(library));
  }

  #at(path: string, name: string): Library {
    this.consulted.push(path);
    const library = { name, path: existsSync(path) ? path : undefined };
    if (!this.#systemDirs.includes(dirname(path))) return { ...library, relativePath: this.#fromOutput(path) };
    return { ...library, soname: readSharedObject(path)?.soname ?? basename(path) };
  }

  #describe({ name, path, soname }: Installed): Library {
    this.consulted.push(path);
    const isPrivate = this.#privateDirs.includes(dirname(path));
    return { name, path, soname, relativePath: isPrivate ? this.#fromOutput(path) : undefined };
  }

  #fromOutput(path: string): string {
    return relativeSpecifier(realPath(this.#binding.out), join(realPath(dirname(path)), basename(path)));
  }
}

/** `foo` for `libfoo`, but not `rary` for `library`. */
export function withoutLib(name: string): string {
  return name.replace(/^lib(?!rar|er[at])(?=.)/, "");
}
