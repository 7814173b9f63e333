import { basename, extname, join, resolve } from "node:path";
import type { BindingOptions } from "./options.js";

type ListKey = "headers" | "sources" | "includeDirs" | "defines" | "undefines" | "pkgConfig" | "async" | "targets";

/** Options with their defaults filled in, every list a list, and every path but a header's absolute. */
export interface Binding extends Omit<BindingOptions, ListKey | "library">, Record<ListKey, string[]> {
  /** What relative paths were taken from. */
  cwd: string;
  /** The first header's name, without folder or extension. */
  name: string;
  out: string;
  /** See `forTarget`, which takes it from `libraryByPlatform`. */
  library?: string;
  libraryByPlatform?: Record<string, string>;
  format: "ts" | "js";
  shim: boolean;
  /** The config file that the options are from, and what it imports. */
  configFiles?: string[];
}

export function resolveBinding(options: BindingOptions, cwd: string): Binding {
  const headers = list(options.headers);
  const name = stem(headers[0] ?? "");
  const absolute = (path: string) => resolve(cwd, path);
  const sources = list(options.sources).map(absolute);
  const { library } = options;
  return {
    ...options,
    ...(typeof library === "object" ? { library: undefined, libraryByPlatform: library } : { library }),
    targets: list(options.targets).flatMap((each) => each.split(",").map((name) => name.trim())),
    cwd,
    name,
    headers,
    sources,
    out: absolute(options.out ?? `generated/${name}`),
    includeDirs: list(options.includeDirs).map(absolute),
    defines: defineList(options.defines),
    undefines: list(options.undefines),
    pkgConfig: list(options.pkgConfig),
    async: list(options.async),
    format: options.format ?? "ts",
    shim: options.shim ?? sources.length > 0,
    depfile: options.depfile && absolute(options.depfile),
    facts: options.facts && absolute(options.facts),
  };
}

/** Undefined for a binding that uses the header alone. */
export function factsPath({ facts, out }: Pick<Binding, "facts" | "out">): string | undefined {
  return facts === false ? undefined : (facts ?? join(out, "gen-facade.facts.json"));
}

export function list<T>(value: T | T[] | undefined): T[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}

export function defineList(defines: BindingOptions["defines"]): string[] {
  if (!defines || Array.isArray(defines)) return defines ?? [];
  return Object.entries(defines).map(([name, value]) => (value === true ? name : `${name}=${value}`));
}

export function stem(path: string): string {
  return basename(path, extname(path));
}

/** Tells the path of a library from its name. */
export function isPath(text: string): boolean {
  return /[\\/]/.test(text);
}
