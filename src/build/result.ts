import type { Diagnostic } from "../diagnostics.js";

/** How a file in the output folder differs from what it should be. */
export interface Change {
  /** Its name in the output folder. */
  file: string;
  kind: "missing" | "outdated" | "obsolete";
  /** The first line of an outdated text file that differs. */
  difference?: { line: number; found: string | undefined; wanted: string | undefined };
}

export interface Summary {
  functions: number;
  classes: number;
  constants: number;
  /** Declarations that could not be bound. */
  skipped: { name: string; reason: string }[];
  /** Results and arguments whose ownership is unknown. */
  unknown: number;
  /** What was decided without evidence. */
  guesses: number;
  /** The releasers that are missing because only a shim can call them. */
  releasersNeedingShim: string[];
}

export interface GenerateResult {
  /** The output folder, as an absolute path. */
  out: string;
  /** The names of the files in it. */
  files: string[];
  /** What was written or deleted; with `check`, what would be. */
  changes: Change[];
  /** Whether nothing had changed since the last run, so that no work was done. */
  cached: boolean;
  /** Every header, source and library that the output was made from. */
  inputs: string[];
  /** The libraries that the output opens by a path, relative to the output folder. */
  bundledLibraries: string[];
  /** The libraries that the output opens but this machine does not have, by name. */
  missingLibraries: string[];
  /** With `targets`, the triples whose library has yet to be built, by a machine that has a compiler for them. */
  unbuiltTargets: string[];
  warnings: Diagnostic[];
  summary: Summary;
}

export interface RunOptions {
  /** What relative paths are taken from. Default: the working directory. */
  cwd?: string;
  /** Writes nothing, and reports in `changes` what is stale. */
  check?: boolean;
  /** Called with each warning as it arises, also in a run that then fails. */
  onWarning?: (warning: Diagnostic) => void;
  /** Told what the run is about to do. */
  onProgress?: (step: string) => void;
}
