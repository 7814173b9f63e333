// Where package managers and SDKs put a target's headers and libraries. No program is run to find out.
import { existsSync, readdirSync } from "node:fs";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import type { Target } from "../c/target.js";

export type Environment = Record<string, string | undefined>;

/** The folders in a variable such as `CPATH`. */
export function pathList(value: string | undefined): string[] {
  return (value ?? "").split(delimiter).filter((dir) => dir !== "");
}

/** Homebrew's and MacPorts'. Homebrew for Intel's processors is in /usr/local, which is searched on every system. */
export function macPrefixes({ os }: Target, env: Environment): string[] {
  if (process.platform !== "darwin" && os !== "darwin") return [];
  return [env.HOMEBREW_PREFIX || "/opt/homebrew", "/opt/local"];
}

/** MSYS2's, then those of the cross compilers of Debian and Fedora. */
export function mingwPrefixes({ os, arch }: Target, env: Environment): string[] {
  if (os !== "win32") return [];
  const cross = `/usr/${arch === "x64" ? "x86_64" : "aarch64"}-w64-mingw32`;
  return [...pathList(env.MINGW_PREFIX), ...(process.platform === "win32" ? [] : [cross, `${cross}/sys-root/mingw`])];
}

/** The project's own packages, then the machine's. A static triplet has nothing to load, so it counts only if named. */
export function vcpkgPrefixes({ os, arch, environment }: Target, env: Environment, cwd: string): string[] {
  const system = os === "win32" ? (environment === "gnu" ? "mingw" : "windows") : os === "darwin" ? "osx" : "linux";
  const named = [env.VCPKG_DEFAULT_TRIPLET ?? ""].filter((triplet) => triplet.startsWith(`${arch}-${system}`));
  const triplets = [...named, system === "windows" ? `${arch}-windows` : `${arch}-${system}-dynamic`];
  const root = env.VCPKG_ROOT || env.VCPKG_INSTALLATION_ROOT;
  const trees = [...nearest(resolve(cwd), "vcpkg_installed"), ...(root ? [resolve(root, "installed")] : [])];
  return trees.flatMap((tree) => triplets.map((triplet) => join(tree, triplet))).filter((dir) => existsSync(dir));
}

function nearest(dir: string, name: string): string[] {
  if (existsSync(join(dir, name))) return [join(dir, name)];
  return dir === dirname(dir) ? [] : nearest(dirname(dir), name);
}

/** One, or none. */
export function macSdk(env: Environment): string[] {
  const developer = env.DEVELOPER_DIR ?? "/Applications/Xcode.app/Contents/Developer";
  const candidates = [
    env.SDKROOT,
    join(developer, "Platforms/MacOSX.platform/Developer/SDKs/MacOSX.sdk"),
    join(developer, "SDKs/MacOSX.sdk"),
    "/Library/Developer/CommandLineTools/SDKs/MacOSX.sdk",
  ];
  return candidates.filter((sdk): sdk is string => sdk !== undefined && existsSync(sdk)).slice(0, 1);
}

/** Those that were installed, then the system's own. */
export function frameworkDirs(target: Target, env: Environment): string[] {
  if (target.os !== "darwin") return [];
  const libraries = process.platform === "darwin" ? [...(env.HOME ? [join(env.HOME, "Library")] : []), "/Library"] : [];
  const system = macSdk(env).map((sdk) => join(sdk, "System/Library"));
  return [...macPrefixes(target, env), ...libraries, ...system].map((dir) => join(dir, "Frameworks"));
}

/** `INCLUDE` and `LIB`, or what a developer prompt would put there for the newest installed versions. */
export function microsoftDirs({ arch }: Target, env: Environment): { include: string[]; lib: string[] } {
  const roots = [env.ProgramFiles, env["ProgramFiles(x86)"]].filter((root) => root !== undefined);
  // Visual Studio's own folders do not sort, since 18 came after 2022. Its compiler's versions do.
  const editions = roots.flatMap((root) => entriesOf(join(root, "Microsoft Visual Studio"))).flatMap(entriesOf);
  const tools = newest(
    editions.map((edition) => join(edition, "VC/Tools/MSVC")),
    "include",
  );
  const kit = newest(
    roots.map((root) => join(root, "Windows Kits/10/Include")),
    "ucrt",
  );
  const listed = (value: string | undefined) => (value ? value.split(";").filter((dir) => dir !== "") : undefined);
  const include =
    tools && kit ? [join(tools, "include"), ...["ucrt", "shared", "um"].map((part) => join(kit, part))] : [];
  const lib = kit ? ["um", "ucrt"].map((part) => join(kit, "../../Lib", basename(kit), part, arch)) : [];
  return { include: listed(env.INCLUDE) ?? include, lib: listed(env.LIB) ?? lib };
}

/** Beside the versions lie other folders, such as the driver kit's `wdf`, and versions that were removed in part. */
function newest(dirs: string[], needed: string): string | undefined {
  return dirs
    .flatMap(entriesOf)
    .filter((dir) => /^\d+(\.\d+)+$/.test(basename(dir)) && existsSync(join(dir, needed)))
    .sort((a, b) => basename(b).localeCompare(basename(a), "en", { numeric: true }))[0];
}

function entriesOf(dir: string): string[] {
  try {
    return readdirSync(dir).map((name) => join(dir, name));
  } catch {
    return [];
  }
}
