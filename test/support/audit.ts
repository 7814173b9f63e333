import type { Report } from "../../src/audit/report.js";
import { cli, type RunOptions } from "./project.js";

/** Runs a command under `gen-facade audit --json`. What the program printed, on either stream, is `printed`. */
export function audited(command: string[], options: RunOptions & { flags?: string[] }) {
  const { status, stdout, stderr } = cli(["audit", "--json", ...(options.flags ?? []), "--", ...command], options);
  if (!stdout) throw new Error(`audit ended with ${status}\n${stderr}`);
  return { status, printed: stderr, ...(JSON.parse(stdout) as Report) };
}

/** What a run with nothing wrong gives, beside its output. `watched` tells that calls were seen at all. */
export function silence({ status, findings, warnings, coverage, printed }: ReturnType<typeof audited>) {
  return {
    status,
    findings,
    warnings,
    watched: coverage.length > 0 && coverage.every(({ called }) => called > 0),
    printed,
  };
}

export const SILENT = { status: 0, findings: [], warnings: [], watched: true };
