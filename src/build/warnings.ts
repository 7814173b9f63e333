import { type Diagnostic, InputError, type Warn } from "../diagnostics.js";

/** Collects a run's warnings. Under `strict`, those marked for it are kept back as errors. */
export class Warnings {
  readonly all: Diagnostic[] = [];
  readonly #faults: Omit<Diagnostic, "severity">[] = [];
  readonly warn: Warn;

  constructor(strict: boolean | undefined, listener: ((warning: Diagnostic) => void) | undefined) {
    this.warn = (warning) => {
      if (strict && warning.strict) {
        this.#faults.push(warning);
        return;
      }
      const diagnostic: Diagnostic = { ...warning, severity: "warning" };
      this.all.push(diagnostic);
      listener?.(diagnostic);
    };
  }

  throwFaults(): void {
    if (this.#faults.length > 0) throw new InputError(...this.#faults);
  }
}
