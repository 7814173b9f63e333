// Decides which shared libraries the generated code opens. None of them has to be installed.
import type { Binding } from "../../config/binding.js";
import { isInside } from "../../paths.js";
import type { Declarations } from "../analyze.js";
import { type Library, LibraryFinder, withoutLib } from "./finder.js";
import type { HeaderSymbols } from "./guess.js";
import { libraryFileName } from "./installed.js";
import { askLinker, libraryArguments, packageArguments, searchArguments } from "./link.js";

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
  const { target } = model;
  const search = searchArguments(packages, target, binding.cwd);
  const mayExist = binding.library !== undefined || (packages.libraries.length === 0 && existing.length > 0);
  const unseen = mayExist && (hasSources || hasShim) ? wanted.filter((each) => !each.path && !each.relativePath) : [];
  const knownToLinker = unseen.flatMap(({ name }) => askLinker(name, search, target, binding));
  const name = (binding.library !== undefined && wanted[0]?.name) || withoutLib(binding.name);
  // Windows would take a DLL that is named like one that it imports for that one.
  const isTaken = existing.some((each) => each.name === name) || (target.os === "win32" && knownToLinker.length > 0);
  const builtName = hasSources && !isTaken ? name : `${name}-shim`;
  const built = { name: builtName, relativePath: `./${libraryFileName(builtName, target)}` };
  return {
    built: hasSources || hasShim ? built : undefined,
    existing,
    link: [
      ...existing.flatMap((library) => libraryArguments(library, target)),
      ...search,
      ...knownToLinker,
      ...packageArguments(packages, existing, target),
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
  // A header of this machine says nothing of which of another system's libraries is meant.
  const isForeign = (dir: string) => model.target.os !== process.platform && /^\/usr(\/local)?\/include$/.test(dir);
  const systemDirs = request.systemIncludeDirs.filter((dir) => !isForeign(dir));
  return roots.map((path) => {
    const own = roots.length > 1 ? declared.filter(({ place }) => place.file === path) : [];
    return {
      path,
      installed: systemDirs.some((dir) => isInside(path, dir)),
      symbols: (own.length > 0 ? own : declared).map(({ symbol }) => symbol),
    };
  });
}
