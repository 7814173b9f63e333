import { isUnderWine } from "../../../scripts/platforms/platforms.mjs";
import { BIN } from "../../support/project.js";
import { platform } from "./platform.js";
import { bundleSuites, declareOutcomes } from "./suites.js";

const FOR_ARM64 = [process.execPath, BIN, "--target", "aarch64-linux-gnu"];

/**
 * Runs test files, named from test/, in one process on the platform, and declares a test here for each of theirs.
 * `except` matches the names of those that are not for a platform.
 */
export async function testInside(suites: string[], except?: RegExp): Promise<void> {
  const cwd = platform.project();
  await bundleSuites(cwd, suites, except);
  const env = {
    ...platform.withCompiler,
    NODE_COMMAND: JSON.stringify(isUnderWine(platform) ? [] : platform.command),
    PLATFORM_CC: isUnderWine(platform) ? "gcc" : platform.cc,
    ...(platform.name === "arm64" && { COMMAND_OUTSIDE: JSON.stringify(FOR_ARM64) }),
    ...(platform.name !== "native" && { CFLAGS: "-O0" }),
  };
  declareOutcomes(cwd, suites, platform.run(["--expose-gc", "suites.js"], { cwd, env }));
}
