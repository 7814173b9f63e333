import { type Binding, factsPath } from "../config/binding.js";
import { InputError } from "../diagnostics.js";
import { displayPath } from "../paths.js";
import { Cache, type Snapshot } from "./cache.js";
import { ownFiles } from "./package.js";
import type { GenerateResult, RunOptions } from "./result.js";
import { explainSystemError } from "./system-error.js";

export interface Run {
  result: GenerateResult;
  /** The state of every file that was read, looked for or written. While it lasts, another run would do nothing. */
  snapshot: Snapshot;
}

export interface WatchedRunOptions extends RunOptions {
  /** Told of files that the run depends on, before it may fail. */
  onDependencies?: (paths: string[]) => void;
}

/** Generates one binding, unless nothing has changed since the last time. */
export async function runBinding(binding: Binding, options: WatchedRunOptions): Promise<Run> {
  // Another search path may lead to a compiler for a target that had none.
  const compilers = binding.targets.length > 0 && process.env.PATH;
  const cache = new Cache<GenerateResult>(binding.cwd, `binding ${binding.out}`, [binding, ownFiles(), compilers]);
  const remembered = options.learn ? undefined : cache.read();
  if (remembered) {
    for (const warning of remembered.value.warnings) options.onWarning?.(warning);
    return { result: { ...remembered.value, changes: [], cached: true }, snapshot: remembered.snapshot };
  }
  const { runPipeline } = await import("./pipeline.js");
  const run = await runPipeline(binding, options).catch((error) => Promise.reject(explainSystemError(error)));
  if (!options.check) cache.write({ ...run.result, learnt: undefined }, run.snapshot);
  return run;
}

/** One folder holds one binding, and so does one facts file: a second would delete the first. */
export function checkFoldersDiffer(bindings: Binding[]): void {
  const repeated = (paths: (string | undefined)[]) => paths.find((path, index) => path && paths.indexOf(path) < index);
  const out = repeated(bindings.map(({ out }) => out));
  const shared = out ?? repeated(bindings.map(factsPath));
  if (!shared) return;
  throw new InputError({
    message: `two bindings would both be written to ${displayPath(shared)}`,
    hint: `give each its own "${out ? "out" : "facts"}"`,
  });
}
