// The command lines for gcc or clang. They are lists of arguments and never see a shell.
import { basename, dirname } from "node:path";
import { isInside, relativeSpecifier, withSlashes } from "../../paths.js";
import type { PreprocessRequest } from "../../preprocess/model.js";
import { managedIncludeDirs } from "../../preprocess/system.js";
import type { Compiler } from "./compiler.js";
import { isHeader, kindOf, type Language, needsCxxRunTime } from "./sources.js";

export interface NativeJob {
  request: PreprocessRequest;
  compiler: Compiler;
  /** Where the headers were found. */
  roots: string[];
  sources: string[];
  /** The C text of the shim. */
  shim: string | undefined;
  /** Linker arguments for the libraries that it calls into. */
  link: string[];
  /**
   * Gives C text to link in as well, once the sources have compiled. It is told the sources and the headers that they
   * include, but for the system's. An array that it defines with external linkage is in the file's bytes.
   */
  stamp?: (projectFiles: string[]) => string;
}

/**
 * A header that marks its functions `dllimport` would make the shim, and one source, look for another's in some other
 * DLL. MinGW reaches what really is in another DLL without the mark. The word must stay an attribute's name.
 */
const WITHOUT_DLLIMPORT = ["-Ddllimport=unused", "-D__dllimport__=__unused__"];

/** Writes `object`, and beside it a depfile with `.d` added. A header needs an empty file there, with `.empty` added. */
export function compileCommand(job: NativeJob, source: string, language: Language, object: string): string[] {
  const { request, compiler } = job;
  const { cwd } = request;
  const own = (language === "c++" && compiler.flags.CXXFLAGS) || cFlags(compiler, language);
  return [
    ...compiler.drivers[language],
    ...["-c", "-O2", ...(request.target.os === "win32" ? [] : ["-fPIC"])],
    // zig adds debugging data unasked, with the paths of this machine.
    ...(compiler.isZig ? ["-g0"] : []),
    ...(isMingw(compiler) ? WITHOUT_DLLIMPORT : []),
    // Relative paths and these maps keep the library the same from folder to folder.
    ...[`-ffile-prefix-map=${cwd}=.`, `-ffile-prefix-map=${dirname(object)}=.`],
    ...includeArguments(job),
    // The shim is in a folder of its own, and names the headers from the working directory.
    ...(job.sources.includes(source) ? [] : ["-iquote", ".", "-idirafter", "."]),
    ...request.defines.map((define) => `-D${define}`),
    ...(isHeader(source) ? (request.implementationDefines ?? []).map((define) => `-D${define}`) : []),
    ...request.undefines.map((name) => `-U${name}`),
    ...[...compiler.flags.CPPFLAGS, ...own],
    ...["-MD", "-MT", "object", "-MF", `${object}.d`, "-o", object],
    // Given as the file to compile, a header would be precompiled, or warned of for its `#pragma once`.
    ...(isHeader(source)
      ? ["-include", portable(source, cwd), "-x", language, `${object}.empty`]
      : [portable(source, cwd)]),
  ];
}

/** The compiler is to find each header that gen-facade found, and the same one. */
function includeArguments({ request, roots, compiler }: NativeJob): string[] {
  const { cwd, target, includeDirs, systemIncludeDirs } = request;
  const isFrameworks = (dir: string) => target.os === "darwin" && basename(dir) === "Frameworks";
  // A package may name this machine's /usr/include, whose C library must not hide the target's.
  const isLate = (dir: string) => compiler.isCross && /^\/usr\/include(\/\w+-linux-\w+)?$/.test(dir);
  const managed = managedIncludeDirs(target, cwd).filter((dir) => systemIncludeDirs.includes(dir));
  const holdsRoot = (dir: string) => !isFrameworks(dir) && roots.some((root) => isInside(root, dir));
  const late = [
    ...includeDirs.filter(isLate),
    ...roots.map(dirname).filter((dir) => !systemIncludeDirs.includes(dir)),
    ...(compiler.isCross || target.os === "win32" ? systemIncludeDirs.filter(holdsRoot) : []),
  ];
  return [
    ...includeDirs
      .filter((dir) => !isLate(dir))
      .map((dir) => `${isFrameworks(dir) ? "-F" : "-I"}${portable(dir, cwd)}`),
    ...managed.flatMap((dir) => ["-isystem", dir]),
    ...systemIncludeDirs.filter(isFrameworks).flatMap((dir) => ["-iframework", dir]),
    ...[...new Set(late)].flatMap((dir) => ["-idirafter", portable(dir, cwd)]),
  ];
}

