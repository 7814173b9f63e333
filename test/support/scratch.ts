import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Vitest's global set-up: one folder holds all that a test run writes. */
export default function setup(): () => void {
  const scratch = mkdtempSync(join(tmpdir(), "gen-facade-test-"));
  process.env.TEST_SCRATCH = scratch;
  process.env.GEN_FACADE_CACHE_DIR = join(scratch, "cache");
  // Most tests are about the header alone. Those that are about the whole product turn learning on again.
  process.env.GEN_FACADE_LEARN ??= "0";
  return () => rmSync(scratch, { recursive: true, force: true });
}
