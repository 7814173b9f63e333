import { readdirSync } from "node:fs";
import koffi from "koffi";
import { A, B, C, D, E, live, Meter } from "./generated/meter/index.js";
import { race } from "./loops.mjs";

const file = readdirSync("generated/meter", { recursive: true }).find((name) => /\.(so|dylib|dll)$/.test(name));
const library = koffi.load(`./generated/meter/${file}`);
const create = library.func("void *bench_meter_new()");
const free = library.func("void bench_meter_free(void *meter)");
const add = library.func("int bench_meter_add(void *meter, int amount)");
const measure = library.func("int bench_meter_measure(void *meter, const char *text)");
const sum = library.func("int bench_meter_sum(void *meter, const uint8_t *data, size_t length)");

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

const nanoseconds = Object.entries(loops).map(([name, [count, want, ours, theirs]]) => {
  const medians = race(21, want, ours, theirs);
  return [name, { ours: (medians.ours * 1e6) / count, theirs: (medians.theirs * 1e6) / count }];
});
console.log(JSON.stringify(Object.fromEntries(nanoseconds)));
