// Opens the native libraries, at the first call.
import { auditor } from "./audit.js";
import {
  dllSources,
  errno,
  errnoPlaces,
  followErrnoOf,
  lastError,
  type OpenDll,
  setErrno,
  setLastError,
} from "./c-library.js";
import { host, isWindows } from "./host.js";
import { type Loaded, loadLibrary } from "./library-load.js";
import { bindsDeeply } from "./library-scope.js";
import { environment, loadFailure, missingSymbol, placesFor } from "./library-search.js";
import type { NativeFunction, NativeLibrary, NativeType } from "./native.js";

export interface LibraryFile {
  name: string;
  /** Paths from the generated folder, and file names for the system's search. */
  candidates: string[];
}

export interface LibrarySpec {
  /** The environment variable that points to the library. */
  variable: string;
  /** Each `process.platform` and `process.arch` whose sizes, layouts and constants it has: `linux-x64, win32-x64`. */
  abi: string;
  /** `RTLD_GLOBAL` and `RTLD_LAZY`. */
  loading?: { global?: boolean; lazy?: boolean };
  libraries: LibraryFile[];
}

interface OpenLibrary extends Loaded {
  path: string;
}

export interface Declaration {
  direct: NativeFunction;
  address: bigint;
  result: NativeType;
  params: NativeType[];
}

/** Of each bound function. An async call needs it. */
export const declarations: WeakMap<NativeFunction, Declaration> = new WeakMap();

let chosen: string[] | undefined;
let hasOpened = false;

/**
 * Says where the native library is, before the first call: a file, or a folder that holds it. A binding of several
 * libraries takes a file for each, in order. It wins over the environment variable, and holds for this thread.
 */
export function setLibraryPath(...paths: [string, ...string[]]): void {
  if (paths.length === 0 || paths.some((path) => typeof path !== "string" || path === "")) {
    throw new TypeError("setLibraryPath: a path must be a string that is not empty");
  }
  if (hasOpened && `${paths}` !== `${chosen}`)
    throw new Error("setLibraryPath must be called before the first call to the library");
  chosen = paths;
}

export class Library {
  readonly #spec: LibrarySpec;
  readonly #moduleUrl: string | undefined;
  readonly #opened: (OpenLibrary | undefined)[] = [];
  readonly #addresses = new Map<string, bigint>();

  /** Bundled libraries are found from `moduleUrl`. */
  constructor(moduleUrl: string | undefined, spec: LibrarySpec) {
    this.#moduleUrl = moduleUrl;
    this.#spec = spec;
    if (isWindows && spec.abi.includes(`win32-${host.process.arch}`)) dllSources.push(() => this.#dlls());
  }

  bind<Result>(symbol: string, result: NativeType, params: NativeType[]): NativeFunction<Result> {
    const watched = keepingErrors(() =>
      auditor()?.bind<Result>(symbol, this.address(symbol), result, params, this.#spec.variable, declarations),
    );
    if (watched) return watched;
    const direct = keepingErrors(() => this.#holderOf(symbol).bind<Result>(symbol, result, params));
    const bound = errnoPlaces.size > 1 ? sharingErrno(direct) : direct;
    declarations.set(bound, { direct, address: this.address(symbol), result, params });
    return bound;
  }

  address(symbol: string): bigint {
    return this.#addresses.get(symbol) ?? this.#lookUp(symbol);
  }

  #lookUp(symbol: string): bigint {
    const address = keepingErrors(() => this.#holderOf(symbol).address(symbol) as bigint);
    this.#addresses.set(symbol, address);
    return address;
  }

  #holderOf(symbol: string): NativeLibrary {
    for (const index of this.#spec.libraries.keys()) {
      const { native } = this.#library(index, symbol);
      if (native.address(symbol) !== undefined) return native;
    }
    throw missingSymbol(
      symbol,
      this.#opened.flatMap((each) => each?.path ?? []),
    );
  }

  /** Opening the first opens all the others that can be. */
  #dlls(): OpenDll[] {
    if (this.#spec.libraries.length > 0) keepingErrors(() => this.#library(0, ""));
    return this.#opened.flatMap((each) => (each?.base ? { native: each.native, base: each.base } : []));
  }

  #library(index: number, symbol: string): OpenLibrary {
    let library = this.#opened[index];
    if (library) return library;
    try {
      library = this.#open(index, symbol);
    } catch (error) {
      // It may need another of the binding's libraries, from a folder that the system's loader does not know.
      if (!this.#openOthers(index, symbol)) throw error;
      library = this.#open(index, symbol);
    }
    // A function may call into any of them, and set the `errno` of that one's C runtime.
    if (isWindows) this.#openOthers(index, symbol);
    return library;
  }

  /** Whether any could be opened that was not before. Each of the rest gives its error when a symbol is sought in it. */
  #openOthers(index: number, symbol: string): boolean {
    const others = [...this.#spec.libraries.keys()].filter((each) => each !== index && !this.#opened[each]);
    const opens = (other: number): boolean => {
      try {
        this.#open(other, symbol);
        return true;
      } catch {
        return false;
      }
    };
    return others.reverse().filter(opens).length > 0;
  }

  #open(index: number, symbol: string): OpenLibrary {
    const { variable, abi, loading, libraries } = this.#spec;
    const file = libraries[index] as LibraryFile;
    const { platform, arch } = host.process;
    const abis = abi.split(", ");
    if (!abis.includes(`${platform}-${arch}`)) {
      const named = abis.length > 1 ? `${abis.slice(0, -1).join(", ")} and ${abis.at(-1)} ABIs` : `${abi} ABI`;
      throw new Error(
        `this binding was generated for the ${named} and cannot load on ${platform}-${arch}: generate it again for this target`,
      );
    }
    const given = chosen ?? environment(variable);
    const flags = { ...loading, deep: bindsDeeply(symbol) };
    const failures: string[] = [];
    for (const path of placesFor(file, index, given, this.#moduleUrl)) {
      let library: OpenLibrary;
      try {
        const load = (): Loaded => loadLibrary(path, flags);
        library = { path, ...(auditor()?.load(load) ?? load()) };
      } catch (error) {
        failures.push(`  ${loadFailure(path, error as Error)}`);
        continue;
      }
      if (library.base) followErrnoOf(library.base);
      this.#opened[index] = library;
      // Until the first one has loaded, the program may still say where it is.
      hasOpened ||= index === 0;
      return library;
    }
    const advice =
      given.length > 0
        ? `The path was set by ${chosen ? "setLibraryPath()" : variable}.`
        : `Install it, or give its path in ${variable} or to setLibraryPath().`;
    throw new Error(`cannot load the library "${file.name}". Looked for:\n${failures.join("\n")}\n${advice}`);
  }
}

/** A caller may have cleared `errno` or the last error in order to see whether its call sets it. */
function keepingErrors<T>(action: () => T): T {
  const [code, windowsCode] = [errno(), lastError()];
  const result = action();
  setErrno(code);
  setLastError(windowsCode);
  return result;
}

/** With several C runtimes, only asking after each call tells whose `errno` was set last. */
function sharingErrno<Result>(fn: NativeFunction<Result>): NativeFunction<Result> {
  return (...args) => {
    const result = fn(...args);
    errno();
    return result;
  };
}
