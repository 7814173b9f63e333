// The libraries that a folder for several targets opens. Its text must not tell what this machine has installed, so
// they go by name alone, and the run time tries each system's spellings of it.
import { basename, resolve, win32 } from "node:path";
import { hostTarget, type Target } from "../../c/target.js";
import { platformName } from "../../c/target-sets.js";
import { type Binding, isPath, stem } from "../../config/binding.js";
import { bindingFor } from "../../config/targets.js";
import type { Warn } from "../../diagnostics.js";
import type { LibraryFile, LibrarySpec } from "../../emit/library-spec.js";
import { relativeSpecifier } from "../../paths.js";
import type { Analysis } from "../analyze.js";
import { withoutLib } from "../library/finder.js";
import { planLibraries } from "../library/index.js";
import { libraryFileName, libraryName } from "../library/installed.js";

/** The name of the library that is compiled for a target. Each has its own, so that a bundler can copy all to one place. */
export function builtFileName({ name, sources }: Binding, target: Target): string {
  return libraryFileName(`${withoutLib(name)}${sources.length > 0 ? "" : "-shim"}.${platformName(target)}`, target);
}

/** `defaults` are from `defaultLibraries`. The user's own sources come before other libraries, a mere shim after them. */
export function portableSpec(binding: Binding, { model, bindings }: Analysis, defaults: string[]): LibrarySpec {
  const { target } = model;
  const { library } = bindingFor(binding, target);
  const existing = library === undefined ? defaults.map(byName) : [asked(library, binding, target)];
  const built = { name: withoutLib(binding.name), candidates: [`./${builtFileName(binding, target)}`] };
  const needsNoOther =
    library === undefined &&
    bindings.functions.every((fn) => (fn.call?.callee ?? fn).linkage === "inline") &&
    model.globals.length === 0;
  const shimmed = bindings.shimmed.size === 0 ? existing : [...(needsNoOther ? [] : existing), built];
  return {
    name: binding.name,
    libraries: binding.sources.length > 0 ? [built, ...existing] : shimmed,
    loading: binding.loading,
  };
}

/** The names of the libraries for a target that `library` says nothing of. */
export function defaultLibraries(binding: Binding, analyses: Analysis[], warn: Warn): string[] {
  const [analysis] = analyses as [Analysis];
  const { packages, request } = analysis;
  if (packages.libraries.length > 0 || binding.sources.length > 0) return packages.libraries;
  const own = withoutLib(binding.name);
  if (analyses.every(({ model }) => bindingFor(binding, model.target).library !== undefined)) return [];
  const target = hostTarget();
  const here = { ...analysis, model: { ...analysis.model, target }, request: { ...request, target } };
  const found = planLibraries({ ...binding, library: undefined }, here, false).existing.map(({ name }) => name);
  if (found.length === 0 || found.includes(own)) return [own];
  warn({
    message: `the library "${found.join('" and "')}" was found on this machine, and another machine may write another name`,
    hint: `set library: "${found[0]}" in the config, or one for each of linux, macos and windows`,
  });
  return found;
}

function byName(name: string): LibraryFile {
  return { name, candidates: [] };
}

/** What the `library` option says: `z`, `libz`, `libz.so.1` or a path. A file's name serves its own system alone. */
function asked(library: string, { cwd, out }: Binding, target: Target): LibraryFile {
  const file = basename(library.replaceAll("\\", "/"));
  const nameOn = (os: Target["os"]): string | undefined => libraryName(file, { ...target, os });
  const foreign = nameOn("linux") ?? nameOn("darwin") ?? nameOn("win32");
  const name = nameOn(target.os);
  if (name === undefined && foreign !== undefined) return byName(foreign);
  if (!isPath(library)) return name === undefined ? byName(withoutLib(library)) : { name, candidates: [library] };
  // The way to a place such as `/opt` depends on where the project is checked out, and its own path does not.
  const topOf = (path: string): string => path.split(/[\\/]/, 2).join();
  const isAbsolute = win32.isAbsolute(library) && topOf(library) !== topOf(cwd);
  return {
    name: name ?? stem(file),
    candidates: [isAbsolute ? library : relativeSpecifier(out, resolve(cwd, library))],
  };
}
