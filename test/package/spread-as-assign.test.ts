import { expect, test } from "vitest";
import { withoutSpreads } from "../../scripts/lib/spread-as-assign.mjs";

const run = (source) => new Function("a", "b", source)({ x: 1, y: 2 }, { y: 3, z: 4 });

test.each([
  "return { ...a, y: 5 };",
  "return { y: 5, /* a, b */ ...a, ...b, w: [{ ...b }], };",
  "return [{ ...a, x: 0 }, a];",
  "return { ...(false && a), ...undefined, b };",
  "return ((c) => ({ ...c, text: `$\u007B{ ...b }.z} { ...a }` }))(a);",
])("%s keeps its value and the order of its keys", (source) => {
  expect(withoutSpreads(source)).toContain("Object.assign(");
  expect(JSON.stringify(run(withoutSpreads(source)))).toBe(JSON.stringify(run(source)));
});

test.each(["const { x, ...rest } = a;", "({ x, ...rest } = a);", "f({ ...a, get x() { return 1; } });"])(
  "%s is left alone",
  (source) => {
    expect(withoutSpreads(source)).toBe(source);
  },
);
