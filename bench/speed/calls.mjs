import { generate, scratch, timed } from "./measure.mjs";

const ROWS = {
  method: { what: "A method on a handle", must: 1.2 },
  string: { what: "A call with a string", must: 1.4 },
  buffer: { what: "A call with a buffer", must: 1.4 },
  cycle: { what: "Create and dispose", must: 1.4 },
};

/** A folder in which `calls.mjs` can run. */
export function withMeter() {
  const dir = scratch("meter.h", "meter.c", "calls.mjs", "loops.mjs", "by-hand");
  generate(dir, "meter.h", "--source", "meter.c", "--format", "js");
  return dir;
}

export function* measure() {
  const medians = JSON.parse(timed(withMeter(), process.execPath, "calls.mjs", "koffi").stdout);
  for (const [name, row] of Object.entries(ROWS)) yield { ...row, beside: "koffi", unit: "ns", ...medians[name] };
}
