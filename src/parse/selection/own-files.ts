// Which headers are the library's own. Ownership spreads from the named headers along their #includes.
import { posix } from "node:path";
import type { Preprocessed, SourceFile } from "../../preprocess/model.js";
import { isLibcHeader, isLibcPart } from "./libc.js";

type Include = SourceFile["includes"][number];

/** Folders that many libraries share. Wherever libc's headers are found is another. */
const SHARED_FOLDER = /^.*?\/(usr|usr\/local|opt\/homebrew|opt\/local|mingw\d*|ucrt64)\/include\/(\w+-linux-\w+\/)?/;
const SUPPORT_HEADER = /(conf|config|version|exports?|dll)\.h$/i;
const LIBC_MARKERS = new Set(["stdio.h", "stdlib.h", "sys/types.h"]);

export const pathOf = (file: SourceFile) => file.path.replaceAll("\\", "/");
const folderOf = (file: SourceFile) => posix.dirname(pathOf(file));

/** `libfoo2-util.h` gives `foo`. */
function familyOf(name: string): string {
  return /^(?:lib(?=[a-z]{2}))?([a-z]*)/.exec(name.toLowerCase())?.[1] ?? "";
}

/** The includes of headers that are not installed and seem to declare functions, yet are not among `own`. */
export function doubtfulIncludes(pre: Preprocessed, own: Set<SourceFile>): Include[] {
  const locator = new Locator(pre);
  const local = (file: SourceFile) =>
    !file.builtIn && locator.sharedName(file) === undefined && !pathOf(file).startsWith("/usr/");
  const includes = [...own]
    .filter(local)
    .flatMap((file) => file.includes.filter(({ file }) => !own.has(file) && local(file)));
  const unique = new Map(includes.map((include) => [include.file, include]));
  const declaring = new Set(
    unique.size === 0 ? [] : pre.tokens.filter(({ text }) => text === "(").map(({ file }) => file),
  );
  return [...unique.values()].filter(({ file }) => declaring.has(file));
}

export function ownFiles(pre: Preprocessed): Set<SourceFile> {
  const locator = new Locator(pre);
  const own = new Set(pre.roots.flatMap((root) => [...new Library(root, locator).files]));
  // A header that only gathers #includes, like bindgen's wrapper.h, stands for what it includes.
  const declaresNothing = !pre.tokens.some(({ file }) => own.has(file)) && !definesValues(pre, own);
  if (!declaresNothing) return own;
  const included = [...own].flatMap(({ includes }) => includes.map(({ file }) => file));
  const roots = included.filter((file) => !own.has(file) && !locator.isLibc(file));
  return new Set([...own, ...roots.flatMap((root) => [...new Library(root, locator).files])]);
}

/** A definition before the last #include only configures what is included, as a guard does. */
function definesValues({ macros }: Preprocessed, own: Set<SourceFile>): boolean {
  return [...macros.values()].some(({ file, line, body }) => {
    if (!own.has(file) || body.length === 0) return false;
    return !/^\s*#\s*include/m.test(file.text.split("\n").slice(line).join("\n"));
  });
}

class Locator {
  private readonly libcFolders = new Set<string>();

  constructor({ files }: Preprocessed) {
    for (const { file, spelling, quoted } of files.flatMap(({ includes }) => includes)) {
      if (!quoted && !file.builtIn && LIBC_MARKERS.has(spelling))
        this.libcFolders.add(pathOf(file).slice(0, -spelling.length));
    }
  }

  /** Its path below a folder that libraries share, if it lies in one. */
  sharedName(file: SourceFile): string | undefined {
    const path = pathOf(file);
    const folder = SHARED_FOLDER.exec(path)?.[0] ?? [...this.libcFolders].find((each) => path.startsWith(each));
    return folder && path.slice(folder.length);
  }

  isLibc(file: SourceFile): boolean {
    return file.builtIn || isLibcHeader(this.sharedName(file) ?? "");
  }
}

/** The headers that belong with one named header. */
class Library {
  readonly files: Set<SourceFile>;
  private readonly root: SourceFile;
  private readonly locator: Locator;
  private readonly family: string;
  /** The folders of other libraries that are installed beside this one. */
  private readonly neighbours: string[];

  constructor(root: SourceFile, locator: Locator) {
    this.root = root;
    this.locator = locator;
    const folder = locator.sharedName(root)?.split("/").at(-2);
    this.family = familyOf(folder ?? posix.basename(pathOf(root)));
    this.neighbours = [];
    this.files = new Set([root]);
    for (const file of this.files) {
      for (const include of file.includes) {
        if (!this.files.has(include.file) && this.owns(file, include)) this.files.add(include.file);
      }
    }
  }

  private owns(from: SourceFile, include: Include): boolean {
    const { locator } = this;
    const { file, spelling, quoted } = include;
    const [fromName, name] = [locator.sharedName(from), locator.sharedName(file)];
    if (from.builtIn || locator.isLibc(from)) {
      const isNext = posix.basename(pathOf(from)) === spelling;
      return !file.builtIn && (isNext || isLibcPart(name ?? ""));
    }
    if (locator.isLibc(file)) return false;
    const installed = locator.sharedName(this.root) !== undefined;
    if (!installed && name !== undefined) return false;
    if (!installed && quoted) return true;

    const inSharedFolder = fromName !== undefined && !fromName.includes("/");
    const below = (ancestor: SourceFile) => pathOf(file).startsWith(`${folderOf(ancestor)}/`);
    if (quoted && below(from) && pathOf(file) === posix.join(folderOf(from), spelling)) return true;
    if (this.isNeighbour(file)) return false;
    if (!inSharedFolder && below(from)) return true;
    const [first = "", ...deeper] = spelling.replace(/^(\.\.?\/)+/, "").split("/");
    // The same folder in another place, as for generated and per-architecture headers.
    if (deeper.length > 0 && [from, this.root].some((each) => folderOf(each).split("/").includes(first))) return true;
    if (file.includes.some((back) => back.file === from)) return true;
    // Generated headers of a library that has no folder lie flat beside it, or in the folder of one architecture.
    if (inSharedFolder && deeper.length === 0 && (quoted || SUPPORT_HEADER.test(first))) return true;
    return this.family.length > 1 && familyOf(first).startsWith(this.family);
  }

  /** `x.h` with a folder `x/` of its own heads a library, which is another one unless the root is part of it. */
  private isNeighbour(file: SourceFile): boolean {
    const path = pathOf(file);
    const folder = path.replace(/\.h$/, "/");
    const heads = file.includes.some((include) => pathOf(include.file).startsWith(folder));
    if (heads && this.locator.sharedName(file) && !pathOf(this.root).startsWith(folder)) this.neighbours.push(folder);
    return this.neighbours.some((neighbour) => neighbour === folder || path.startsWith(neighbour));
  }
}
