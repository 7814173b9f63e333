import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import {
  clangCommand,
  compilesFor,
  factsOf,
  gccCommands,
  targetVariable,
  zigCommands,
} from "../build/native/candidates.js";
import type { CModel } from "../c/model.js";
import type { Target } from "../c/target.js";
import { InputError } from "../diagnostics.js";
import { LIBC_DIR, LIBC_HEADER_NAMES, libcHeader } from "../preprocess/builtin/libc-headers.js";
import type { PreprocessRequest } from "../preprocess/model.js";
import { HeaderSearch } from "../preprocess/search.js";
import { askCompiler, type CompilerFacts } from "../preprocess/system.js";

export interface Compiler extends CompilerFacts {
  command: string;
}

/** The one that was named, else the first of the usual ones that compiles for the target. */
export function chooseCompiler(named: string | undefined, target: Target): Compiler {
  const usual = [targetVariable("CC", target), process.env.CC, ...gccCommands(target), clangCommand(target)];
  let onOtherLibc: Compiler | undefined;
  for (const command of named === undefined ? [...usual, ...zigCommands(target)] : [named]) {
    const facts = command ? (named === undefined ? factsOf : askCompiler)(command) : undefined;
    if (!command || !facts) continue;
    if (compilesFor(facts, target)) return { command, ...facts };
    if (sameAbi(facts.target, target)) onOtherLibc ??= { command, ...facts };
  }
  if (onOtherLibc) return onOtherLibc;
  throw new InputError({
    message: `verify needs a C compiler for ${target.triple}, and ${named === undefined ? "none was found" : `"${named}" is not one`}`,
    hint: "install gcc or clang, or name one with --cc; clang compiles for every target",
  });
}

function sameAbi(a: Target, b: Target): boolean {
  return a.triple === b.triple || (a.os === "linux" && b.os === "linux" && a.arch === b.arch);
}

/** The flags with which the compiler reads the headers that gen-facade read. */
export function compilerFlags(compiler: Compiler, request: PreprocessRequest, scratch: string): string[] {
  const clang = compiler.predefined.includes("#define __clang__ ");
  const search = new HeaderSearch(request);
  const roots = request.headers.map((header) => search.findRoot(header).loaded.file.path);
  const lacksLibc = search.find("stdio.h", undefined, 0)?.loaded.file.builtIn ?? true;
  const standIns = clang && lacksLibc && request.systemIncludeDirs.includes(LIBC_DIR);
  const systemDirs = request.systemIncludeDirs.flatMap((dir) => {
    if (dir === LIBC_DIR) return standIns ? [writeStandIns(join(scratch, "libc"), request.target)] : [];
    return standIns || !compiler.systemIncludeDirs.includes(dir) ? [dir] : [];
  });
  return [
    ...["-c", "-w", "-g0", "-fno-lto", "-fdiagnostics-color=never"],
    // The optimiser answers what is no constant expression, but the headers must not notice it.
    ...["-O1", "-U__OPTIMIZE__", "-D__NO_INLINE__"],
    // `restrict` is no part of the ABI or of the model, yet behind a pointer it makes two types differ.
    ...["-Drestrict=", "-D__restrict=", "-D__restrict__="],
    // The same goes for `noreturn` on a function pointer.
    ...["-Dnoreturn=unused", "-D__noreturn__=__unused__"],
    ...(clang ? ["-ferror-limit=0", "-fno-caret-diagnostics"] : ["-fno-diagnostics-show-caret"]),
    ...(standIns ? ["-nostdlibinc", "-ffreestanding"] : []),
    ...request.includeDirs.flatMap((dir) => ["-I", resolve(request.cwd, dir)]),
    ...systemDirs.flatMap((dir) => ["-idirafter", dir]),
    ...request.defines.map((define) => `-D${define}`),
    ...request.undefines.map((name) => `-U${name}`),
    ...roots.flatMap((path) => ["-include", path]),
  ];
}

/** A tag that is first named in a parameter list could not be named again by a probe. */
export function declareTags({ records }: CModel, scratch: string): string[] {
  const path = join(scratch, "tags.h");
  writeFileSync(
    path,
    records.map(({ keyword, tag, layout }) => (tag && !layout ? `${keyword} ${tag};\n` : "")).join(""),
  );
  return ["-include", path];
}

/** Where the target's C library is not installed, the compiler gets the stand-ins that gen-facade used. */
function writeStandIns(dir: string, target: Target): string {
  // Those that the target lacks are empty, to hide this machine's.
  for (const name of LIBC_HEADER_NAMES) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), libcHeader(name, target) ?? "");
  }
  return dir;
}
