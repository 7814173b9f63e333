import { gatherFacts } from "../build/facts/gather.js";
import { inferTargets, readTargets } from "../build/targets/analyze.js";
import { Warnings } from "../build/warnings.js";
import { combine } from "../inspect/combine.js";
import { inspectJson, inspectTable } from "../inspect/index.js";
import type { Inspected } from "../inspect/inspected.js";
import type { Flags } from "./flags.js";
import { loadProject } from "./project.js";
import type { Reporter } from "./reporter.js";
import { printable } from "./style.js";

/** With `--json`, one binding gives an object and several give a list. */
export async function inspectCommand(headers: string[], flags: Flags, reporter: Reporter): Promise<void> {
  const { bindings, config } = await loadProject(headers, flags);
  reporter.config = config;
  const warnings = new Warnings(
    bindings.some(({ strict }) => strict),
    reporter.report,
  );
  const listener = { warn: warnings.warn, progress: reporter.progress };
  const analyses: Inspected[] = [];
  for (const binding of bindings) {
    const declarations = readTargets(binding, listener);
    const { known, failure } = await gatherFacts(binding, declarations, listener, {});
    const cause = failure?.diagnostics[0]?.message.split("\n", 1)[0]?.replace(/:$/, "");
    if (cause) listener.warn({ message: `nothing is learnt from the sources: ${cause}` });
    analyses.push(combine(inferTargets(binding, declarations, known, listener)));
  }
  reporter.flush();
  if (flags.json) {
    const reports = analyses.map((analysis) => inspectJson(analysis));
    process.stdout.write(`${JSON.stringify(reports.length === 1 ? reports[0] : reports, null, 2)}\n`);
  } else {
    for (const analysis of analyses) process.stdout.write(`${printable(inspectTable(analysis)).trimEnd()}\n`);
  }
  warnings.throwFaults();
}
