// What the run time does for a folder that serves several platforms.
import { expect, test } from "vitest";
import { bindRaw } from "./helpers.js";

const { ffi, runtime } = await bindRaw(
  "struct point { int x; };\nint apply(int (*f)(int, unsigned char), struct point *at);",
  "int apply(int (*f)(int, unsigned char), struct point *at) { return f(at->x, 200); }",
);

test("a field that only other platforms have is refused, and is left out of a copy", async () => {
  const { RecordType, toPlain } = await runtime("record");
  const point = new RecordType("point", 4, 4, () => [["x", 0, "i32"]], { depth: "Windows" });
  const view = point.alloc({ x: 1, depth: undefined });
  const uses = [() => view.depth, () => Object.assign(view, { depth: 1 }), () => point.alloc({ depth: 1 })];
  for (const use of uses) expect(use).toThrow("point.depth exists only on Windows");
  expect(toPlain(view)).toEqual({ x: 1 });
});

test("a callback's integer that is wider on other platforms is a bigint, and keeps its range", async () => {
  const { Signature } = await runtime("callback");
  const signature = new Signature("i32 as bigint", ["i32 as bigint", "u8 as bigint"]);
  const at = ffi.point.alloc({ x: -3 });
  using product = signature.callback((a, b) => a * b * 1n);
  expect([ffi.apply(product, at), signature.at(product.pointer)(2n, 4)]).toEqual([-600, 8n]);
  expect(() => signature.at(product.pointer)(1, 256n)).toThrow("from 0 to 255");
  using tooLarge = signature.callback(() => 1n << 31n);
  expect(() => ffi.apply(tooLarge, at)).toThrow("to 2147483647");
});
