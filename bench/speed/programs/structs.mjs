import { readdirSync } from "node:fs";
import koffi from "koffi";
import { shift, stretch, Vector, widen } from "./generated/plane/index.js";
import { nanosecondsOf } from "./loops.mjs";

const file = readdirSync("generated/plane", { recursive: true }).find((name) => /\.(so|dylib|dll)$/.test(name));
const library = koffi.load(`./generated/plane/${file}`);
koffi.struct("point", { x: "double", y: "double" });
koffi.struct("size", { width: "int", height: "int" });
koffi.struct("vector", { x: "float", y: "float" });
const shiftByHand = library.func("point bench_shift(point point, double by)");
const widenByHand = library.func("size bench_widen(size size, int by)");
const stretchByHand = library.func("vector bench_stretch(vector vector, float by)");

const COUNT = 50_000;
const point = { x: 1, y: 2.5 };
const size = { width: 1, height: 2 };
const vector = new Vector(point);

// Each loop is written out, so that the engine optimises it for its own call.
const loops = {
  doubles: [
    COUNT,
    COUNT * 1.5,
    () => {
      let total = 0;
      for (let n = 0; n < COUNT; n++) total += shift(point, n & 1).x;
      return total;
    },
    () => {
      let total = 0;
      for (let n = 0; n < COUNT; n++) total += shiftByHand(point, n & 1).x;
      return total;
    },
  ],
  integers: [
    COUNT,
    COUNT * 1.5,
    () => {
      let total = 0;
      for (let n = 0; n < COUNT; n++) total += widen(size, n & 1).width;
      return total;
    },
    () => {
      let total = 0;
      for (let n = 0; n < COUNT; n++) total += widenByHand(size, n & 1).width;
      return total;
    },
  ],
  object: [
    COUNT,
    COUNT * 1.5,
    () => {
      let total = 0;
      for (let n = 0; n < COUNT; n++) total += stretch(vector, n & 1).x;
      return total;
    },
    () => {
      let total = 0;
      for (let n = 0; n < COUNT; n++) total += stretchByHand(point, n & 1).x;
      return total;
    },
  ],
  fields: [
    COUNT,
    COUNT * 1.5,
    () => {
      let total = 0;
      for (let n = 0; n < COUNT; n++) total += stretch(point, n & 1).x;
      return total;
    },
    () => {
      let total = 0;
      for (let n = 0; n < COUNT; n++) total += stretchByHand(point, n & 1).x;
      return total;
    },
  ],
};

console.log(JSON.stringify(nanosecondsOf(loops)));
