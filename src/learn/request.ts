import type { CFunction, CModel } from "../c/model.js";
import type { Warn } from "../diagnostics.js";

export interface LearnRequest {
  model: CModel;
  /** Those to learn about. Releasers are looked for among them. */
  functions: CFunction[];
  /** The files that define them. */
  libraries: string[];
  /** The file of a library that another depends on, given the folders that the other names. */
  findDependency(name: string, folders: string[]): string | undefined;
  warn: Warn;
  /** Told now and then what share of the work is done, from 0 to 1. */
  progress?: (share: number) => void;
}
