import { generate, scratch, timed, weighed } from "./measure.mjs";

const ROWS = {
  doubles: { what: "A struct of two doubles, passed and returned by value", must: 1.5 },
  integers: { what: "The same with two `int`s", must: 1.5 },
  object: { what: "The same with two floats, as an object of its class", must: 1.5 },
  fields: { what: "The same, given as a plain object of its fields", must: 1.5 },
};

export function* measure() {
  const dir = scratch("plane.h", "plane.c", "structs.mjs", "struct-memory.mjs", "loops.mjs");
  generate(dir, "plane.h", "--source", "plane.c", "--format", "js");
  const medians = JSON.parse(timed(dir, process.execPath, "structs.mjs").stdout);
  for (const [name, row] of Object.entries(ROWS)) yield { ...row, beside: "koffi", unit: "ns", ...medians[name] };
  const [ours, theirs] = ["3000000", "300000"].map(
    (count) => weighed(dir, process.execPath, "struct-memory.mjs", count).mb,
  );
  yield {
    what: "Peak memory: 3,000,000 of each, never yielding",
    beside: "300,000",
    unit: "MB",
    must: 1.3,
    ours,
    theirs,
  };
}
