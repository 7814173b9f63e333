import { resolve } from "node:path";
import { type Binding, list, resolveBinding } from "../config/binding.js";
import { findConfig } from "../config/find.js";
import type { BindingOptions, Config } from "../config/options.js";
import { InputError } from "../diagnostics.js";
import type { GenerateResult, RunOptions } from "./result.js";
import { checkFoldersDiffer, runBinding } from "./run.js";

/**
 * Generates one binding, a list of them, or with no argument those of `gen-facade.config.ts`.
 * A fault in a header, a source or the options is thrown as an `InputError`, and leaves earlier output as it was.
 */
export function generate(config: BindingOptions, options?: RunOptions): Promise<GenerateResult>;
export function generate(config?: BindingOptions[], options?: RunOptions): Promise<GenerateResult[]>;
export function generate(config?: Config, options?: RunOptions): Promise<GenerateResult | GenerateResult[]>;
export async function generate(config?: Config, options: RunOptions = {}): Promise<GenerateResult | GenerateResult[]> {
  const results: GenerateResult[] = [];
  for (const binding of await bindingsOf(config, resolve(options.cwd ?? "."))) {
    results.push((await runBinding(binding, options)).result);
  }
  return config === undefined || Array.isArray(config) ? results : (results[0] as GenerateResult);
}

async function bindingsOf(config: Config | undefined, cwd: string): Promise<Binding[]> {
  if (config !== undefined) return resolveAll((await import("../config/validate.js")).validateConfig(config), cwd);
  const path = findConfig(cwd);
  if (!path) throw new InputError({ message: `generate() has no options, and ${cwd} has no gen-facade.config.ts` });
  const { loadConfig } = await import("../config/load.js");
  const { bindings, files } = await loadConfig(path);
  return resolveAll(bindings, cwd, files);
}

export function resolveAll(all: Partial<BindingOptions>[], cwd: string, configFiles?: string[]): Binding[] {
  const bindings = all.map(({ headers, ...options }) => {
    if (list(headers).length > 0)
      return { ...resolveBinding({ ...options, headers: list(headers) }, cwd), configFiles };
    throw new InputError({ message: "a binding names no header", hint: 'add headers: "name.h" to its options' });
  });
  checkFoldersDiffer(bindings);
  return bindings;
}
