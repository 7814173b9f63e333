import { join } from "node:path";
import { root } from "../../scripts/lib/root.mjs";
import { withMeter } from "./calls.mjs";
import { timed } from "./measure.mjs";

const bin = (folder, name) => join(root, folder, "node_modules/.bin", name);

/** `node:ffi` is not used, so its rows have no limit. They show when that should change. */
const RUNTIMES = [
  { name: "Bun", command: [bin("test/runtimes", "bun")], byHand: "bun", beside: "`bun:ffi`", must: 2 },
  {
    name: "Deno",
    command: [bin("test/runtimes", "deno"), "run", "-A"],
    byHand: "deno",
    beside: "`Deno.dlopen`",
    must: 2,
  },
  { name: "Node 26", command: [bin("bench/speed/node26", "node")], byHand: "node", beside: "`node:ffi`" },
];
const CALLS = { method: "A method", string: "A string", buffer: "A buffer" };

export function* measure() {
  const dir = withMeter();
  for (const { name, command, byHand, beside, must } of RUNTIMES) {
    const medians = JSON.parse(timed(dir, ...command, "calls.mjs", byHand, ...Object.keys(CALLS)).stdout);
    for (const [loop, what] of Object.entries(CALLS))
      yield { what: `${what} on ${name}`, beside, unit: "ns", must, ...medians[loop] };
  }
}
