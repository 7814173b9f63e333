// The linker arguments that let the built library call the existing ones.
import { basename, dirname, posix } from "node:path";
import { hostTarget, type Target } from "../../c/target.js";
import type { Binding } from "../../config/binding.js";
import { findCompiler, isThisSystem, links } from "../native/compiler.js";
import type { Packages } from "../toolchain.js";
import type { Library } from "./finder.js";
import { environmentLibraryDirs, managedLibraryDirs, systemLibraryDirs } from "./folders.js";

export function searchArguments({ libraryDirs }: Packages, target: Target, cwd: string): string[] {
  const host = hostTarget();
  // One Mac's libraries may hold code for both processors.
  const isCross = !isThisSystem(target) && !(target.os === "darwin" && host.os === "darwin");
  const foreign = isCross ? [...systemLibraryDirs(host), ...environmentLibraryDirs(host)] : [];
  const dirs = [...libraryDirs.filter((dir) => !foreign.includes(dir)), ...managedLibraryDirs(target, cwd)];
  return [...new Set(dirs)].map((dir) => `${target.os === "darwin" && /Frameworks$/.test(dir) ? "-F" : "-L"}${dir}`);
}

/** On Linux by name and not by path, so that the built library holds no absolute path. */
export function libraryArguments({ name, path, relativePath, hasOtherLibc }: Library, { os }: Target): string[] {
  if (!path) return [];
  if (hasOtherLibc) return [`-l${name}`];
  if (os === "win32") return [path];
  const origin = os === "linux" ? "$ORIGIN" : "@loader_path";
  const search = relativePath?.startsWith(".") ? [origin, `${origin}/${loaderFolder(relativePath)}`] : [];
  const file = os === "linux" ? [`-L${dirname(path)}`, `-l:${basename(path)}`] : [path];
  return [...file, ...search.flatMap((dir) => ["-Xlinker", "-rpath", "-Xlinker", dir])];
}

/** An install name starts above the framework. */
function loaderFolder(path: string): string {
  return posix.dirname(path.replace(/(?<=\.framework)\/.*/, ""));
}

/** Those of the packages' libraries that are linked by their file are left out where a name may mean another. */
export function packageArguments({ libraries, frameworks }: Packages, linked: Library[], { os }: Target): string[] {
  return libraries
    .filter((name) => os === "linux" || !linked.some((each) => each.name === name && each.path))
    .flatMap((name) => (frameworks?.includes(name) ? ["-framework", name] : [`-l${name}`]));
}

/**
 * For a library of which no file was found. The linker may still know it: as an archive, in a folder of its own, or
 * built in, as zig has those of Windows. Empty where it does not.
 */
export function askLinker(name: string, search: string[], target: Target, { cc }: Binding): string[] {
  const compiler = findCompiler(target, cc);
  if (!compiler) return [];
  const forms = [[`-l${name}`], ...(target.os === "darwin" ? [["-framework", name]] : [])];
  return forms.find((form) => links(compiler.command, [...search, ...compiler.flags.LDFLAGS, ...form])) ?? [];
}
