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
    warnings.throwFaults();
    reporter.progress("asking the compiler");
    const result = await verify(model, request, { cc: binding.cc }, warnings.warn);
    reporter.flush();
    process.stdout.write(`${JSON.stringify(result)}\n`);
  }
}
