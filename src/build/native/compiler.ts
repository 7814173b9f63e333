// Finds the compiler that builds a shared library for a target.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hostTarget, type Target } from "../../c/target.js";
import { InputError } from "../../diagnostics.js";
import { memoize } from "../../memoize.js";
import { pathList } from "../../preprocess/prefixes.js";
import { commandWords, runCompiler } from "../../preprocess/run-compiler.js";
import type { CompilerFacts } from "../../preprocess/system.js";
import { shellWords } from "../../text/shell-words.js";
import {
  clangCommand,
  compilesFor,
  factsOf,
  gccCommands,
  mingwTarget,
  targetVariable,
  zigCommands,
} from "./candidates.js";

export interface Compiler {
  /** As `--cc` takes it. */
  command: string;
  /** What it compiles for: the target that was asked for, or MinGW's in place of MSVC's. */
  target: Target;
  /** Whether this machine's own libraries are of no use to it. */
  isCross: boolean;
  /** zig has a linker and run-time libraries of its own. */
  isZig: boolean;
  /** The program and first arguments for each language. */
  drivers: { c: string[]; "c++": string[] };
  /** What the variables of these names hold for it. Undefined for `CXXFLAGS` that are not set. */
  flags: { CPPFLAGS: string[]; CFLAGS: string[]; CXXFLAGS: string[] | undefined; LDFLAGS: string[] };
}

interface Found {
  command: string;
  /** Undefined for the host's own compiler, which is not asked. */
  facts?: CompilerFacts;
  linker?: string;
}

const NAMES_A_TARGET = /x86_64|aarch64|arm64|musl|mingw|-target|-arch\b/;

/**
 * The first that builds for the target of: the one that is named, `$CC`, the usual names of gcc, clang and zig. The
 * ordinary build for this machine runs no program to find out.
 */
export function findCompiler(target: Target, named?: string): Compiler | undefined {
  const found = search(target, named);
  return found && describe(found, target, named);
}

export function requireCompiler(target: Target, named?: string): Compiler {
  const compiler = findCompiler(target, named);
  if (compiler) return compiler;
  const built = target.environment === "msvc" ? mingwTarget(target) : target;
  const gcc = isThisSystem(target) ? "gcc" : gccCommands(built).slice(2)[0];
  throw new InputError({
    message: `building the library needs a C compiler for ${target.triple}, and none was found`,
    hint: `install ${gcc ? `${gcc}, ` : ""}clang with that system's C library, or zig; or name a compiler with --cc`,
  });
}

function search(target: Target, named: string | undefined): Found | undefined {
  const ask = memoize(factsOf);
  const targets = target.environment === "msvc" ? [target, mingwTarget(target)] : [target];
  const first = (commands: (string | undefined)[], wanted: Target[]): Found | undefined => {
    for (const command of commands) {
      const facts = command ? ask(command) : undefined;
      if (command && facts && wanted.some((each) => compilesFor(facts, each))) return { command, facts };
    }
    return undefined;
  };
  const chosen =
    first([named, targetVariable("CC", target)], targets) ?? hostCompiler(target) ?? first([process.env.CC], targets);
  if (chosen) return chosen;
  for (const each of targets) {
    const found =
      first(gccCommands(each), [each]) ??
      withLinker(first([clangCommand(each)], [each])) ??
      first(zigCommands(each), [each]);
    if (found) return found;
  }
  return undefined;
}

/** Beside musl and on Windows, `cc` may be for another C library than this process has. */
function hostCompiler(target: Target): Found | undefined {
  if (target.triple !== hostTarget().triple || target.environment === "musl" || target.os === "win32") return undefined;
  const { CC, PATH } = process.env;
  if (CC) return NAMES_A_TARGET.test(CC) ? undefined : { command: CC };
  return pathList(PATH).some((dir) => existsSync(join(dir, "cc"))) ? { command: "cc" } : undefined;
}

/** clang compiles for every target, but has neither a C library nor a linker for most. */
function withLinker(clang: Found | undefined): Found | undefined {
  if (!clang || links(clang.command, [])) return clang;
  return links(clang.command, ["-fuse-ld=lld"]) ? { ...clang, linker: "-fuse-ld=lld" } : undefined;
}

/** Whether a small shared library builds with these arguments. */
export function links(command: string, args: string[]): boolean {
  const scratch = mkdtempSync(join(tmpdir(), "gen-facade-"));
  try {
    const source = join(scratch, "probe.c");
    writeFileSync(source, "#include <stdlib.h>\nvoid *probe(size_t size) { return malloc(size); }\n");
    return runCompiler(command, ["-shared", source, "-o", join(scratch, "probe.bin"), ...args]).succeeded;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** On Windows, MinGW and MSVC use the same DLLs. */
export function isThisSystem(target: Target): boolean {
  const { os, arch, environment } = hostTarget();
  return target.os === os && target.arch === arch && (os === "win32" || target.environment === environment);
}

function describe({ command, facts, linker }: Found, target: Target, named: string | undefined): Compiler {
  const { CC } = process.env;
  const isCross = !isThisSystem(target);
  // The plain variables go with $CC, or else with the compiler that was named or is this machine's.
  const isForCC = CC ? command === CC || (!isCross && !NAMES_A_TARGET.test(CC)) : !isCross;
  const variable = (name: string, applies: boolean) =>
    targetVariable(name, target) ?? (applies ? process.env[name] : undefined);
  const flags = (name: string) => variable(name, isForCC || (command === named && !(isCross && CC)));
  const c = commandWords(command);
  const cxx = variable("CXX", isForCC);
  const cxxFlags = flags("CXXFLAGS");
  return {
    command,
    target: facts?.target ?? target,
    isCross,
    isZig: facts?.systemIncludeDirs.some((dir) => /libc[\\/]include[\\/]any-/.test(dir)) ?? false,
    drivers: { c, "c++": cxx ? commandWords(cxx) : (cxxTwin(c) ?? (isCross ? c : ["c++"])) },
    flags: {
      CPPFLAGS: shellWords(flags("CPPFLAGS") ?? ""),
      CFLAGS: shellWords(flags("CFLAGS") ?? ""),
      CXXFLAGS: cxxFlags === undefined ? undefined : shellWords(cxxFlags),
      LDFLAGS: [...(linker ? [linker] : []), ...shellWords(flags("LDFLAGS") ?? "")],
    },
  };
}

const C_DRIVER = /(?<=^|[\\/-])(gcc|clang|cc)((?:-(?:[\d.]+|posix|win32))*(?:\.exe)?)$/i;

/** `x86_64-w64-mingw32-g++-posix` for `x86_64-w64-mingw32-gcc-posix`, and `zig c++` for `zig cc`. */
function cxxTwin(words: string[]): string[] | undefined {
  const at = words.findIndex((word) => !word.startsWith("-") && C_DRIVER.test(word));
  if (at < 0) return undefined;
  const twin = (word: string) =>
    word.replace(C_DRIVER, (_, name, suffix) => `${name.replace(/(?<=g)cc|c$/i, "")}++${suffix}`);
  return words.map((word, index) => (index === at ? twin(word) : word));
}
