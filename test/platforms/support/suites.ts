// Test files that run in another runtime's own process, and are reported here.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build, type Plugin } from "esbuild";
import { expect, test } from "vitest";
import { ROOT, type run } from "../../support/project.js";

const INSIDE = join(import.meta.dirname, "inside");

const forThePlatform: Plugin = {
  name: "for-the-platform",
  setup({ onResolve }) {
    onResolve({ filter: /^vitest$/ }, () => ({ path: join(INSIDE, "vitest.ts") }));
    onResolve({ filter: /\/support\/index\.js$/ }, () => ({ path: join(INSIDE, "support.ts") }));
  },
};

/** Writes `suites.js` in `cwd`. `suites` are test files, named from test/, and `except` matches tests to leave out. */
export function bundleSuites(cwd: string, suites: string[], except: RegExp | undefined) {
  const loaders = suites.map((suite) => `"${suite}": () => import("../../../${suite}")`);
  const contents = `import { runSuites } from "./main.ts";
    await runSuites({ ${loaders.join()} }, ${JSON.stringify(except?.source)});`;
  return build({
    stdin: { contents, resolveDir: INSIDE },
    absWorkingDir: ROOT,
    outfile: join(cwd, "suites.js"),
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: ["gen-facade", "esbuild"],
    plugins: [forThePlatform],
  });
}

/** Declares a test for each that the run of `suites.js` in `cwd` had. */
export function declareOutcomes(
  cwd: string,
  suites: string[],
  { status, signal, stderr }: ReturnType<typeof run>,
): void {
  const log = join(cwd, "outcomes.jsonl");
  const lines = existsSync(log) ? readFileSync(log, "utf8").trim().split("\n") : [];
  const outcomes = lines.map((line) => JSON.parse(line));

  test("every suite runs, and the process ends by itself with nothing on standard error", () => {
    const notRun = suites.filter((suite) => !outcomes.some(({ name }) => name.startsWith(suite)));
    expect({ status, signal, stderr, notRun }).toEqual({ status: 0, signal: null, stderr: "", notRun: [] });
  });
  for (const { name, state, problems } of outcomes) {
    test(name, () => {
      if (state !== "pass") expect.fail(problems.join("\n\n") || state);
    });
  }
}
