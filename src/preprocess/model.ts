import type { Target } from "../c/target.js";
import type { Place } from "../diagnostics.js";

export interface PreprocessRequest {
  /** Paths, or names on the include path. They are read in order, as one translation unit. */
  headers: string[];
  /** What relative paths are resolved against. */
  cwd: string;
  /** From `-I` and pkg-config. */
  includeDirs: string[];
  /** Searched last. */
  systemIncludeDirs: string[];
  /** As for `-D`: `NAME`, `NAME=value` or `NAME(a)=value`. */
  defines: string[];
  /** Those that switch on the code in a header-only library. They hold only where that header is compiled as a source. */
  implementationDefines?: string[];
  undefines: string[];
  target: Target;
  /** The `#define` lines of the compiler named by `--cc`, in place of the target's built-in ones. */
  predefined?: string;
  /** The stand-ins are used by choice, so that every machine reads the same. */
  isPortable?: boolean;
}

export interface SourceFile {
  /** Absolute. Built-in headers are `<built-in>/stddef.h` and so on. */
  path: string;
  /** The decoded text. */
  text: string;
  /** The comments in groups that were not skipped, in order. */
  comments: Comment[];
  /** Every `#include` in this file that was resolved, also those that a guard made empty. */
  includes: { file: SourceFile; spelling: string; quoted: boolean }[];
  builtIn: boolean;
}

export interface Comment {
  /** With its delimiters. */
  text: string;
  line: number;
  endLine: number;
  /** Whether code stands before it on its first line. */
  trailing: boolean;
}

/** A `pragma` token holds the text after `#pragma`, or the unquoted argument of `_Pragma`. */
export type TokenKind = "identifier" | "number" | "char" | "string" | "punctuator" | "pragma" | "other";

export interface Token {
  kind: TokenKind;
  /** Digraphs are given their usual spelling by the parser, not here. */
  text: string;
  /** A token from a macro's body stands where the outermost macro was used. */
  file: SourceFile;
  line: number;
  column: number;
  spaceBefore: boolean;
}

export interface Macro {
  name: string;
  /** Undefined for an object-like macro. `...` is the parameter `__VA_ARGS__`. */
  params: string[] | undefined;
  variadic: boolean;
  body: Token[];
  file: SourceFile;
  line: number;
  column: number;
}

/** A macro named in the source text. Annotations such as `_Out_` expand to nothing and leave only this. */
export interface MacroUse {
  name: string;
  /** The index in `tokens` at which its expansion starts. */
  index: number;
}

export interface Preprocessed {
  tokens: Token[];
  /** The headers that were asked for. */
  roots: SourceFile[];
  /** Every file read, in order of first inclusion. */
  files: SourceFile[];
  /** Paths that were tried and did not exist: making one of them changes the result. */
  absentPaths: string[];
  /** The macros in force at the end, in order of definition. */
  macros: ReadonlyMap<string, Macro>;
  macroUses: MacroUse[];
  /**
   * Expands C text with the macros in force at the end. Undefined when it is malformed, passes a limit,
   * or depends on the place of use, as `__LINE__` and `__DATE__` do.
   */
  expand(text: string): Token[] | undefined;
}

export function placeOf({ file, line, column }: Token | Macro): Place {
  return { file: file.path, line, column };
}
