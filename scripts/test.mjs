// `npm test`: sets everything up, runs Vitest, and says what was left out. Arguments go to Vitest.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { installLine, installPackages, PROBES } from "./lib/debian.mjs";
import { installDependencies } from "./lib/npm.mjs";
import { root } from "./lib/root.mjs";

/** Everything else is asked for test by test. */
const ESSENTIAL = ["gcc", "libc6-dev"];

const missing = installPackages(Object.keys(PROBES));
if (missing.some((name) => process.env.CI || ESSENTIAL.includes(name))) {
  console.error(`The tests cannot run without: ${installLine(missing)}`);
  process.exit(1);
}
await import("./prepare.mjs");
installDependencies(join(root, "test", "runtimes"));

const scratch = mkdtempSync(join(tmpdir(), "gen-facade-report-"));
const reportFile = join(scratch, "report.json");
const vitest = [join(root, "node_modules/vitest/vitest.mjs"), "run", "--reporter=default", "--reporter=json"];
const args = [...vitest, `--outputFile.json=${reportFile}`, ...process.argv.slice(2)];
const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: ["ignore", "inherit", "inherit"] });
const files = existsSync(reportFile) ? JSON.parse(readFileSync(reportFile, "utf8")).testResults : [];
rmSync(scratch, { recursive: true });

const tests = files.flatMap(({ name, assertionResults }) => assertionResults.map((test) => ({ ...test, file: name })));
const count = (wanted) => tests.filter((test) => test.status === wanted).length;
const leftOut = tests.filter((test) => test.status !== "passed" && test.status !== "failed");
if (leftOut.length > 0 && (missing.length > 0 || process.env.CI)) {
  console.log("Left out:");
  for (const { file, fullName } of leftOut) console.log(`  ${relative(root, file)}: ${fullName}`);
  if (missing.length > 0) console.log(`To run them: ${installLine(missing)}`);
}

// A file that does not load, or an error outside any test, is a failure too; in CI so is a test left out.
const brokenFiles = files.filter(
  (file) => file.status === "failed" && !file.assertionResults.some((test) => test.status === "failed"),
);
const failed = count("failed") + brokenFiles.length + (process.env.CI ? leftOut.length : 0) || Number(status !== 0);
console.log(`${count("passed")} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
