import type { Loading } from "../config/options.js";

/** How generated code finds its native code. It is written into `ffi.ts`, so it holds no absolute path. */
export interface LibrarySpec {
  /** The binding's name, which gives the environment variable: `zlib` has `GEN_FACADE_ZLIB_PATH`. */
  name: string;
  /** Opened in order until one has the symbol. A path that the user sets replaces the first. */
  libraries: LibraryFile[];
  loading?: Loading | undefined;
}

export interface LibraryFile {
  /** As after `-l`. */
  name: string;
  /**
   * Tried in order: paths from the output folder, which start with `./` or `../`, and file names for the system's
   * search, such as `libz.so.1`. With none, the platform's names for `name` are tried, in any version.
   */
  candidates: string[];
}

/** The environment variable that points a binding to its library. */
export function libraryVariable(name: string): string {
  return `GEN_FACADE_${name.toUpperCase().replace(/[^A-Z0-9]+/g, "_")}_PATH`;
}
