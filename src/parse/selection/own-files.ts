// Which headers are the library's own. Ownership spreads from the named headers along their #includes.
import { posix } from "node:path";
import type { Preprocessed, SourceFile } from "../../preprocess/model.js";
import { isLibcPart } from "./libc.js";
import { type Locator, pathOf } from "./locator.js";

type Include = SourceFile["includes"][number];

const folderOf = (file: SourceFile) => posix.dirname(pathOf(file));

const topOf = (name: string | undefined) => name?.split("/")[0];

/** `libfoo2-util.h` gives `foo`. */
function familyOf(name: string): string {
  return /^(?:lib(?=[a-z]{2}))?([a-z]*)/.exec(name.toLowerCase())?.[1] ?? "";
}

/** The includes of headers that are not installed and declare functions, yet are not among `own`. */
export function doubtfulIncludes(own: Set<SourceFile>, locator: Locator): Include[] {
  const local = (file: SourceFile) => !file.builtIn && !locator.sharedName(file) && !pathOf(file).startsWith("/usr/");
  const includes = [...own].filter(local).flatMap((file) => file.includes);
  const outside = includes.filter(({ file }) => !own.has(file) && local(file) && locator.declaresFunctions(file));
  return [...new Map(outside.map((include) => [include.file, include])).values()];
}

export function ownFiles(pre: Preprocessed, locator: Locator): Set<SourceFile> {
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
  const isInclude = (line: string) => /^\s*#\s*include/.test(line);
  const lastIncludes = new Map([...own].map((file) => [file, file.text.split("\n").findLastIndex(isInclude) + 1]));
  return [...macros.values()].some(
    ({ file, line, body }) => body.length > 0 && line > (lastIncludes.get(file) ?? Infinity),
  );
}

/** The headers that belong with one named header. */
class Library {
  readonly files: Set<SourceFile>;
  private readonly root: SourceFile;
  private readonly locator: Locator;
  private readonly family: string;
  /** The folders of other libraries that are installed beside this one. */
  private readonly neighbours: string[] = [];

  constructor(root: SourceFile, locator: Locator) {
    this.root = root;
    this.locator = locator;
    const folder = locator.sharedName(root)?.split("/").at(-2);
    this.family = familyOf(folder ?? posix.basename(pathOf(root)));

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

    const below = pathOf(file).startsWith(`${folderOf(from)}/`);
    const sameTop = name?.includes("/") && topOf(name) === topOf(fromName);
    if (quoted && (sameTop || (below && pathOf(file) === posix.join(folderOf(from), spelling)))) return true;
    if (this.isNeighbour(file)) return false;
    const isFlat = fromName !== undefined && !fromName.includes("/");
    if ((below && !isFlat) || file.includes.some((back) => back.file === from)) return true;
    const [first = "", ...deeper] = spelling.replace(/^(\.\.?\/)+/, "").split("/");
    if (deeper.length > 0 && (sameTop || name === undefined)) {
      // The same folder in another place, as for generated and per-architecture headers.
      const folders = [from, this.root].flatMap((each) => folderOf(each).split("/"));
      if (folders.includes(first) || (name !== undefined && spelling.endsWith(`/${fromName}`))) return true;
    }
    // In `seal/lock/`, the inner folder is as likely named after a library that it wraps.
    const nested = (fromName?.split("/").length ?? 0) > 2;
    if (nested && name !== undefined && !sameTop) return false;
    if (this.family.length > 1 && familyOf(first).startsWith(this.family)) return true;
    // A library with no folder has its configuration and types lying flat beside it.
    if (!isFlat || deeper.length > 0) return false;
    return quoted || (file.includes.every((each) => locator.isLibc(each.file)) && !locator.declaresFunctions(file));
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
