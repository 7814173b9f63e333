import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Diagnostic } from "../../diagnostics.js";
import { encodingHint } from "../../preprocess/run-compiler.js";

/** All that a compiler printed, placed at its first error, or else its first warning. */
export function compilerDiagnostic(summary: string, output: string, cwd: string): Omit<Diagnostic, "severity"> {
  const first = (severity: string) => new RegExp(`^(.+?):(\\d+):(\\d+): (?:fatal )?${severity}:`, "m").exec(output);
  const [, path, line, column] = first("error") ?? first("warning") ?? [];
  const file = path && resolve(cwd, path);
  return {
    message: output ? `${summary}:\n${output}` : summary,
    hint: encodingHint(output),
    place: file && existsSync(file) ? { file, line: Number(line), column: Number(column) } : undefined,
  };
}
