// The tests of the raw layer, of lifetimes and of random calls, each in Bun's and in Deno's own process.
import { describe } from "vitest";
import { bundleSuites, declareOutcomes } from "../platforms/support/suites.js";
import { BIN, OFFLINE, project, RUNTIMES, run, temporaryFolder } from "../support/index.js";

const SUITES = [
  ...["functions", "callbacks", "records", "routes", "library", "loading", "random-calls"].map((name) => `raw/${name}`),
  ...["lifetimes", "entangled", "graphs", "model-based", "callbacks", "structs"].map((name) => `facade/${name}`),
].map((name) => `${name}.test.ts`);

/** These are about the generator, start other tools, or name their runtimes themselves. */
const EXCEPT = new RegExp(
  [
    ...["type-checks", "strictest type check", "the types allow", "take a va_list", "deprecation is marked"],
    ...["has no async twin", "C\\+\\+ twin", "a package's libraries", "after bundling", "tsc has", "on macOS"],
    "on every runtime",
  ].join("|"),
);

const SHARED_BINDINGS = temporaryFolder();
const COMMANDS = { Bun: [...RUNTIMES.Bun, "--expose-gc"], Deno: [...RUNTIMES.Deno, "--v8-flags=--expose-gc"] };

for (const [name, command] of Object.entries(COMMANDS)) {
  const cwd = project();
  await bundleSuites(cwd, SUITES, EXCEPT);
  const env = {
    ...OFFLINE,
    SHARED_BINDINGS,
    NODE_COMMAND: JSON.stringify(command),
    COMMAND_OUTSIDE: JSON.stringify([process.execPath, BIN]),
    CFLAGS: "-O0",
  };
  const done = run(command[0], [...command.slice(1), "suites.js"], { cwd, env, timeout: 900_000 });
  describe(`on ${name}`, () => declareOutcomes(cwd, SUITES, done));
}
