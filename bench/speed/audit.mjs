import { alternate, BIN, generate, scratch, weighed } from "./measure.mjs";

const CALLS = 1_000_000;

export function* measure() {
  const dir = scratch("herd.h", "herd.c", "herd.mjs");
  generate(dir, "herd.h", "--source", "herd.c", "--format", "js", "--no-facts");
  const program = (calls) => [process.execPath, "herd.mjs", String(calls)];
  const plain = (calls) => () => weighed(dir, ...program(calls));
  // It must also be silent, or `weighed` throws.
  const audited = (calls) => () => weighed(dir, process.execPath, BIN, "audit", "--", ...program(calls));

  const cost = alternate(3, audited(CALLS), plain(CALLS));
  yield {
    what: "An audit of a million calls, with 100,000 live objects",
    beside: "the plain run",
    unit: "ms",
    ...cost("ms"),
    must: 20,
  };
  const growth = alternate(1, audited(4 * CALLS), audited(CALLS));
  yield { what: "An audit of four million calls", beside: "one million", unit: "ms", ...growth("ms"), must: 4 };
  // The engine lets its heap grow long before it collects, and what the audit holds back takes a while to fill.
  const collecting = (calls) => () =>
    weighed(dir, process.execPath, BIN, "audit", "--", process.execPath, "--expose-gc", "herd.mjs", String(calls));
  const memory = alternate(1, collecting(4 * CALLS), collecting(2 * CALLS));
  yield {
    what: "Its memory, collected every million calls",
    beside: "two million",
    unit: "MB",
    ...memory("mb"),
    must: 1.25,
  };
}
