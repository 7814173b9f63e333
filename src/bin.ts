#!/usr/bin/env node
// Built as CommonJS, so that no run waits for the loader of ES modules to start.
import { join } from "node:path";
import { replayLastRun } from "./cli/last-run.js";
import { exitWhenDone, launch } from "./cli/launch.js";

const args = process.argv.slice(2);
if (!replayLastRun(args)) {
  launch(join(import.meta.dirname, "lib", "cli.cjs"), args).then((status) => {
    process.exitCode = status;
    exitWhenDone();
  });
}
