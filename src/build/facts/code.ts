// Finds the machine code that a binding's functions have on one target.
import { readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { platformName } from "../../c/target-sets.js";
import type { Binding } from "../../config/binding.js";
import { bindingFor, forTarget } from "../../config/targets.js";
import type { Origin } from "../../facts/text.js";
import { planBindings } from "../../infer/bindings/index.js";
import { displayPath } from "../../paths.js";
import type { Declarations, Listener } from "../analyze.js";
import { type Buildable, compiledLibrary, libraryPlan } from "../libraries-once.js";
import { type Library, LibraryFinder } from "../library/finder.js";
import { kindOf } from "../native/sources.js";
import { checkPortableSources, prebuilt } from "../targets/prebuilt.js";

export interface Code {
  declarations: Declarations;
  /** One that the run has compiled is in no file yet. */
  libraries: { name: string; hash: string; path?: string; bytes?: Buffer }[];
  origin: Origin;
  findDependency(name: string, folders: string[]): string | undefined;
  /** The files that were read or looked for, which grows as dependencies are. */
  consulted: string[];
}

/** With no `libraries` if this machine has none. Under `check`, no library is compiled for `targets`. */
export async function findCode(
  whole: Binding,
  declarations: Declarations,
  listener: Listener,
  check: boolean,
): Promise<Code> {
  const { model, packages } = declarations;
  const { target } = model;
  const binding = whole.targets.length > 0 ? bindingFor(whole, target) : forTarget(whole, target);
  const shimmed = binding.shim ? planBindings(model, { shim: true, async: [] }, () => {}).shimmed : new Set<never>();
  const from: Buildable = { ...declarations, bindings: { shimmed } };
  const plan = libraryPlan(binding, from);
  const consulted = [...plan.inputs];
  let finder: LibraryFinder | undefined;
  const find = (name: string, folders: string[]): string | undefined => {
    finder ??= new LibraryFinder(binding, target, packages.libraryDirs);
    const path = finder.loaded(name, folders);
    if (path) consulted.push(path);
    return path;
  };
  const installed = plan.existing.flatMap((library) => {
    const path = fileOf(library, find);
    const content = path && contentOf(path, listener);
    return content ? [{ name: basename(library.soname ?? path), path, hash: hash(content) }] : [];
  });
  const built = binding.sources.length > 0 ? await compile(whole, binding, from, listener, check) : undefined;
  // Facts about a part of the library would be taken for facts about all of it.
  const libraries: Code["libraries"] =
    binding.sources.length > 0 ? (built ? [{ ...built, hash: hash(built.bytes) }, ...installed] : []) : installed;
  const hashes = libraries.map((each) => [each.name, each.hash]);
  const beside = installed.map(({ path }) => dirname(path));
  return {
    declarations,
    libraries,
    origin: { platform: platformName(target), libraries: Object.fromEntries(hashes), sources: sourcesHash(whole) },
    findDependency: (name, folders) => find(name, [...folders, ...beside]),
    consulted,
  };
}

/** The same on every platform, and however Git has checked the text out. */
export function sourcesHash({ sources }: Binding): string | undefined {
  const texts = sources.filter((source) => kindOf(source) !== "object" && kindOf(source) !== "archive");
  const contents = texts.map((path) => readFileSync(path, "latin1").replaceAll("\r\n", "\n"));
  return texts.length > 0 ? hash(contents.join("\0")) : undefined;
}

/** A library may be one that only another user can read, or too large to hold. */
function contentOf(path: string, { warn }: Listener): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    warn({
      message: `nothing is learnt from ${displayPath(path)}: it cannot be read (${(error as NodeJS.ErrnoException).code})`,
    });
    return undefined;
  }
}

function hash(content: string | Buffer): string {
  // Loading it takes milliseconds, and most runs hash nothing.
  const { createHash } = process.getBuiltinModule("node:crypto");
  return `sha256:${createHash("sha256").update(content).digest("hex")}`;
}

/** A stub has no code, but an import library names the DLL that has. */
function fileOf({ path, soname }: Library, find: Code["findDependency"]): string | undefined {
  if (!path || path.endsWith(".tbd") || !statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  if (!/\.(lib|a)$/i.test(path)) return path;
  return soname && /\.dll$/i.test(soname) ? find(soname, [dirname(path), join(dirname(path), "../bin")]) : undefined;
}

async function compile(
  whole: Binding,
  binding: Binding,
  from: Buildable,
  listener: Listener,
  check: boolean,
): Promise<{ name: string; bytes: Buffer } | undefined> {
  if (whole.targets.length > 0) {
    checkPortableSources(whole);
    const library = await prebuilt(whole, from, listener, check);
    return library?.bytes?.length ? { name: library.file, bytes: library.bytes } : undefined;
  }
  listener.progress?.("compiling the library");
  const library = await compiledLibrary(binding, from, listener);
  const name = basename(libraryPlan(binding, from).built?.relativePath ?? "");
  return library && { name, bytes: Buffer.from(library.base64, "base64") };
}
