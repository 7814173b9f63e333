import { basename, dirname } from "node:path";
import { stem } from "../../config/binding.js";
import type { Installed, LibraryIndex } from "./installed.js";

export interface HeaderSymbols {
  path: string;
  /** Whether it lies on the system's include path. */
  installed: boolean;
  /** One that is listed twice counts twice. */
  symbols: string[];
}

/** Libraries that only share a few names with the header are not the header's. */
const CONVINCING_SHARE = 0.5;

/**
 * Finds the libraries behind a header by the symbols that they export. Those named like the header or its folder are
 * tried first; for an installed header, then all that can be linked against.
 */
export function guessLibraries({ path, installed, symbols }: HeaderSymbols, index: LibraryIndex): Installed[] {
  const own = bareName(stem(path));
  const framework = /([^\\/]+)\.framework[\\/]/.exec(path)?.slice(1) ?? [];
  if (!installed) return cover([...framework, stem(path), own], symbols, index) ?? [];
  const words = [own, bareName(basename(dirname(path)))].filter((word) => word !== "include");
  const linkable = index.linkable();
  const alike = linkable.filter((name) => words.some((word) => resembles(name.toLowerCase(), word)));
  return cover([...framework, own, ...alike, stem(path)], symbols, index) ?? cover(linkable, symbols, index, 1) ?? [];
}

/** `foo` for `libfoo`, `foolib` and `Foo`. */
function bareName(name: string): string {
  return name.toLowerCase().replace(/^lib[-_]?(?=.)|(?<=.)[-_]?lib$/g, "");
}

function resembles(name: string, word: string): boolean {
  return name === word || (Math.min(name.length, word.length) > 1 && (name.startsWith(word) || word.startsWith(name)));
}

/** A library that comes in a C and a C++ build exports the same from both, but only one is meant for C's callers. */
function needsCxx({ dependencies }: Installed): boolean {
  return dependencies.some((name) => /(^|[\\/])(lib(std)?c\+\+|msvcp\d)/i.test(name));
}

/**
 * Takes the library that exports most of the symbols, then the one with most of the rest. Of equals, the first that
 * needs no C++ run time, or else the first.
 */
function cover(names: string[], symbols: string[], index: LibraryIndex, most = names.length): Installed[] | undefined {
  const libraries = [...new Set(names)].flatMap((name) => index.find(name) ?? []);
  libraries.sort((a, b) => Number(needsCxx(a)) - Number(needsCxx(b)));
  const chosen: Installed[] = [];
  let missing = symbols;
  while (chosen.length < most) {
    const left = libraries.map(({ exports }) => missing.filter((symbol) => !exports(symbol)));
    const best = left.reduce((least, each) => (each.length < least.length ? each : least), missing);
    if (best === missing) break;
    chosen.push(libraries[left.indexOf(best)] as Installed);
    missing = best;
  }
  return chosen.length > 0 && missing.length <= symbols.length * (1 - CONVINCING_SHARE) ? chosen : undefined;
}
