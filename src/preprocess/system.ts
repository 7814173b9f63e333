import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseTarget, type Target } from "../c/target.js";
import { InputError } from "../diagnostics.js";
import { LIBC_DIR } from "./builtin/libc-headers.js";
import {
  type Environment,
  frameworkDirs,
  macPrefixes,
  macSdk,
  microsoftDirs,
  mingwPrefixes,
  pathList,
  vcpkgPrefixes,
} from "./prefixes.js";
import { runCompiler } from "./run-compiler.js";

/** Where the target's usual compiler would look, and its package managers install. It runs no program. */
export function defaultSystemIncludeDirs(
  target: Target,
  env: Environment = process.env,
  cwd = process.cwd(),
): string[] {
  const named = [...pathList(env.CPATH), ...pathList(env.C_INCLUDE_PATH)];
  const vcpkg = vcpkgPrefixes(target, env, cwd).map(includeIn);
  const libc = libcDirs(target, env);
  const local = process.platform === "win32" ? [] : ["/usr/local/include"];
  const mac = macPrefixes(target, env).map(includeIn);
  const native = target.os === process.platform && (target.os !== "linux" || target.arch === process.arch);
  const hasLibc = libc.some((dir) => existsSync(join(dir, "stdio.h")));
  const msys = target.environment === "msvc" ? pathList(env.MINGW_PREFIX).map(includeIn) : [];
  const own = native ? [...local, ...mac, ...libc] : hasLibc ? [...(target.os === "darwin" ? mac : []), ...libc] : [];
  // The libraries of another system or compiler are still found, but its C library is hidden behind the stand-ins.
  const foreign = native ? msys : [...msys, ...local, ...mac, ...(target.os === "linux" ? [] : libc), "/usr/include"];
  const dirs = [...named, ...vcpkg, ...own, ...(foreign.length > 0 ? [LIBC_DIR, ...foreign] : [])];
  return [...new Set(dirs)].filter((dir) => dir === LIBC_DIR || existsSync(dir));
}

/** Those of package managers, which the compiler may know nothing of. */
export function managedIncludeDirs(target: Target, cwd: string): string[] {
  const homebrew = target.os === "darwin" ? macPrefixes(target, process.env) : [];
  return [...vcpkgPrefixes(target, process.env, cwd), ...homebrew].map(includeIn);
}

function includeIn(prefix: string): string {
  return join(prefix, "include");
}

function libcDirs(target: Target, env: Environment): string[] {
  const { os, arch, environment } = target;
  const processor = arch === "x64" ? "x86_64" : "aarch64";
  if (os === "darwin") return [...macSdk(env).map((sdk) => join(sdk, "usr/include")), ...frameworkDirs(target, env)];
  if (environment === "msvc") return microsoftDirs(target, env).include;
  if (os === "win32") return mingwPrefixes(target, env).map(includeIn);
  const triple = `${processor}-linux-${environment}`;
  const multiarch = `/usr/include/${triple}`;
  // Debian's musl is whole in its own folder, while glibc shares /usr/include between processors.
  if (existsSync(join(multiarch, "stdio.h"))) return [multiarch, "/usr/include"];
  const native = process.platform === "linux" && arch === process.arch;
  return native || existsSync(join(multiarch, "bits")) ? [multiarch, "/usr/include"] : [`/usr/${triple}/include`];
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
