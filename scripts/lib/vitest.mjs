import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { installLine } from "./debian.mjs";
import { root } from "./root.mjs";

/** Runs Vitest, says what was left out for want of the `missing` Debian packages, and ends with the counts. */
export function runVitest(args, missing = []) {
  const scratch = mkdtempSync(join(tmpdir(), "gen-facade-report-"));
  const reportFile = join(scratch, "report.json");
  const vitest = [join(root, "node_modules/vitest/vitest.mjs"), "run", "--reporter=default", "--reporter=json"];
  const options = { cwd: root, stdio: ["ignore", "inherit", "inherit"] };
  const { status } = spawnSync(process.execPath, [...vitest, `--outputFile.json=${reportFile}`, ...args], options);
  const files = existsSync(reportFile) ? JSON.parse(readFileSync(reportFile, "utf8")).testResults : [];
  rmSync(scratch, { recursive: true });

  const tests = files.flatMap(({ name, assertionResults }) =>
    assertionResults.map((test) => ({ ...test, file: name })),
  );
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
}
