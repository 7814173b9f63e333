#!/usr/bin/env node
// Built as CommonJS, so that a run with nothing changed does not even start the loader of ES modules.
import { replayLastRun } from "./cli/last-run.js";

const args = process.argv.slice(2);
if (!replayLastRun(args)) {
  import("./cli/main.js").then(async ({ main }) => {
    process.exitCode = await main(args);
  });
}
