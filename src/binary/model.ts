import type { Target } from "../c/target.js";

export type Arch = Target["arch"];

/** What a shared library says of itself, or a stub that stands for one at link time. */
export interface SharedLibrary {
  format: "elf" | "mach-o" | "tbd" | "pe" | "import library";
  /** The soname, the install name, or the DLL that an import library stands for. A DLL itself goes by its file's name. */
  soname: string | undefined;
  /** The libraries that the loader opens with it. A stub lists none. */
  dependencies: string[];
  /** By its name in C, without the underscore that Mach-O adds. */
  exports(symbol: string): boolean;
}
