import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { expect, test } from "vitest";
import { collect } from "../facade/tracked.js";
import { bindRaw, strictestCheck } from "./helpers.js";

const { binding, ffi, runtime } = await bindRaw(
  `#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
typedef struct { int x, y; } point;
typedef struct shape_s {
  const char *label; char name[4]; point corners[2]; point *origin; unsigned char *data; char **words;
  int (*weigh)(int scale); int grid[2][2]; bool flags[2]; uint64_t serial;
} shape;
struct variant { int kind; union { int number; const char *text; }; };
struct __attribute__((aligned(256))) page { char first; };
struct __attribute__((packed)) wire { char tag; int32_t values[2]; };
struct list { size_t count; int16_t items[]; };
struct bits { int small : 3; bool on : 1; uint64_t big : 60; };
typedef struct { int limbs; } number_struct;
typedef number_struct number[1];
typedef struct { int value; } line __attribute__((aligned(128)));
struct stats { int calls; };
int stats(struct stats *out);
int shape_sum(const shape *shape);
int point_total(const point *points, size_t count);
point point_swap(point point);
point *point_shared(void);
int list_sum(const struct list *list);
struct list *list_shared(void);
int wire_sum(const struct wire *wire);
int number_limbs(number n);`,
  `#include <string.h>
int stats(struct stats *out) { return out->calls = 2; }
int shape_sum(const shape *s) { return strlen(s->label) + s->origin->y + s->data[1] + strlen(s->words[1]) + s->weigh(10); }
int point_total(const point *points, size_t count) { return count ? points->x + point_total(points + 1, count - 1) : 0; }
point point_swap(point p) { return (point){ p.y, p.x }; }
point *point_shared(void) { static point shared[2] = { { 1, 2 }, { 3, 4 } }; return shared; }
int list_sum(const struct list *list) { int sum = 0; for (size_t i = 0; i < list->count; i++) sum += list->items[i]; return sum; }
struct list *list_shared(void) { static struct list shared = { 2, { 5, 6 } }; return &shared; }
int wire_sum(const struct wire *wire) { return wire->values[0] + wire->values[1]; }
int number_limbs(number n) { return n->limbs; }`,
);
const { addressOf, assign, toPlain } = await runtime("record");

test("a new record is zeroed and aligned", () => {
  expect([ffi.point.size, ffi.point.align, toPlain(ffi.point.alloc())]).toEqual([8, 4, { x: 0, y: 0 }]);
  for (let count = 0; count < 50; count++) expect(addressOf(ffi.page.alloc()) % 256n).toBe(0n);
  for (let count = 0; count < 50; count++) expect(addressOf(ffi.line.alloc()) % 128n).toBe(0n);
});

test("nested records and arrays are views of the same memory", () => {
  const shape = ffi.shape.alloc({ name: "abcd", corners: [{ x: 1 }], grid: [[1], [3, 4]], serial: 7 });
  shape.corners[1].y = 9;
  shape.grid[0][1] = 2;
  shape.flags[1] = true;
  expect(toPlain(ffi.shape.at(addressOf(shape)))).toMatchObject({
    label: null,
    name: Uint8Array.of(97, 98, 99, 100),
    corners: [
      { x: 1, y: 0 },
      { x: 0, y: 9 },
    ],
    grid: [Int32Array.of(1, 2), Int32Array.of(3, 4)],
    flags: [false, true],
    serial: 7n,
  });
  expect([...shape.corners].map(({ y }) => y)).toEqual([0, 9]);
  expect(addressOf(shape, "corners")).toBe(addressOf(shape.corners[0]));
  expect(inspect(shape.flags)).toBe("[ false, true ]");
  shape.name = "z";
  expect(shape.name).toEqual(Uint8Array.of(122, 0, 0, 0));
});

test("a wrong value is refused, and the error names the field", () => {
  expect(() => ffi.shape.alloc({ corners: [{ x: 2 ** 31 }] })).toThrow("shape.corners[0].x must be an integer");
  expect(() => ffi.shape.alloc({ name: "abcde" })).toThrow("shape.name has room for 4 elements, not 5");
  expect(() => ffi.point.alloc({ z: 1 })).toThrow('point has no field "z"');
  expect(() => ffi.bits.alloc({ small: 4 })).toThrow("bits.small must be an integer from -4 to 3, not 4");
  expect(() => Object.assign(ffi.shape.alloc().corners, { 2: {} })).toThrow(RangeError);
  expect(() => Object.assign(ffi.point.alloc(), { z: 1 })).toThrow(TypeError);
  expect(() => ffi.point_total(ffi.shape.alloc(), 1)).toThrow(
    "must be a view of point, a pointer or null, not a view of shape",
  );
  expect(() => ffi.point.at(null)).toThrow(TypeError);
});

