// Reads `.pc` files as pkg-config does. That is quicker than running it, and works where it is not installed.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Target } from "../c/target.js";
import { InputError } from "../diagnostics.js";
import { shellWords } from "../text/shell-words.js";
import { suggest } from "../text/suggest.js";
import { statOf } from "./files.js";
import { parseRequirements, type Requirement, readPcFile, satisfies } from "./pc-file.js";
import { type Environment, macPrefixes, mingwPrefixes, pathList, vcpkgPrefixes } from "./prefixes.js";

export interface PackageFlags {
  includeDirs: string[];
  defines: string[];
  /** The names from `-l`: those of the packages asked for, then those of what they require. */
  libraries: string[];
  /** Those of `libraries` that are from `-framework`. */
  frameworks?: string[];
  libraryDirs: string[];
  /** The `.pc` files that were read. */
  files: string[];
}

/** A package is a name, a name with a version (`zlib >= 1.2`), or the path of a `.pc` file. */
export function pkgConfig(
  packages: string[],
  target: Target,
  env: Environment = process.env,
  cwd = process.cwd(),
): PackageFlags {
  const flags: PackageFlags = { includeDirs: [], defines: [], libraries: [], libraryDirs: [], files: [] };
  const sysroot = env.PKG_CONFIG_SYSROOT_DIR ?? "";
  const rooted = (dir: string) => resolve(dir.startsWith(sysroot) ? dir : sysroot + dir);
  const queue: { wanted: Requirement; linked: boolean; by?: string }[] = packages
    .flatMap((text) => (text.endsWith(".pc") ? [{ name: text }] : parseRequirements(text)))
    .map((wanted) => ({ wanted, linked: true }));
  const dirs = packages.length > 0 ? searchDirs(target, env, cwd) : [];
  // As pkg-config does on Windows, where a package lies wherever it was unpacked.
  const relocates = sysroot === "" && (target.os === "win32" || process.platform === "win32");
  const visited = new Set<string>();
  for (const { wanted, linked, by } of queue) {
    const path = findPackage(wanted.name, by, dirs, env);
    const fields = readPcFile(path, sysroot, relocates);
    const field = (name: string) => fields.get(name) ?? "";
    if (!satisfies(field("version"), wanted)) {
      const needed = `${wanted.name} ${wanted.operator} ${wanted.version}`;
      throw new InputError({
        message: `${needed} is needed${by ? ` by ${by}` : ""}, but ${path} has version ${field("version")}`,
      });
    }
    if (visited.has(`${linked} ${path}`)) continue;
    visited.add(`${linked} ${path}`);
    add(flags.files, [path]);
    add(flags.includeDirs, valuesOf(field("cflags"), ["-I", "-isystem", "-idirafter", "-F"]).map(rooted));
    add(flags.defines, valuesOf(field("cflags"), ["-D"]));
    if (shellWords(field("cflags")).includes("-pthread") && target.os !== "win32") add(flags.defines, ["_REENTRANT"]);
    if (linked) {
      add(flags.libraries, valuesOf(field("libs"), ["-l"]));
      add(flags.libraryDirs, valuesOf(field("libs"), ["-L", "-F"]).map(rooted));
      const frameworks = valuesOf(field("libs").replace(/-Wl,-framework(,|\s+-Wl,)/g, "-framework "), ["-framework"]);
      add(flags.libraries, frameworks);
      if (frameworks.length > 0) flags.frameworks = [...(flags.frameworks ?? []), ...frameworks];
    }
    for (const required of parseRequirements(field("requires")))
      queue.push({ wanted: required, linked, by: wanted.name });
    for (const required of parseRequirements(field("requires.private"))) {
      // It only adds include folders, and a header that needs one of them says so.
      if (locate(required.name, dirs)) queue.push({ wanted: required, linked: false, by: wanted.name });
    }
  }
  return flags;
}

function add(list: string[], items: string[]): void {
  for (const item of items) if (!list.includes(item)) list.push(item);
}

function valuesOf(text: string, options: string[]): string[] {
  const words = shellWords(text);
  return words.flatMap((word, index) => {
    const option = options.find((known) => word.startsWith(known));
    return option ? [word.slice(option.length) || (words[index + 1] ?? "")] : [];
  });
}

function searchDirs(target: Target, env: Environment, cwd: string): string[] {
  const { arch, environment } = target;
  const named = pathList(env.PKG_CONFIG_PATH);
  if (env.PKG_CONFIG_LIBDIR !== undefined) return [...named, ...pathList(env.PKG_CONFIG_LIBDIR)];
  const multiarch = `lib/${arch === "x64" ? "x86_64" : "aarch64"}-linux-${environment}`;
  const managed = [...vcpkgPrefixes(target, env, cwd), ...mingwPrefixes(target, env), ...macPrefixes(target, env)];
  const prefixes = [...managed, "/usr/local", "/usr"];
  return [
    ...named,
    ...prefixes.flatMap((prefix) => [multiarch, "lib64", "lib", "share"].map((dir) => join(prefix, dir, "pkgconfig"))),
  ];
}

/** An installed pkg-config may have been built with other folders. */
function programDirs(env: Environment): string[] {
  if (env.PKG_CONFIG_LIBDIR !== undefined) return [];
  const { stdout } = spawnSync(env.PKG_CONFIG || "pkg-config", ["--variable=pc_path", "pkg-config"], {
    encoding: "utf8",
    env,
  });
  return pathList(stdout?.trim());
}

function locate(name: string, dirs: string[]): string | undefined {
  const paths = name.endsWith(".pc") ? [resolve(name)] : dirs.map((dir) => resolve(dir, `${name}.pc`));
  return paths.find((path) => statOf(path)?.isFile());
}

function findPackage(name: string, by: string | undefined, usual: string[], env: Environment): string {
  const path = locate(name, usual) ?? locate(name, programDirs(env));
  if (path) return path;
  const dirs = [...new Set([...usual, ...programDirs(env)])].filter(
    (dir) => existsSync(dir) && statOf(dir)?.isDirectory(),
  );
  const installed = dirs.flatMap((dir) => readdirSync(dir).map((file) => basename(file, ".pc")));
  const near =
    installed.find((known) => known === `lib${name}` || known.startsWith(`${name}-`)) ?? suggest(name, installed);
  const tried = dirs.length > 0 ? `; looked in:${dirs.map((dir) => `\n  ${dir}`).join("")}` : "";
  throw new InputError({
    message: `cannot find the pkg-config package ${name}${by ? `, which ${by} requires` : ""}${tried}`,
    hint: near
      ? `did you mean ${near}?`
      : "install its development package, or add the folder of its .pc file to PKG_CONFIG_PATH",
  });
}
