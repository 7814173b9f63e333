// `npm test`: sets everything up, runs Vitest, and says what was left out. Arguments go to Vitest.
import { join } from "node:path";
import { installLine, installPackages, PROBES } from "./lib/debian.mjs";
import { installDependencies } from "./lib/npm.mjs";
import { root } from "./lib/root.mjs";
import { runVitest } from "./lib/vitest.mjs";

/** Everything else is asked for test by test. */
const ESSENTIAL = ["gcc", "libc6-dev"];

const missing = installPackages(Object.keys(PROBES));
if (missing.some((name) => process.env.CI || ESSENTIAL.includes(name))) {
  console.error(`The tests cannot run without: ${installLine(missing)}`);
  process.exit(1);
}
await import("./prepare.mjs");
installDependencies(join(root, "test", "runtimes"));
runVitest(process.argv.slice(2), missing);
