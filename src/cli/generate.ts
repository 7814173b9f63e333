import { type Snapshot, takeSnapshot } from "../build/cache.js";
import { runBinding } from "../build/run.js";
import { InputError } from "../diagnostics.js";
import type { Flags } from "./flags.js";
import type { Transcript } from "./last-run.js";
import { configPaths, loadProject } from "./project.js";
import { Reporter } from "./reporter.js";
import { paintFor } from "./style.js";
import { staleText, summaryText } from "./summary.js";

export interface Outcome {
  status: number;
  /** The files that the run is known to depend on. After a failure there may be more. */
  snapshot: Snapshot;
  /** What to print while those files stay as they are, if they alone decide it. */
  replay: Transcript | undefined;
}

/** The default command. One binding's fault does not keep the others from being generated. */
export async function generateCommand(headers: string[], flags: Flags): Promise<Outcome> {
  const startedAt = Date.now();
  const reporter = new Reporter();
  const paint = paintFor(process.stdout);
  const snapshot = takeSnapshot(configPaths(flags));
  let status = 0;
  let stdout = "";
  let awaitsCompiler = false;
  const fail = (error: unknown, files: string[]) => {
    const faults = error instanceof InputError ? error.diagnostics : [];
    Object.assign(snapshot, takeSnapshot([...files, ...faults.flatMap(({ place }) => place?.file ?? [])], startedAt));
    status = reporter.fail(error);
  };

  const project = await loadProject(headers, flags).catch((error) => fail(error, []));
  reporter.config = project?.config;
  Object.assign(snapshot, takeSnapshot(project?.config?.files ?? [], startedAt));
  for (const binding of project?.bindings ?? []) {
    const dependencies: string[][] = [];
    try {
      const run = await runBinding(binding, {
        check: flags.check,
        learn: flags.learn,
        onWarning: reporter.report,
        onProgress: reporter.progress,
        onDependencies: (paths) => dependencies.push(paths),
      });
      Object.assign(snapshot, run.snapshot);
      awaitsCompiler ||= run.result.unbuiltTargets.length > 0;
      reporter.flush();
      if (flags.check && run.result.changes.length > 0) {
        throw new InputError({ message: staleText(run.result), hint: "run gen-facade without --check to update it" });
      }
      process.stdout.write(summaryText(run.result, paint));
      stdout += summaryText({ ...run.result, changes: [], learnt: undefined }, paint);
    } catch (error) {
      fail(error, dependencies.flat());
    }
  }
  const isRepeatable = status === 0 && !flags.check && !awaitsCompiler && (project?.config?.selfContained ?? true);
  return { status, snapshot, replay: isRepeatable ? { stdout, stderr: reporter.transcript } : undefined };
}
