import { existsSync, readdirSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { parseTarget, type Target } from "../c/target.js";
import { InputError } from "../diagnostics.js";
import { LIBC_DIR } from "./builtin/libc-headers.js";
import { runCompiler } from "./run-compiler.js";

type Environment = Record<string, string | undefined>;

/** The folders in a variable such as `CPATH`. */
export function pathList(value: string | undefined): string[] {
  return (value ?? "").split(delimiter).filter((dir) => dir !== "");
}

/** Where the target's usual compiler would look. It runs no program. */
export function defaultSystemIncludeDirs(target: Target, env: Environment = process.env): string[] {
  const named = [...pathList(env.CPATH), ...pathList(env.C_INCLUDE_PATH)];
  const libc = libcDirs(target, env);
  const libraries = libraryDirs(env);
  const native = target.os === process.platform && (target.os !== "linux" || target.arch === process.arch);
  const hasLibc = libc.some((dir) => existsSync(join(dir, "stdio.h")));
  // For another system, this machine's libraries are still found, but its C library is hidden behind the stand-ins.
  const dirs = native ? [...libraries, ...libc] : [...(hasLibc ? libc : []), LIBC_DIR, ...libraries, "/usr/include"];
  return [...new Set([...named, ...dirs])].filter((dir) => dir === LIBC_DIR || existsSync(dir));
}

function libraryDirs(env: Environment): string[] {
  if (process.platform === "win32") return [];
  const homebrew = process.platform === "darwin" ? [env.HOMEBREW_PREFIX ?? "/opt/homebrew", "/opt/local"] : [];
  return ["/usr/local", ...homebrew].map((prefix) => `${prefix}/include`);
}

function libcDirs({ os, arch, environment }: Target, env: Environment): string[] {
  const processor = arch === "x64" ? "x86_64" : "aarch64";
  if (os === "darwin")
    return macSdk(env).flatMap((sdk) => [join(sdk, "usr/include"), join(sdk, "System/Library/Frameworks")]);
  if (environment === "msvc")
    return env.INCLUDE ? env.INCLUDE.split(";").filter((dir) => dir !== "") : visualStudio(env);
  if (os === "win32")
    return [`/usr/${processor}-w64-mingw32/include`, ...pathList(env.MINGW_PREFIX).map((dir) => join(dir, "include"))];
  const triple = `${processor}-linux-${environment}`;
  const multiarch = `/usr/include/${triple}`;
  // Debian's musl is whole in its own folder, while glibc shares /usr/include between processors.
  if (existsSync(join(multiarch, "stdio.h"))) return [multiarch, "/usr/include"];
  const native = process.platform === "linux" && arch === process.arch;
  return native || existsSync(join(multiarch, "bits")) ? [multiarch, "/usr/include"] : [`/usr/${triple}/include`];
}

function macSdk(env: Environment): string[] {
  const developer = env.DEVELOPER_DIR ?? "/Applications/Xcode.app/Contents/Developer";
  const candidates = [
    env.SDKROOT,
    join(developer, "Platforms/MacOSX.platform/Developer/SDKs/MacOSX.sdk"),
    "/Library/Developer/CommandLineTools/SDKs/MacOSX.sdk",
  ];
  return candidates.filter((sdk): sdk is string => sdk !== undefined && existsSync(sdk)).slice(0, 1);
}

/** What a developer prompt would put in `INCLUDE`, for the newest installed versions. */
function visualStudio(env: Environment): string[] {
  const roots = [env.ProgramFiles, env["ProgramFiles(x86)"]].filter((root) => root !== undefined);
  const tools = roots
    .flatMap((root) => newestFirst(join(root, "Microsoft Visual Studio")))
    .flatMap(newestFirst)
    .flatMap((edition) => newestFirst(join(edition, "VC/Tools/MSVC")))[0];
  const kit = roots.flatMap((root) => newestFirst(join(root, "Windows Kits/10/Include")))[0];
  return tools && kit ? [join(tools, "include"), ...["ucrt", "shared", "um"].map((part) => join(kit, part))] : [];
}

function newestFirst(dir: string): string[] {
  try {
    const names = readdirSync(dir).sort((a, b) => b.localeCompare(a, "en", { numeric: true }));
    return names.map((name) => join(dir, name));
  } catch {
    return [];
  }
}

export interface CompilerFacts {
  target: Target;
  predefined: string;
  systemIncludeDirs: string[];
}

/** Asks gcc or clang for its target, macros and include path. `cc` may carry flags. */
export function askCompiler(cc: string): CompilerFacts {
  const { succeeded, stdout, stderr } = runCompiler(cc, ["-E", "-dM", "-v", "-x", "c", "-"]);
  const list = /^#include <\.\.\.> search starts here:\r?$(.*?)^End of search list/ms.exec(stderr)?.[1];
  if (!succeeded || list === undefined) {
    const complaint = stderr.split("\n").find((line) => /error/i.test(line));
    throw new InputError({
      message: `the compiler "${cc}" did not list its macros and include path${complaint ? `: ${complaint}` : ""}`,
      hint: "--cc takes a compiler with gcc's flags, such as gcc or clang; for MSVC, leave it out",
    });
  }
  const lines = list.split("\n").map((line) => line.replace("(framework directory)", "").trim());
  const dirs = lines.filter((dir) => dir !== "").map((dir) => resolve(dir));
  const triple = /^Target: (\S+)/m.exec(stderr)?.[1] ?? "";
  // musl-gcc is glibc's gcc with other folders, and still gives that one's triple.
  const actual = linuxLibcIn(dirs) === "musl" ? triple.replace(/-linux(-gnu)?$/, "-linux-musl") : triple;
  return { target: targetOf(cc, stdout, actual), predefined: stdout.replaceAll("\r\n", "\n"), systemIncludeDirs: dirs };
}

/** Whose headers come first on an include path. */
export function linuxLibcIn(dirs: string[]): "gnu" | "musl" | undefined {
  for (const dir of dirs) {
    if (existsSync(join(dir, "bits/alltypes.h"))) return "musl";
    if (existsSync(join(dir, "gnu/libc-version.h"))) return "gnu";
  }
  return undefined;
}

/** The macros also show the effect of flags such as `-m32` and `-funsigned-char`, which the triple does not. */
function targetOf(cc: string, macros: string, triple: string): Target {
  const macro = (name: string) => new RegExp(`^#define ${name} (.*?)\\r?$`, "m").exec(macros)?.[1];
  const target = parseTarget(triple);
  if (macro("__SIZEOF_POINTER__") !== "8") {
    throw new InputError({ message: `the compiler "${cc}" does not make 64-bit code, and no other is supported` });
  }
  return {
    ...target,
    charSigned: macro("__CHAR_UNSIGNED__") === undefined,
    wcharSize: macro("__SIZEOF_WCHAR_T__") === "2" ? 2 : 4,
    wcharSigned: !macro("__WCHAR_TYPE__")?.includes("unsigned"),
    longDoubleSize: macro("__SIZEOF_LONG_DOUBLE__") === "8" ? 8 : 16,
  };
}
