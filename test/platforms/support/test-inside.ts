import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build, type Plugin } from "esbuild";
import { expect, test } from "vitest";
import { isUnderWine } from "../../../scripts/platforms/platforms.mjs";
import { BIN, ROOT } from "../../support/project.js";
import { platform } from "./platform.js";

const INSIDE = join(import.meta.dirname, "inside");
const FOR_ARM64 = [process.execPath, BIN, "--target", "aarch64-linux-gnu"];

const forThePlatform: Plugin = {
  name: "for-the-platform",
  setup({ onResolve }) {
    onResolve({ filter: /^vitest$/ }, () => ({ path: join(INSIDE, "vitest.ts") }));
    onResolve({ filter: /\/support\/index\.js$/ }, () => ({ path: join(INSIDE, "support.ts") }));
  },
};

function bundle(suites: string[], except: RegExp | undefined, outfile: string) {
  const loaders = suites.map((suite) => `"${suite}": () => import("../../../${suite}")`);
  const contents = `import { runSuites } from "./main.ts";
    await runSuites({ ${loaders.join()} }, ${JSON.stringify(except?.source)});`;
  return build({
    stdin: { contents, resolveDir: INSIDE },
    absWorkingDir: ROOT,
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: ["gen-facade"],
    plugins: [forThePlatform],
  });
}

/**
 * Runs test files, named from test/, in one process on the platform, and declares a test here for each of theirs.
 * `except` matches the names of those that are not for a platform.
 */
export async function testInside(suites: string[], except?: RegExp): Promise<void> {
  const cwd = platform.project();
  await bundle(suites, except, join(cwd, "suites.js"));
  const env = {
    ...platform.withCompiler,
    NODE_COMMAND: JSON.stringify(isUnderWine(platform) ? [] : platform.command),
    PLATFORM_CC: isUnderWine(platform) ? "gcc" : platform.cc,
    ...(platform.name === "arm64" && { COMMAND_OUTSIDE: JSON.stringify(FOR_ARM64) }),
    ...(platform.name !== "native" && { CFLAGS: "-O0" }),
  };
  const { status, signal, stderr } = platform.run(["--expose-gc", "suites.js"], { cwd, env });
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
