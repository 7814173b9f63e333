import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { resolveAll } from "../build/generate.js";
import { type Binding, list } from "../config/binding.js";
import { configCandidates, findConfig } from "../config/find.js";
import type { ConfigFile } from "../config/load.js";
import type { BindingOptions } from "../config/options.js";
import { displayPath } from "../paths.js";
import { type Flags, optionsOf, UsageError, withFlags } from "./flags.js";

/** The bindings that a command line asks for. */
export interface Project {
  bindings: Binding[];
  config: ConfigFile | undefined;
}

/** The files whose appearance or change alters which config a command line gets. */
export function configPaths({ config }: Flags): string[] {
  if (config === false) return [];
  return config === undefined ? configCandidates(process.cwd()) : [resolve(config)];
}

export async function loadProject(headers: string[], flags: Flags): Promise<Project> {
  const cwd = process.cwd();
  const path = flags.config === undefined ? findConfig(cwd) : configPaths(flags)[0];
  const config = path ? await (await import("../config/load.js")).loadConfig(path) : undefined;
  if (headers.length === 0 && !config) {
    throw new UsageError("name a header, or write gen-facade.config.ts with `gen-facade init <header>`");
  }
  const chosen = config ? choose(config, headers, flags.config !== undefined) : [];
  if (!config || chosen.length === 0) return { bindings: resolveAll([{ ...optionsOf(flags), headers }], cwd), config };
  if (chosen.length > 1 && (flags.out || flags.depfile || flags.facts)) {
    throw new UsageError(
      `${flags.facts ? "--facts takes" : "--out and --depfile take"} one binding, but ${displayPath(config.path)} has several: name a header`,
    );
  }
  const all = chosen.map((options) => withFlags(options, optionsOf(flags)));
  return { bindings: resolveAll(all, config.dir, config.files), config };
}

/** Headers on the command line pick the config's binding for them. A config that is about others plays no part. */
function choose(config: ConfigFile, headers: string[], isNamed: boolean): Partial<BindingOptions>[] {
  if (headers.length === 0) return config.bindings;
  const locate = (header: string, dir: string) => (existsSync(resolve(dir, header)) ? resolve(dir, header) : header);
  const asked = headers.map((header) => locate(header, process.cwd()));
  const matching = config.bindings.filter((options) => {
    const own = list(options.headers).map((header) => locate(header, config.dir));
    return asked.every((header) => own.includes(header));
  });
  if (matching.length > 0) return matching;
  const [only, ...others] = config.bindings;
  if (only && others.length === 0 && (isNamed || only.headers === undefined)) return [{ ...only, headers: asked }];
  if (isNamed) throw new UsageError(`no binding in ${displayPath(config.path)} has the header ${headers.join(" ")}`);
  return [];
}
