import type { Diagnostic } from "../diagnostics.js";

/** How a file in the output folder differs from what it should be. */
export interface Change {
  /** Its name in the output folder, or the way from there to the facts file. */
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

/** What a run has learnt from the library's code. */
export interface Learnt {
  /** The facts file, as an absolute path. */
  file: string;
  /** The file names of the libraries that the facts are from. */
  libraries: string[];
  /** How many functions something is known of. */
  functions: number;
  /** With `learn`, the decisions that are other than before. `about` is a C function, or `function(parameter)`. */
  changed?: { about: string; from: string; to: string }[];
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
  /** Set when this run has learnt or accepted facts. */
  learnt?: Learnt;
}

export interface RunOptions {
  /** What relative paths are taken from. Default: the working directory. */
  cwd?: string;
  /** Writes nothing, and reports in `changes` what is stale. */
  check?: boolean;
  /** As `gen-facade learn`: learns from the library again, and accepts all that its code shows. */
  learn?: boolean;
  /** Called with each warning as it arises, also in a run that then fails. */
  onWarning?: (warning: Diagnostic) => void;
  /** Told what the run is about to do. */
  onProgress?: (step: string) => void;
}
