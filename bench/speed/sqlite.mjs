import { createRequire } from "node:module";
import { generate, scratch, timed } from "./measure.mjs";

export function* measure() {
  const dir = scratch("sqlite.mjs", "loops.mjs");
  generate(dir, "sqlite3.h", "--format", "js");
  const peer = createRequire(import.meta.url).resolve("better-sqlite3");
  const medians = JSON.parse(timed(dir, process.execPath, "sqlite.mjs", peer).stdout);
  yield { what: "100,000 SQLite inserts", beside: "better-sqlite3", unit: "ms", must: 1.5, ...medians.inserts };
  yield { what: "100,000 SQLite reads", beside: "better-sqlite3", unit: "ms", ...medians.reads };
}
