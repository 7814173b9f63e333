/** A position in a file. Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

export interface Diagnostic {
  severity: "error" | "warning";
  message: string;
  place?: Place;
  /** The keys that lead to the option that it is about, outermost first. */
  configPath?: string[];
  /** What to do about it. */
  hint?: string;
  /** Set on a warning that `--strict` turns into an error. */
  strict?: boolean;
}

/** Where a stage sends its warnings. Errors are thrown as an `InputError`. */
export type Warn = (warning: Omit<Diagnostic, "severity">) => void;

/** A fault in a header, config or source file: exit status 1. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly diagnostics: Diagnostic[];

  constructor(...faults: Omit<Diagnostic, "severity">[]) {
    super(faults.map(({ place, message }) => (place ? `${formatPlace(place)}: ${message}` : message)).join("\n"));
    this.diagnostics = faults.map((fault) => ({ ...fault, severity: "error" }));
  }
}

export function formatPlace({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}

/** The start of a diagnostic about one option. */
export function inConfig(configPath: string[], problem: string): Pick<Diagnostic, "message" | "configPath"> {
  return { message: `${configPath.join(".")} in the config: ${problem}`, configPath };
}
