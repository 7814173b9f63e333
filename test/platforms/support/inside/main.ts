// Runs bundled suites, and writes each test's outcome as it ends, so that a crash loses none.
import { appendFileSync } from "node:fs";
import { startTests } from "@vitest/runner";
import { getNames, getSuites } from "@vitest/runner/utils";

const TIMEOUT = 300_000;

function report(task): void {
  const { state, errors = [] } = task.result;
  const problems = errors.map(({ message, diff, stack }) => [message, diff, stack].filter(Boolean).join("\n"));
  appendFileSync("outcomes.jsonl", `${JSON.stringify({ name: getNames(task).join(" > "), state, problems })}\n`);
}

export async function runSuites(suites: Record<string, () => Promise<unknown>>, except: string | undefined) {
  const config = {
    root: ".",
    setupFiles: [],
    sequence: { hooks: "stack" },
    testNamePattern: except && new RegExp(`^(?!.*(${except}))`),
    maxConcurrency: 1,
    testTimeout: TIMEOUT,
    hookTimeout: TIMEOUT,
    tags: [],
  };
  for (const [name, load] of Object.entries(suites)) {
    const onAfterRunTask = (task) => report(task);
    const files = await startTests([name], { config, importFile: load, onAfterRunTask });
    // A suite has errors of its own where it could not be loaded, or a hook of it failed.
    for (const suite of getSuites(files)) if (suite.result?.errors) report(suite);
  }
}