test("what is written to a pointer field lives as long as the record, or a copy of it", async () => {
  const make = () => ({
    label: "label".repeat(200),
    origin: ffi.point.alloc({ y: 20 }),
    data: new Uint8Array(4096).fill(3),
    words: ["a", "bc".repeat(200)],
    weigh: (scale) => scale * 1000,
  });
  const shapes = [ffi.shape.alloc(make()), ffi.shape.alloc(ffi.shape.alloc(make()))];
  await collect();
  Array.from({ length: 500 }, (_, size) => new Uint8Array(size * 10).fill(1));
  expect(shapes.map((shape) => ffi.shape_sum(shape))).toEqual([11_423, 11_423]);
});

test("a record goes by value as a view or a plain object", () => {
  const swapped = ffi.point_swap({ x: 1, y: 2 });
  expect([toPlain(swapped), toPlain(ffi.point_swap(swapped))]).toEqual([
    { x: 2, y: 1 },
    { x: 1, y: 2 },
  ]);
  expect(() => ffi.point_swap(null)).toThrow("point_swap: point must be a view of point or an object");
});

test("arrays of records are made here or read from C", () => {
  const points = ffi.point.array(3);
  points.forEach((point, index) => void assign(point, { x: 10 ** index }));
  expect(ffi.point_total(points[0], 3)).toBe(111);
  ffi.point.arrayAt(ffi.point_shared(), 2)[1].x = 30;
  expect(ffi.point_total(ffi.point_shared(), 2)).toBe(31);
});

test("a flexible array has the length that is given", () => {
  expect(ffi.list_sum(ffi.list.alloc({ count: 3, items: [1, 2, 3] }))).toBe(6);
  expect(ffi.list.alloc({}, 1000).items).toEqual(new Int16Array(1000));
  const { count } = ffi.list.at(ffi.list_shared());
  expect(toPlain(ffi.list.at(ffi.list_shared(), count))).toEqual({ count: 2n, items: Int16Array.of(5, 6) });
});

test("an array in a packed record is a typed array too", () => {
  const wire = ffi.wire.alloc({ values: [1] });
  wire.values[1] = 40;
  expect(ffi.wire_sum(wire)).toBe(41);
});

test("copying or printing a union does not follow a pointer that is none", () => {
  const variant = ffi.variant.alloc({ number: 8 });
  expect(toPlain(variant)).toEqual({ kind: 0, number: 8 });
  expect(inspect(variant)).toBe("{ kind: 0, number: 8 }");
  expect(toPlain(assign(variant, { text: "hi" })).text).toBe("hi");
});

test("a record has its typedefs' names and its tag, unless a function has that", () => {
  expect(ffi.shape_s).toBe(ffi.shape);
  expect(ffi.number_limbs(ffi.number.alloc({ limbs: 4 }))).toBe(4);
  expect(ffi.stats(ffi.struct_stats.alloc())).toBe(2);
});

test("the types allow what works and refuse what does not", () => {
  const program = join(binding.out, "use.ts");
  writeFileSync(
    program,
    `import * as ffi from "./ffi.js";
import { addressOf, assign, toPlain } from "./runtime/record.js";
const origin = ffi.point.alloc({ x: 1 });
const shape = ffi.shape.alloc({ label: "a", name: "b", corners: [origin, { y: 1 }], origin, serial: 1, weigh: (n) => n + 1 });
shape.data = new Uint8Array(1);
shape.words = ["a", null];
shape.origin = addressOf(origin);
shape.weigh = null;
assign(shape, { grid: [[1]], flags: [true] });
export const read: [string | null, bigint, number | undefined] = [shape.label, shape.serial, toPlain(shape).corners[0]?.x];
ffi.point_total(shape.origin, 1);
// @ts-expect-error
ffi.point_total(shape, 1);
// @ts-expect-error
ffi.point_total(addressOf(shape), 1);
// @ts-expect-error
shape.origin = shape;
// @ts-expect-error
shape.data = addressOf(origin);
// @ts-expect-error
shape.label = addressOf(origin);
shape.data = addressOf(origin, "x");
// @ts-expect-error
shape.weigh = (text: string) => text;
// @ts-expect-error
ffi.point.alloc({ z: 1 });
// @ts-expect-error
shape.label.length;
`,
  );
  expect(strictestCheck(program)).toBe("");
});
