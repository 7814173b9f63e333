// The command lines for gcc or clang. They are lists of arguments and never see a shell.
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { isInside, relativeSpecifier } from "../../paths.js";
import type { PreprocessRequest } from "../../preprocess/model.js";
import { shellWords } from "../../text/shell-words.js";
import { kindOf, type Language, needsCxxRunTime } from "./sources.js";

export interface NativeJob {
  request: PreprocessRequest;
  /** The compiler that the options name. */
  cc: string | undefined;
  /** Where the headers were found. */
  roots: string[];
  sources: string[];
  /** The C text of the shim. */
  shim: string | undefined;
  /** Linker arguments for the libraries that it calls into. */
  link: string[];
}

/** Writes `object`, and beside it a depfile with `.d` added. */
export function compileCommand(job: NativeJob, source: string, language: Language, object: string): string[] {
  const { request, roots } = job;
  const { cwd } = request;
  const headerDirs = new Set(roots.map(dirname).filter((dir) => !request.systemIncludeDirs.includes(dir)));
  const own = language === "c++" && process.env.CXXFLAGS !== undefined ? flags("CXXFLAGS") : cFlags(language);
  return [
    ...driver(job.cc, language),
    ...["-c", "-O2", ...(request.target.os === "win32" ? [] : ["-fPIC"])],
    // Relative paths and these maps keep the library the same from folder to folder.
    ...[`-ffile-prefix-map=${cwd}=.`, `-ffile-prefix-map=${dirname(object)}=.`],
    ...request.includeDirs.map((dir) => `-I${portable(dir, cwd)}`),
    ...[...headerDirs].flatMap((dir) => ["-idirafter", portable(dir, cwd)]),
    // The shim is in a folder of its own, and names the headers from the working directory.
    ...(job.sources.includes(source) ? [] : ["-iquote", ".", "-idirafter", "."]),
    ...request.defines.map((define) => `-D${define}`),
    ...request.undefines.map((name) => `-U${name}`),
    ...[...flags("CPPFLAGS"), ...own],
    ...["-MD", "-MT", "object", "-MF", `${object}.d`, "-o", object, portable(source, cwd)],
  ];
}

export function linkCommand(job: NativeJob, objects: string[], library: string): string[] {
  const { os } = job.request.target;
  const language =
    job.sources.some((source) => kindOf(source) === "c++") || objects.some(needsCxxRunTime) ? "c++" : "c";
  // Nothing in the library calls an archive's functions, so the linker would leave them all out.
  const whole = (path: string) =>
    os === "darwin" ? ["-force_load", path] : ["-Wl,--whole-archive", path, "-Wl,--no-whole-archive"];
  return [
    ...driver(job.cc, language),
    ...["-shared", ...cFlags(language), "-o", library],
    ...objects.flatMap((path) => (kindOf(path) === "archive" ? whole(path) : [path])),
    // Without this, a function named like one of Node's or the C library's would call theirs.
    ...(os === "linux" ? ["-Wl,-Bsymbolic"] : []),
    ...(os === "darwin" ? ["-Wl,-install_name,@rpath/library"] : []),
    ...[...job.link, ...flags("LDFLAGS")],
    ...(os === "linux" ? ["-lm", "-pthread"] : []),
  ];
}

/** `./` also keeps a name that starts with `-` or `@` from being read as an option. */
export function portable(path: string, cwd: string): string {
  return isInside(path, cwd) ? relativeSpecifier(cwd, path) : path;
}

function driver(cc: string | undefined, language: Language): string[] {
  const { CC, CXX } = process.env;
  const words = (command: string) => (existsSync(command) ? [command] : shellWords(command));
  if (language === "c") return words(cc || CC || "cc");
  const named = /(?:(g)cc|(clang))(-\d+)?$/;
  if (CXX || !cc || !words(cc).some((word) => named.test(word))) return words(CXX || "c++");
  return words(cc).map((word) => word.replace(named, "$1$2++$3"));
}

/** C++ gets CFLAGS too, but for the choice of a C standard. */
function cFlags(language: Language): string[] {
  return flags("CFLAGS").filter((flag) => language === "c" || !/^-std=(c|gnu|iso)\d/.test(flag));
}

function flags(variable: string): string[] {
  return shellWords(process.env[variable] ?? "");
}
