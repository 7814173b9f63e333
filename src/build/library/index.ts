// Decides which shared libraries the generated code opens. None of them has to be installed.
import { basename, dirname } from "node:path";
import { hostTarget, type Target } from "../../c/target.js";
import type { Binding } from "../../config/binding.js";
import { isInside } from "../../paths.js";
import type { Declarations } from "../analyze.js";
import { isThisSystem } from "../native/compiler.js";
import { type Library, LibraryFinder, withoutLib } from "./finder.js";
import type { HeaderSymbols } from "./guess.js";
import { environmentLibraryDirs, libraryFileName, systemLibraryDirs } from "./installed.js";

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
  const hasSources = binding.sources.length > 0;
  const finder = new LibraryFinder(binding, model.target, packages.libraryDirs);
  const wanted = wantedLibraries(binding, declarations, finder);
  const isHeaderOnly = hasShim && symbolsByHeader(declarations).every(({ symbols }) => symbols.length === 0);
  // A library that is nowhere to be found is the one that the sources make, or one that is not needed.
  const existing = hasSources || isHeaderOnly ? wanted.filter(({ path }) => path) : wanted;
  const name = (binding.library !== undefined && wanted[0]?.name) || withoutLib(binding.name);
  const builtName = hasSources && !existing.some((each) => each.name === name) ? name : `${name}-shim`;
  const built = { name: builtName, relativePath: `./${libraryFileName(builtName, model.target)}` };
  const hostDirs = isThisSystem(model.target) ? [] : [...systemLibraryDirs(hostTarget()), ...environmentLibraryDirs()];
  const isLinkable = (dir: string) => !hostDirs.includes(dir);
  return {
    built: hasSources || hasShim ? built : undefined,
    existing,
    link: [
      ...existing
        .filter(({ path }) => !path || isLinkable(dirname(path)))
        .flatMap((each) => linkArguments(each, model.target)),
      ...packages.libraryDirs.filter(isLinkable).map((dir) => `-L${dir}`),
      ...packages.libraries.map((library) => `-l${library}`),
    ],
    inputs: finder.consulted,
  };
}

function wantedLibraries(binding: Binding, declarations: Declarations, finder: LibraryFinder): Library[] {
  if (binding.library !== undefined) return [finder.asked(binding.library)];
  const { libraries } = declarations.packages;
  if (libraries.length > 0) return libraries.map((name) => finder.named(name));
  // The user's own sources implement the user's own header, whatever an installed library exports.
  const headers = symbolsByHeader(declarations).filter(({ installed }) => installed || binding.sources.length === 0);
  const guessed = new Map(headers.flatMap((header) => finder.behind(header)).map((each) => [each.name, each]));
  return guessed.size > 0 ? [...guessed.values()] : [finder.notInstalled(withoutLib(binding.name))];
}

function symbolsByHeader({ roots, model, request }: Declarations): HeaderSymbols[] {
  // What macros stand for counts again, which tells the variant of a library that the macros have chosen.
  const functions = [...model.functions, ...model.unselected].map((fn) => fn.call?.callee ?? fn);
  const declared = [...functions.filter(({ linkage }) => linkage === "external"), ...model.globals];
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
