import { dirname, isAbsolute, join, resolve } from "node:path";
import { InputError, type Place } from "../diagnostics.js";
import { COMPILER_DIR, compilerHeader } from "./builtin/compiler-headers.js";
import { belongsToAnySystem, belongsToLibc, LIBC_DIR, libcHeader } from "./builtin/libc-headers.js";
import { fromText, type LoadedFile, readHeader, realPathOf, statOf } from "./files.js";
import { LIMITS, LimitError } from "./limits.js";
import type { PreprocessRequest } from "./model.js";
import { nearbyFolder } from "./nearby.js";

export interface Found {
  loaded: LoadedFile;
  /** Where on the include path an `#include_next` in it starts. */
  nextDir: number;
}

/** Asking the file system counts for more than asking the cache. */
const DISK_STEPS = 4;
const MOST_ADVICE = 20;

/** Finds and reads headers, each once. */
export class HeaderSearch {
  readonly absentPaths: string[] = [];
  private readonly dirs: string[];
  private readonly request: PreprocessRequest;
  private readonly known = new Map<string, LoadedFile | undefined>();
  private readonly onPath = new Map<string, Found | undefined>();
  private lookups = 0;
  private advised = 0;

  constructor(request: PreprocessRequest) {
    const absolute = (dir: string) => (dir === LIBC_DIR ? dir : resolve(request.cwd, dir));
    const system = request.systemIncludeDirs.map(absolute);
    // As in gcc, `-I` with a system folder does not move it ahead of the compiler's own headers.
    const user = request.includeDirs.map(absolute).filter((dir) => !system.includes(dir));
    const supplied = request.predefined === undefined ? [COMPILER_DIR, ...system] : system;
    this.dirs = [...new Set([...user, ...supplied, LIBC_DIR])];
    this.request = request;
  }

  /** `beside` is the file next to which a quoted name is looked for first. */
  find(name: string, beside: LoadedFile | undefined, firstDir: number, place?: Place): Found | undefined {
    this.countLookup(place, 1);
    // Headers written on Windows use either slash.
    const portable = name.replaceAll("\\", "/");
    if (isAbsolute(name) || (beside && !beside.file.builtIn)) {
      const loaded = this.inDir(dirname(beside?.file.path ?? name), portable, place);
      if (loaded || isAbsolute(name)) return loaded && { loaded, nextDir: 0 };
    }
    const key = `${firstDir}:${portable}`;
    if (!this.onPath.has(key)) this.onPath.set(key, this.searchPath(portable, firstDir, place));
    return this.onPath.get(key);
  }

  /** A header that the user named: a path, or a name on the include path. */
  findRoot(name: string): Found {
    const path = resolve(this.request.cwd, name);
    const loaded = this.onDisk(path, undefined);
    const found = loaded ? { loaded, nextDir: 0 } : isAbsolute(name) ? undefined : this.find(name, undefined, 0);
    if (found && !found.loaded.file.builtIn) return found;
    if (statOf(path)?.isDirectory()) {
      throw new InputError({ message: `${name} is a folder, not a header`, hint: "name the header files in it" });
    }
    const dirs = new Set([this.request.cwd, ...this.realDirs()]);
    const tried = isAbsolute(name) ? "" : `; looked in:${[...dirs].map((dir) => `\n  ${dir}`).join("")}`;
    throw new InputError({
      message: `cannot find the header ${name}${tried}`,
      hint:
        this.advice(name) ??
        "give its path, add its folder with -I or --pkg-config, or install the library's development package",
    });
  }

  /** The path of a file for `#embed`, which is not read as text. */
  findResource(name: string, beside: LoadedFile | undefined, place: Place): string | undefined {
    for (const dir of beside ? [dirname(beside.file.path), ...this.realDirs()] : this.realDirs()) {
      const path = resolve(dir, name);
      this.countLookup(place);
      if (statOf(path, place)?.isFile()) return path;
      this.absentPaths.push(path);
    }
    return undefined;
  }

  get isPortable(): boolean {
    return this.request.isPortable === true;
  }

  /** What to do about a header that is missing. */
  advice(name: string, includer?: string): string | undefined {
    if (this.isPortable && belongsToAnySystem(name)) {
      return "with several targets only the built-in system headers are read; what needs this one is skipped";
    }
    const dir = !belongsToLibc(name) && this.advised++ < MOST_ADVICE && nearbyFolder(name, this.realDirs(), includer);
    return dir ? `there is one in ${dir}; add that folder with -I, or name its package with --pkg-config` : undefined;
  }

  private realDirs(): string[] {
    return this.dirs.filter((dir) => dir !== COMPILER_DIR && dir !== LIBC_DIR);
  }

  private countLookup(place: Place | undefined, steps = DISK_STEPS): void {
    this.lookups += steps;
    if (this.lookups > LIMITS.fileLookups.most) throw new LimitError("this line", LIMITS.fileLookups, place);
  }

  private searchPath(name: string, firstDir: number, place: Place | undefined): Found | undefined {
    for (let index = firstDir; index < this.dirs.length; index++) {
      const dir = this.dirs[index] as string;
      const loaded = dir === COMPILER_DIR || dir === LIBC_DIR ? this.builtIn(dir, name) : this.inDir(dir, name, place);
      if (loaded) return { loaded, nextDir: index + 1 };
      // The folders behind the stand-ins are this machine's, whose C library is not the target's.
      if (dir === LIBC_DIR && (this.request.isPortable ? belongsToAnySystem : belongsToLibc)(name)) return undefined;
    }
    return undefined;
  }

  private builtIn(dir: string, name: string): LoadedFile | undefined {
    const path = `${dir}/${name}`;
    if (!this.known.has(path)) {
      const text = (dir === LIBC_DIR ? libcHeader : compilerHeader)(name, this.request.target);
      this.known.set(path, text === undefined ? undefined : fromText(path, text, true));
    }
    return this.known.get(path);
  }

  private inDir(dir: string, name: string, place: Place | undefined): LoadedFile | undefined {
    // On macOS, `<Name/file.h>` is also looked for in the bundle `Name.framework`.
    const framework = dir.endsWith("/Frameworks") && /^(\w+)\/(.+)/.exec(name);
    if (framework) return this.onDisk(resolve(dir, `${framework[1]}.framework/Headers/${framework[2]}`), place);
    // Out of a linked folder, `..` leads to the parent of what the link points to.
    const base =
      name.startsWith("..") && realPathOf(join(dir, "..")) !== dirname(realPathOf(dir)) ? realPathOf(dir) : dir;
    return this.onDisk(resolve(base, name), place);
  }

  private onDisk(path: string, place: Place | undefined): LoadedFile | undefined {
    if (!this.known.has(path)) {
      this.countLookup(place);
      const stats = statOf(path, place);
      if (!stats) this.absentPaths.push(path);
      this.known.set(path, stats && !stats.isDirectory() ? readHeader(path, stats, place) : undefined);
    }
    return this.known.get(path);
  }
}
