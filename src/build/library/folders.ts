// The folders in which a target's libraries are looked for.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { hostTarget, type Target } from "../../c/target.js";
import {
  frameworkDirs,
  macPrefixes,
  macSdk,
  microsoftDirs,
  mingwPrefixes,
  pathList,
  vcpkgPrefixes,
} from "../../preprocess/prefixes.js";

export function isHost({ os, arch }: Target): boolean {
  const host = hostTarget();
  return os === host.os && arch === host.arch;
}

/** Those whose libraries generated code finds by name. */
export function systemLibraryDirs(target: Target): string[] {
  const { env } = process;
  if (target.os === "win32") {
    const mingw = mingwPrefixes(target, env).flatMap(libAndBin);
    const system = env.SystemRoot ? [join(env.SystemRoot, "System32")] : [];
    return [...(target.environment === "msvc" ? microsoftDirs(target, env).lib : []), ...mingw, ...system];
  }
  if (target.os === "darwin") {
    const [local, usr] = process.platform === "darwin" ? [["/usr/local"], ["/usr"]] : [[], []];
    const prefixes = [...local, ...macPrefixes(target, env), ...macSdk(env).map((sdk) => join(sdk, "usr")), ...usr];
    return [...prefixes.map((prefix) => join(prefix, "lib")), ...frameworkDirs(target, env)];
  }
  if (process.platform !== "linux") return [];
  const below = [`lib/${target.triple}`, ...(isHost(target) ? ["lib64", "lib"] : [])];
  const dirs = ["/usr/local", "/usr", "/"].flatMap((root) => below.map((dir) => join(root, dir)));
  return isHost(target) ? dirs : [...dirs, `/usr/${target.triple}/lib`];
}

/** Those that no loader looks in. */
export function vcpkgLibraryDirs(target: Target, cwd: string): string[] {
  return vcpkgPrefixes(target, process.env, cwd).flatMap(libAndBin);
}

/** Those of package managers, which the compiler may know nothing of. */
export function managedLibraryDirs(target: Target, cwd: string): string[] {
  const homebrew = target.os === "darwin" ? macPrefixes(target, process.env) : [];
  const prefixes = [...vcpkgPrefixes(target, process.env, cwd), ...homebrew];
  return prefixes.map((prefix) => join(prefix, "lib")).filter((dir) => existsSync(dir));
}

export function environmentLibraryDirs({ os }: Target): string[] {
  const { LIBRARY_PATH, LD_LIBRARY_PATH, DYLD_LIBRARY_PATH, DYLD_FRAMEWORK_PATH } = process.env;
  const apple = os === "darwin" ? [DYLD_LIBRARY_PATH, DYLD_FRAMEWORK_PATH] : [];
  return [LIBRARY_PATH, LD_LIBRARY_PATH, ...apple].flatMap(pathList);
}

/** Windows finds DLLs as it finds programs. They are of every origin, so these folders come last. */
export function programDirs({ os }: Target): string[] {
  return os === "win32" && process.platform === "win32" ? pathList(process.env.PATH?.replaceAll('"', "")) : [];
}

function libAndBin(prefix: string): string[] {
  return [join(prefix, "lib"), join(prefix, "bin")];
}
