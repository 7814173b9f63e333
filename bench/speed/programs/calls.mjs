// The first argument names a file of by-hand/: the FFI to compare with. Any others choose among the loops.
import { readdirSync } from "node:fs";
import { A, B, C, D, E, live, Meter } from "./generated/meter/index.js";
import { nanosecondsOf } from "./loops.mjs";

const file = readdirSync("generated/meter", { recursive: true }).find((name) => /\.(so|dylib|dll)$/.test(name));
const { open } = await import(`./by-hand/${process.argv[2]}.mjs`);
const { create, free, add, measure, sum } = open(`./generated/meter/${file}`);

const registry = new FinalizationRegistry(free);
class ByHand {
  constructor() {
    this.pointer = create();
    if (this.pointer === null) throw new Error("no memory");
    registry.register(this, this.pointer, this);
  }

  dispose() {
    registry.unregister(this);
    free(this.pointer);
  }
}

for (let n = 0; n < 20_000; n++) {
  for (const Other of [A, B, C, D, E]) {
    const other = new Other();
    other.touch();
    other.dispose();
  }
}

const COUNT = 1_000_000;
const CYCLES = 100_000;
const [meter, pointer] = [new Meter(), create()];
const texts = ["a short string!!", "another, as long"];
const bytes = new Uint8Array(256).fill(1);

// Each loop is written out, so that the engine optimises it for its own call.
const loops = {
  method: [
    COUNT,
    COUNT * 1.5,
    () => {
      let total = 0;
      for (let n = 0; n < COUNT; n++) total += meter.add(n & 1);
      return total;
    },
    () => {
      let total = 0;
      for (let n = 0; n < COUNT; n++) total += add(pointer, n & 1);
      return total;
    },
  ],
  string: [
    COUNT,
    COUNT * 16,
    () => {
      let total = 0;
      for (let n = 0; n < COUNT; n++) total += meter.measure(texts[n & 1]);
      return total;
    },
    () => {
      let total = 0;
      for (let n = 0; n < COUNT; n++) total += measure(pointer, texts[n & 1]);
      return total;
    },
  ],
  buffer: [
    COUNT,
    COUNT * 2,
    () => {
      let total = 0;
      for (let n = 0; n < COUNT; n++) total += meter.sum(bytes);
      return total;
    },
    () => {
      let total = 0;
      for (let n = 0; n < COUNT; n++) total += sum(pointer, bytes, bytes.length);
      return total;
    },
  ],
  cycle: [
    CYCLES,
    2,
    () => {
      for (let n = 0; n < CYCLES; n++) new Meter().dispose();
      return live();
    },
    () => {
      for (let n = 0; n < CYCLES; n++) new ByHand().dispose();
      return live();
    },
  ],
};

const chosen = Object.entries(loops).filter(([name]) => process.argv.length < 4 || process.argv.includes(name, 3));
console.log(JSON.stringify(nanosecondsOf(Object.fromEntries(chosen))));
