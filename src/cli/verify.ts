import { readDeclarations } from "../build/analyze.js";
import { Warnings } from "../build/warnings.js";
import { verify } from "../verify/index.js";
import type { Flags } from "./flags.js";
import { loadProject } from "./project.js";
import type { Reporter } from "./reporter.js";

export async function verifyCommand(headers: string[], flags: Flags, reporter: Reporter): Promise<void> {
  for (const binding of (await loadProject(headers, flags)).bindings) {
    const warnings = new Warnings(binding.strict, reporter.report);
    const { model, request } = readDeclarations(binding, { warn: warnings.warn, progress: reporter.progress });
    reporter.progress("asking the compiler");
    const { summary } = verify(model, request, { cc: binding.cc }, warnings.warn);
    warnings.throwFaults();
    reporter.flush();
    process.stdout.write(`${summary}\n`);
  }
}
