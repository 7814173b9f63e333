import assert from "node:assert/strict";
import { shift, stretch, Vector } from "./generated/plane/index.js";

const count = Number(process.argv[2]);
let [point, vector] = [{ x: 0, y: 0 }, new Vector()];
for (let n = 0; n < count; n++) {
  point = shift(point, 1);
  vector = stretch(vector, 1);
}
assert.deepEqual([point.x, vector.x], [count, count]);
