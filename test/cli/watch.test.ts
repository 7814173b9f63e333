import { existsSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIN, background, COUNTER, eventually, project, writeFiles } from "../support/index.js";

test("--watch starts on a broken header, survives broken edits and follows the config", async () => {
  const config = (more: string) => ({ "gen-facade.config.ts": `export default { headers: "counter.h", ${more} };` });
  const cwd = project({ ...COUNTER, ...config(""), "limit.h": "#error first\n" });
  const path = join(cwd, "generated/counter/ffi.ts");
  const ffi = () => (existsSync(path) ? readFileSync(path, "utf8") : "");
  const { printed } = background([BIN, "--watch"], cwd);
  await eventually(printed).toMatch(/error: .*first[\s\S]*Watching/);

  writeFiles(cwd, { "limit.h": "#define COUNTER_LIMIT 77\n" });
  await eventually(ffi).toContain("COUNTER_LIMIT = 77");

  writeFiles(cwd, { "limit.h": "#if 1\n" });
  await eventually(printed).toMatch(/limit\.h:1:\d+: error: .*#if/);
  expect(ffi()).toContain("COUNTER_LIMIT = 77");

  writeFiles(cwd, { "limit.h.swap": "#define COUNTER_LIMIT FROM_CONFIG\n", ...config("oops") });
  renameSync(join(cwd, "limit.h.swap"), join(cwd, "limit.h"));
  await eventually(printed).toContain("oops is not defined");

  writeFiles(cwd, config("defines: { FROM_CONFIG: 78 }"));
  await eventually(ffi).toContain("COUNTER_LIMIT = 78");
});
