// The names under which a compiler for a target is usually installed.
import { join } from "node:path";
import { parseTarget, type Target } from "../../c/target.js";
import { InputError } from "../../diagnostics.js";
import { pathList } from "../../preprocess/prefixes.js";
import { askCompiler, type CompilerFacts, linuxLibcIn } from "../../preprocess/system.js";

const processorOf = ({ triple }: Target): string => triple.slice(0, triple.indexOf("-"));

export function mingwTarget(target: Target): Target {
  return parseTarget(`${processorOf(target)}-w64-mingw32`);
}

/** A variable for one target alone, such as `CC_aarch64_linux_gnu`. */
export function targetVariable(name: string, { triple }: Target): string | undefined {
  return process.env[`${name}_${triple.replaceAll("-", "_")}`];
}

export function gccCommands(target: Target): string[] {
  const processor = processorOf(target);
  const { os, environment } = target;
  const vendors = os === "linux" ? ["", "unknown-"] : [];
  const linux = vendors.map((vendor) => `${processor}-${vendor}linux-${environment}-gcc`);
  const mingw = os === "win32" && environment === "gnu" ? [`${processor}-w64-mingw32-gcc`] : [];
  return ["cc", "gcc", ...linux, ...mingw, ...(environment === "musl" ? ["musl-gcc"] : [])];
}

export function clangCommand({ triple }: Target): string {
  return `clang --target=${triple}`;
}

/** zig brings each target's C library with it, but for Microsoft's. */
export function zigCommands(target: Target): string[] {
  const { os, environment } = target;
  const system = { linux: `linux-${environment}`, darwin: "macos", win32: "windows-gnu" }[os];
  return environment === "msvc" ? [] : [`zig cc -target ${processorOf(target)}-${system}`];
}

/** Undefined for a command that is not installed, or is no compiler for a supported target. */
export function factsOf(command: string): CompilerFacts | undefined {
  try {
    return askCompiler(command);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** clang takes any triple, and then uses whichever C library is installed. */
export function compilesFor({ target, systemIncludeDirs }: CompilerFacts, wanted: Target): boolean {
  const libc = wanted.os === "linux" ? linuxLibcIn(systemIncludeDirs) : undefined;
  return target.triple === wanted.triple && (libc ?? wanted.environment) === wanted.environment;
}
/** Where a compiler for the target would be, had it been installed. */
export function compilerPaths(target: Target): string[] {
  const commands = [target, mingwTarget(target)].flatMap((each) => [...gccCommands(each), ...zigCommands(each)]);
  const programs = new Set([...commands, clangCommand(target)].map((command) => command.split(" ")[0]));
  const suffix = process.platform === "win32" ? ".exe" : "";
  return pathList(process.env.PATH).flatMap((dir) => [...programs].map((program) => join(dir, `${program}${suffix}`)));
}
