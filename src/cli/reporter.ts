import { explainSystemError } from "../build/system-error.js";
import type { ConfigFile } from "../config/load.js";
import { locateKey } from "../config/locate.js";
import { type Diagnostic, formatPlace, InputError } from "../diagnostics.js";
import { displayPath } from "../paths.js";
import { sourceExcerpt } from "../text/source-line.js";
import { UsageError } from "./flags.js";
import { count, paintFor, printable } from "./style.js";
import { inSourceTerms } from "./trace.js";

/** More than this many bury the summary. */
const MOST_SHOWN = { warning: 20, error: 50 };
/** A terminal always shows the step under way, on a line that is wiped. A log gets the steps of a run this long. */
const LONG_RUN_MS = 5000;

/** All that one run says on standard error. */
export class Reporter {
  /** Lets a fault in an override be shown at its line. */
  config: ConfigFile | undefined;
  /** The diagnostics printed so far. */
  transcript = "";
  readonly #paint = paintFor(process.stderr);
  readonly #seen = { warning: 0, error: 0 };
  readonly #startedAt = Date.now();
  #showsProgress = false;

  readonly report = (diagnostic: Diagnostic): void => {
    const { severity } = diagnostic;
    if (++this.#seen[severity] <= MOST_SHOWN[severity]) this.#print(this.#format(diagnostic));
  };

  readonly progress = (step: string): void => {
    const { isTTY, columns } = process.stderr;
    const canWipe = isTTY && process.env.TERM !== "dumb";
    if (!canWipe && Date.now() - this.#startedAt < LONG_RUN_MS) return;
    this.#clearProgress();
    const line = `${printable(step)}...`;
    this.#showsProgress = canWipe;
    process.stderr.write(this.#showsProgress ? line.slice(0, (columns || 80) - 1) : `${line}\n`);
  };

  /** Ends a stretch of diagnostics, before something is printed on standard output. */
  flush(): void {
    this.#clearProgress();
    for (const severity of ["warning", "error"] as const) {
      const hidden = this.#seen[severity] - MOST_SHOWN[severity];
      if (hidden > 0) this.#print(`... and ${count(hidden, `more ${severity}`)}\n`);
      this.#seen[severity] = 0;
    }
  }

  /** Reports what was thrown and gives the exit status. */
  fail(error: unknown): number {
    for (const diagnostic of diagnosticsOf(explainSystemError(error))) this.report(diagnostic);
    this.flush();
    return error instanceof UsageError ? 2 : 1;
  }

  #format(diagnostic: Diagnostic): string {
    const { severity, message, hint, configPath } = diagnostic;
    const paint = this.#paint;
    const place =
      diagnostic.place ?? (configPath && this.config && locateKey(this.config.path, this.config.text, configPath));
    const where = place ? formatPlace({ ...place, file: displayPath(place.file) }) : "gen-facade";
    const label = paint(severity === "error" ? "red" : "yellow", `${severity}:`);
    const lines = [`${paint("bold", `${printable(where)}:`)} ${label} ${printable(message)}`];
    // A message of several lines is a compiler's, which shows the source itself.
    if (place && !message.includes("\n")) lines.push(...sourceExcerpt(place).map(printable));
    if (hint) lines.push(`  ${paint("cyan", "hint:")} ${printable(hint)}`);
    return `${lines.join("\n")}\n`;
  }

  #print(text: string): void {
    this.#clearProgress();
    this.transcript += text;
    process.stderr.write(text);
  }

  #clearProgress(): void {
    if (this.#showsProgress) process.stderr.write("\r\x1b[K");
    this.#showsProgress = false;
  }
}

function diagnosticsOf(error: unknown): Diagnostic[] {
  const severity = "error";
  if (error instanceof InputError) return error.diagnostics;
  if (error instanceof UsageError) return [{ severity, message: error.message, hint: "see `gen-facade --help`" }];
  const trace = error instanceof Error ? inSourceTerms(error.stack ?? error.message) : String(error);
  return [{ severity, message: `internal error: ${trace}`, hint: "this is a fault in gen-facade; please report it" }];
}
