// Decides which shared libraries the generated code opens. None of them has to be installed.
import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Target } from "../../c/target.js";
import { type Binding, isPath, stem } from "../../config/binding.js";
import { isInside, realPath, relativeSpecifier } from "../../paths.js";
import type { Declarations } from "../analyze.js";
import { readSharedObject } from "./elf.js";
import { guessLibrary } from "./guess.js";
import {
  environmentLibraryDirs,
  type Installed,
  LibraryIndex,
  libraryFileName,
  libraryName,
  systemLibraryDirs,
} from "./installed.js";

export interface Library {
  /** As for `-l`. */
  name: string;
  /** Its file name for the system's loader, where that is known to be more than `lib<name>.so`. */
  soname?: string;
  /** From the output folder, for one that the system's loader would not find. */
  relativePath?: string;
  /** Where it is on this machine. */
  path?: string;
}

export interface LibraryPlan {
  /** The one that is compiled into the output folder. */
  built: Library | undefined;
  existing: Library[];
  /** The linker arguments that let the built library call the existing ones. */
  link: string[];
  /** Files whose presence or content decided this. */
  inputs: string[];
}

export function planLibraries(binding: Binding, declarations: Declarations, hasShim: boolean): LibraryPlan {
  const { packages, model } = declarations;
  const { target } = model;
  const systemDirs = systemLibraryDirs(target);
  const packageDirs = packages.libraryDirs.map((dir) => resolve(binding.cwd, dir));
  const ownDirs = packageDirs.filter((dir) => !systemDirs.includes(dir));
  const dirs = [...ownDirs, ...environmentLibraryDirs(), ...systemDirs];
  const index = new LibraryIndex(dirs, target);
  const fromOut = (path: string) =>
    relativeSpecifier(realPath(binding.out), join(realPath(dirname(path)), basename(path)));

  const describe = ({ name, path, soname }: Installed): Library => {
    const isPrivate = ownDirs.includes(dirname(path));
    return { name, path, soname, relativePath: isPrivate ? fromOut(path) : undefined };
  };
  const byName = (name: string): Library => {
    const installed = index.find(name);
    return installed ? describe(installed) : { name };
  };
  const asked = (library: string): Library => {
    const path = resolve(binding.cwd, library);
    const name = libraryName(basename(library), target);
    if (!isPath(library) && !(name && existsSync(path))) {
      if (name) return { ...byName(name), soname: library };
      return byName(index.find(library) ? library : withoutLib(library));
    }
    const found = { name: name ?? stem(library), path: existsSync(path) ? path : undefined };
    if (systemDirs.includes(dirname(path)))
      return { ...found, soname: readSharedObject(path)?.soname ?? basename(path) };
    return { ...found, relativePath: fromOut(path) };
  };
  const guessed = (): Library[] => {
    const found = new Map(
      headersOf(declarations).flatMap((header) => {
        const library = header.installed || binding.sources.length === 0 ? guessLibrary(header, index) : undefined;
        return library ? [[library.name, describe(library)]] : [];
      }),
    );
    return found.size > 0 ? [...found.values()] : [{ name: withoutLib(binding.name) }];
  };

  const fromPackages = packages.libraries.map(byName);
  const named = binding.library === undefined ? fromPackages : [asked(binding.library)];
  const wanted = named.length > 0 ? named : guessed();
  // With sources, a library that is nowhere to be found is the one they make.
  const existing = binding.sources.length > 0 ? wanted.filter(({ path }) => path) : wanted;
  const name = binding.library === undefined ? withoutLib(binding.name) : (wanted[0]?.name ?? binding.name);
  const builtName = binding.sources.length > 0 && !existing.some((each) => each.name === name) ? name : `${name}-shim`;
  const isBuilt = binding.sources.length > 0 || hasShim;
  return {
    built: isBuilt ? { name: builtName, relativePath: `./${libraryFileName(builtName, target)}` } : undefined,
    existing,
    link: [
      ...existing.flatMap((library) => linkArguments(library, target)),
      ...packageDirs.map((dir) => `-L${dir}`),
      ...packages.libraries.map((library) => `-l${library}`),
    ],
    inputs: wanted.flatMap(({ name, path }) => path ?? dirs.map((dir) => join(dir, libraryFileName(name, target)))),
  };
}

function headersOf({ roots, model, request }: Declarations): Parameters<typeof guessLibrary>[0][] {
  const external = model.functions.filter(({ linkage }) => linkage === "external");
  const declared = [...external, ...model.unselected, ...model.globals];
  return roots.map((path) => {
    const own = roots.length > 1 ? declared.filter(({ place }) => place.file === path) : [];
    return {
      path,
      installed: request.systemIncludeDirs.some((dir) => isInside(path, dir)),
      symbols: (own.length > 0 ? own : declared).map(({ symbol }) => symbol),
    };
  });
}

/** By name and not by path, so that the built library holds no absolute path. */
function linkArguments({ path, relativePath }: Library, { os }: Target): string[] {
  if (!path) return [];
  if (os !== "linux") return [path];
  const search = relativePath ? ["$ORIGIN", `$ORIGIN/${dirname(relativePath)}`] : [];
  return [`-L${dirname(path)}`, `-l:${basename(path)}`, ...search.flatMap((dir) => ["-Xlinker", `-rpath=${dir}`])];
}

function withoutLib(name: string): string {
  return name.replace(/^lib(?!rar|ert)(?=.)/, "");
}
