import { basename, dirname } from "node:path";
import { stem } from "../../config/binding.js";
import type { Installed, LibraryIndex } from "./installed.js";

/** A library that only shares a few names with the header is not the header's. */
const CONVINCING_SHARE = 0.5;

/**
 * Finds the library behind a header by the symbols that it exports. Those named like the header or its folder are tried
 * first; for an installed header, then all that can be linked against.
 */
export function guessLibrary(
  header: { path: string; installed: boolean; symbols: string[] },
  index: LibraryIndex,
): Installed | undefined {
  const own = bareName(stem(header.path));
  if (!header.installed) return bestOf([stem(header.path), own], header.symbols, index);
  const words = [own, bareName(basename(dirname(header.path)))].filter((word) => word !== "include");
  const alike = [...index.linkable].filter((name) => words.some((word) => resembles(name.toLowerCase(), word)));
  return bestOf([own, ...alike], header.symbols, index) ?? bestOf([...index.linkable], header.symbols, index);
}

/** `foo` for `libfoo`, `foolib` and `Foo`. */
function bareName(name: string): string {
  return name.toLowerCase().replace(/^lib[-_]?(?=.)|(?<=.)[-_]?lib$/g, "");
}

function resembles(name: string, word: string): boolean {
  return name === word || (Math.min(name.length, word.length) > 1 && (name.startsWith(word) || word.startsWith(name)));
}

/** The one that exports most of the symbols; of equals, the first. */
function bestOf(names: string[], symbols: string[], index: LibraryIndex): Installed | undefined {
  let best: Installed | undefined;
  let most = Math.max(1, Math.ceil(symbols.length * CONVINCING_SHARE)) - 1;
  for (const name of new Set(names)) {
    const library = index.find(name);
    const count = library ? symbols.filter((symbol) => library.exports.has(symbol)).length : 0;
    if (count > most) [best, most] = [library, count];
    if (most === symbols.length) break;
  }
  return best;
}
