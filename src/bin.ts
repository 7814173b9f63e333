#!/usr/bin/env node
// Built as CommonJS, so that no run waits for the loader of ES modules to start.
import { join } from "node:path";
import { replayLastRun } from "./cli/last-run.js";
import { launch } from "./cli/launch.js";

const args = process.argv.slice(2);
if (!replayLastRun(args)) {
  launch(join(import.meta.dirname, "lib", "cli.cjs"), args).then((status) => {
    process.exitCode = status;
    // Left to end by itself, the engine would first take its heap apart page by page.
    process.once("beforeExit", () => process.exit());
  });
}
