import { readFileSync, statSync } from "node:fs";
import { extname } from "node:path";
import { InputError } from "../../diagnostics.js";
import { displayPath } from "../../paths.js";

export type Language = "c" | "c++";
export type SourceKind = Language | "object" | "archive";

const KINDS: [SourceKind, string[]][] = [
  ["c", [".c", ".m", ".s", ".S", ".h"]],
  ["c++", [".cpp", ".cc", ".cxx", ".c++", ".C", ".mm", ".hpp", ".hh", ".hxx"]],
  ["object", [".o", ".obj"]],
  ["archive", [".a", ".lib"]],
];
/** Mangled names and the exception tables of C++, in an object's symbol table. */
const CXX_SYMBOL = /\0_?(_Z[NnSTd]\w|__gxx_personality|__cxa_(?!finalize|atexit)|__dynamic_cast)/;

export function checkSources(sources: string[]): void {
  for (const source of sources) {
    if (!statSync(source, { throwIfNoEntry: false })?.isFile()) {
      throw new InputError({ message: `the source file ${displayPath(source)} does not exist` });
    }
    kindOf(source);
  }
}

export function kindOf(source: string): SourceKind {
  const kind = KINDS.find(([, extensions]) => extensions.includes(extname(source)))?.[0];
  if (kind) return kind;
  throw new InputError({
    message: `${displayPath(source)} is no kind of source that gen-facade knows`,
    hint: "a source ends in .c, .cpp, .cc, .cxx, .o or .a, or is a header with its code inside; a shared library goes with --library",
  });
}

export function isHeader(source: string): boolean {
  return /\.(h|hpp|hh|hxx)$/.test(source);
}

/** Whether a `-D` is named as those are that make a header define its functions. */
export function isImplementationSwitch(define: string): boolean {
  return /^(\w*_)?IMPL(EMENT(ATION)?)?(_\w*)?(=|$)/.test(define);
}

export function needsCxxRunTime(object: string): boolean {
  return CXX_SYMBOL.test(readFileSync(object, "latin1"));
}
