import { existsSync } from "node:fs";
import { basename, dirname, isAbsolute, join, posix, resolve } from "node:path";
import { linuxLibcOf, readLibrary } from "../../binary/index.js";
import type { Target } from "../../c/target.js";
import { type Binding, isPath, stem } from "../../config/binding.js";
import { isSamePath, realPath, relativeSpecifier } from "../../paths.js";
import { environmentLibraryDirs, programDirs, systemLibraryDirs, vcpkgLibraryDirs } from "./folders.js";
import { guessLibraries, type HeaderSymbols } from "./guess.js";
import {
  filesIn,
  type Installed,
  LibraryIndex,
  libraryFileName,
  libraryName,
  linkName,
  readInstalled,
} from "./installed.js";

export interface Library {
  /** As for `-l`. */
  name: string;
  /** Its file name for the system's loader, where that is known. */
  soname?: string;
  /** From the output folder, for one that the system's loader would not find. On another drive it is the whole path. */
  relativePath?: string;
  /** Where it is on this machine, or the stub that the linker takes for it. */
  path?: string;
  /** The file is glibc's where musl's is wanted, or the reverse. It gives the names, but cannot be linked against. */
  hasOtherLibc?: boolean;
}

/** Homebrew removes a version's folder at the next upgrade, and keeps a link to the current one. */
const CELLAR = /\/Cellar\/([^/]+)\/[^/]+(?=\/)/;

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
    this.#privateDirs = [...packageDirs, ...vcpkgLibraryDirs(target, binding.cwd)].filter(
      (dir) => !this.#isSystem(dir),
    );
    this.#dirs = [...this.#privateDirs, ...environmentLibraryDirs(target), ...this.#systemDirs, ...programDirs(target)];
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
    const file = basename(path);
    const loadable = libraryName(file, this.#target);
    const name = loadable ?? linkName(file, this.#target);
    if (isPath(library) || (name && existsSync(path))) return this.#at(path, name ?? stem(library));
    if (name) return { ...this.named(name), ...(loadable ? { soname: library } : {}) };
    const installed = this.#index.find(library);
    return installed ? this.#describe(installed) : this.named(withoutLib(library));
  }

  /** The file that the loader would open for a name in a library's list of dependencies. `first` are tried first. */
  loaded(name: string, first: string[]): string | undefined {
    const file = posix.basename(name.replaceAll("\\", "/"));
    const spelled = (dir: string): string =>
      (this.#target.os === "win32" && filesIn(dir).find((each) => each.toLowerCase() === file.toLowerCase())) || file;
    const isLoadable = (path: string): boolean =>
      /^(elf|mach-o|pe)$/.test(readLibrary(path, this.#target)?.format ?? "");
    if (isAbsolute(name) && isLoadable(name)) return name;
    for (const dir of [...first, ...this.#dirs]) {
      const path = join(dir, spelled(dir));
      if (isLoadable(path)) return path;
    }
    return undefined;
  }

  #at(path: string, name: string): Library {
    this.consulted.push(path);
    const installed = readInstalled(name, path, this.#target);
    const soname = (installed && loaderName(installed)) ?? basename(path);
    const library = { name, path: installed?.path ?? (existsSync(path) ? path : undefined) };
    const file = installed ? this.#loadableFile(installed) : path;
    const isSystem = this.#isSystem(dirname(path));
    // The folders of MinGW and the like are on PATH only in their own shells.
    const isFoundByName = this.#target.os === "win32" ? isSystem && /system32$/i.test(dirname(path)) : isSystem;
    if (!file || isFoundByName) return { ...library, soname };
    const relativePath = this.#fromOutput(file);
    // The user meant this very file, so a name stands in only where the path is bound to go stale.
    const isFragile = isSystem || isAbsolute(relativePath) || CELLAR.test(realPath(file));
    return { ...library, relativePath, soname: isFragile ? soname : undefined };
  }

  #describe(installed: Installed): Library {
    const { name, path, format } = installed;
    this.consulted.push(path);
    const dir = dirname(path).replace(/[\\/][^\\/]+\.framework$/, "");
    const file = this.#privateDirs.some((each) => isSamePath(each, dir)) ? this.#loadableFile(installed) : undefined;
    const { environment } = this.#target;
    const hasOtherLibc = format === "elf" && (linuxLibcOf(installed) ?? environment) !== environment;
    return { name, path, soname: loaderName(installed), relativePath: file && this.#fromOutput(file), hasOtherLibc };
  }

  /** An import library's DLL lies beside it or in `bin`. What Apple's stubs stand for is no file. */
  #loadableFile({ format, path, soname = "" }: Installed): string | undefined {
    if (format !== "import library") return format === "tbd" ? undefined : path;
    for (const dir of [dirname(path), join(dirname(path), "../bin")]) {
      const dll = filesIn(dir).find((file) => file.toLowerCase() === soname.toLowerCase());
      this.consulted.push(join(dir, dll ?? basename(soname)));
      if (dll) return join(dir, dll);
    }
    return undefined;
  }

  #isSystem(dir: string): boolean {
    return this.#systemDirs.some((each) => isSamePath(each, dir));
  }

  #fromOutput(path: string): string {
    const real = join(realPath(dirname(path)), basename(path));
    const lasting = real.replace(CELLAR, "/opt/$1");
    const isCurrent = lasting !== real && realPath(lasting) === realPath(real);
    return relativeSpecifier(realPath(this.#binding.out), isCurrent ? lasting : real);
  }
}

/** What generated code asks the system for. An install name is a path of the machine that built the library. */
function loaderName({ format, soname, path }: Installed): string | undefined {
  if (format === "elf" || format === "import library") return soname;
  const framework = /([^\\/]+)\.framework[\\/]/.exec(path)?.[1];
  if (framework) return `${framework}.framework/${framework}`;
  return soname?.endsWith(".dylib") ? posix.basename(soname) : basename(path).replace(/\.tbd$/, ".dylib");
}

/** `foo` for `libfoo`, but not `rary` for `library`. */
export function withoutLib(name: string): string {
  return name.replace(/^lib(?!rar|er[at])(?=.)/, "");
}
