// Opens the native libraries, at the first call.
import { host } from "./host.js";
import { bindsDeeply } from "./library-scope.js";
import { missingSymbol, placesFor } from "./library-search.js";
import { errno, type NativeFunction, type NativeLibrary, type NativeType, openLibrary, setErrno } from "./native.js";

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
  libraries: LibraryFile[];
}

interface OpenLibrary {
  path: string;
  native: NativeLibrary;
}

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
  readonly #opened: OpenLibrary[] = [];
  readonly #addresses = new Map<string, bigint>();

  /** Bundled libraries are found from `moduleUrl`. */
  constructor(moduleUrl: string | undefined, spec: LibrarySpec) {
    this.#moduleUrl = moduleUrl;
    this.#spec = spec;
  }

  bind<Result>(symbol: string, result: NativeType, params: NativeType[]): NativeFunction<Result> {
    // A caller may have cleared errno in order to see whether this call sets it.
    const before = errno();
    const bound = this.#holderOf(symbol).bind<Result>(symbol, result, params);
    setErrno(before);
    return bound;
  }

  address(symbol: string): bigint {
    const address = this.#addresses.get(symbol) ?? (this.#holderOf(symbol).address(symbol) as bigint);
    this.#addresses.set(symbol, address);
    return address;
  }

  #holderOf(symbol: string): NativeLibrary {
    for (const [index, file] of this.#spec.libraries.entries()) {
      this.#opened[index] ??= this.#open(file, index, symbol);
      const { native } = this.#opened[index];
      if (native.address(symbol) !== undefined) return native;
    }
    throw missingSymbol(
      symbol,
      this.#opened.map(({ path }) => path),
    );
  }

  #open(file: LibraryFile, index: number, symbol: string): OpenLibrary {
    const { variable, abi } = this.#spec;
    const { platform, arch, env } = host.process;
    const abis = abi.split(", ");
    if (!abis.includes(`${platform}-${arch}`)) {
      const named = abis.length > 1 ? `${abis.slice(0, -1).join(", ")} and ${abis.at(-1)} ABIs` : `${abi} ABI`;
      throw new Error(
        `this binding was generated for the ${named} and cannot load on ${platform}-${arch}: generate it again for this target`,
      );
    }
    const given = chosen ?? env[variable]?.split(platform === "win32" ? ";" : ":").filter(Boolean) ?? [];
    const deep = bindsDeeply(symbol);
    const failures: string[] = [];
    for (const path of placesFor(file, index, given, this.#moduleUrl)) {
      try {
        const native = openLibrary(path, deep);
        hasOpened = true;
        return { path, native };
      } catch (error) {
        const isSearched = !/[\\/]/.test(path);
        const reason = (error as Error).message.replace(/^Failed to load shared library: /, "");
        failures.push(`  ${path}${isSearched ? ", on the system's library path" : ""}: ${reason}`);
      }
    }
    const advice =
      given.length > 0
        ? `The path was set by ${chosen ? "setLibraryPath()" : variable}.`
        : `Install it, or give its path in ${variable} or to setLibraryPath().`;
    throw new Error(`cannot load the library "${file.name}". Looked for:\n${failures.join("\n")}\n${advice}`);
  }
}