/** Microsoft's linker cannot be told to export everything, and zig does not pass that on to its own. */
export function needsExportList({ target, isZig }: Compiler): boolean {
  return target.os === "win32" && (isZig || target.environment === "msvc");
}

/** Where a list of exports is needed, it is in a file beside `library`, with `.def` added. */
export function linkCommand(job: NativeJob, objects: string[], library: string): string[] {
  const { compiler } = job;
  const { os } = compiler.target;
  const language =
    job.sources.some((source) => kindOf(source) === "c++") || objects.some(needsCxxRunTime) ? "c++" : "c";
  const libraries = [...job.link, ...compiler.flags.LDFLAGS];
  return [
    ...compiler.drivers[language],
    ...["-shared", ...cFlags(compiler, language), "-o", library],
    ...(compiler.isZig && os !== "darwin" && !compiler.flags.CFLAGS.includes("-g") ? ["-s"] : []),
    ...objects.flatMap((path) => (kindOf(path) === "archive" ? wholeArchive(path, compiler) : [path])),
    // Without this, a function named like one of Node's or the C library's would call theirs.
    ...(os === "linux" ? ["-Wl,-Bsymbolic"] : []),
    ...(os === "darwin" ? ["-Wl,-install_name,@rpath/library"] : []),
    ...(compiler.target.environment === "msvc" ? ["-Xlinker", `-def:${library}.def`, "-Xlinker", "-Brepro"] : []),
    ...(isMingw(compiler) ? mingwArguments(compiler, library, libraries) : libraries),
    ...(os === "linux" ? ["-lm", "-pthread"] : []),
  ];
}

/** Nothing in the library calls an archive's functions, so the linker would leave them all out. */
function wholeArchive(path: string, { target }: Compiler): string[] {
  if (target.os === "darwin") return ["-Xlinker", "-force_load", "-Xlinker", path];
  if (target.environment === "msvc") return ["-Xlinker", `-wholearchive:${path}`];
  return ["-Wl,--whole-archive", path, "-Wl,--no-whole-archive"];
}

function mingwArguments({ isZig }: Compiler, library: string, libraries: string[]): string[] {
  if (isZig) return [`${library}.def`, ...libraries];
  // One `dllexport`, as the shim has, would hide every function that has none.
  const exportAll = "-Wl,--export-all-symbols";
  // The time and the output's path would get into the file.
  const reproducible = "-Wl,--no-insert-timestamp,--disable-auto-image-base";
  // The DLLs of MinGW's own run time are not on the machines that the library is shipped to.
  const hidden = "-Wl,--exclude-libs,libgcc_eh.a:libpthread.a:libwinpthread.a";
  return [exportAll, reproducible, hidden, "-static", "-pthread", "-Wl,-Bdynamic", ...libraries, "-Wl,-Bstatic"];
}

export function isMingw({ target }: Compiler): boolean {
  return target.os === "win32" && target.environment === "gnu";
}

/** `./` also keeps a name that starts with `-` or `@` from being read as an option. */
export function portable(path: string, cwd: string): string {
  return isInside(path, cwd) ? relativeSpecifier(cwd, path) : withSlashes(path);
}

/** C++ gets CFLAGS too, but for the choice of a C standard. */
function cFlags({ flags }: Compiler, language: Language): string[] {
  return flags.CFLAGS.filter((flag) => language === "c" || !/^-std=(c|gnu|iso)\d/.test(flag));
}
