import type { Target } from "../c/target.js";

/** A function or variable that the loader finds by name. */
export interface Import {
  /** Its name in C, without Mach-O's underscore or ELF's version. */
  symbol: string;
  /** The library that it is expected from, where the file says so. */
  library?: string;
}

/** A made-up writable spot that stands for every thread's own variables. */
export const THREAD_STORAGE = 0x7f00_0000;
/** What a slot is said to hold where the loader puts the code that finds a thread's variable. */
export const THREAD_OFFSET_FINDER: Import = { symbol: "<thread offset>" };

/** The same for Windows' guards of indirect calls. One checks an address, and the other calls the one in the result's register. */
export const CALL_CHECKER: Import = { symbol: "<call checker>" };
export const CALL_DISPATCHER: Import = { symbol: "<call dispatcher>" };

export type Region = "code" | "constant" | "writable";

/** A shared library as the loader would lay it out. Addresses count from the start of the image. */
export interface Image extends Pick<Target, "os" | "arch"> {
  /** The libraries that the loader opens with it. */
  dependencies: string[];
  /** The folders that it names for finding them, with its own folder filled in. */
  searchFolders: string[];
  /** Where the default version of a symbol is, or what it is forwarded to. A resolver's choice is not known. */
  exported(symbol: string): number | Import | undefined;
  /** What is read-only once it is relocated is constant, and so is a slot of an import table. */
  regionAt(address: number): Region | undefined;
  /** From there to the end of what the file holds of that segment. Empty for memory that starts as zeros. */
  bytesAt(address: number): Buffer;
  /** What the loader writes there. A symbol that the image itself defines is given as its address. */
  pointerAt(address: number): number | Import | undefined;
  /** By the symbol and unwind tables. A part that was split off a function may count too. */
  startsFunction(address: number): boolean;
  /** The nearest such start at or before an address. */
  startBefore(address: number): number | undefined;
}
