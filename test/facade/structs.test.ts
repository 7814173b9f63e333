import { afterEach, expect, test } from "vitest";
import { typeCheck } from "../support/index.js";
import { collect, trackedLibrary } from "./tracked.js";

const { lib, binding } = await trackedLibrary(
  `
  typedef struct { uint32_t sum; void *scratch; } lib_hasher;
  void lib_hasher_init(lib_hasher *hasher);
  void lib_hasher_update(lib_hasher *hasher, const void *data, size_t size);
  void lib_hasher_clear(lib_hasher *hasher);

  typedef struct { int x, y; } lib_point;
  int lib_distance(const lib_point *a, const lib_point *b);
  lib_point lib_flip(lib_point point);
  void lib_get_origin(int shift, lib_point *out);
  void lib_point_move(lib_point *point, int by);
  int lib_total(const lib_point *points, size_t count);

  typedef struct { float half_width; double depth; unsigned char n_sides; } lib_shape;
  double lib_measure(lib_shape a, lib_shape b);
  void lib_shape_grow(lib_shape *shape);

  #define LIB_OPTIONS_VERSION 3
  typedef struct {
    unsigned version; const char *title; char tag[4]; lib_point corner;
    const uint8_t *data; size_t data_len; int (*adjust)(int value, void *payload);
  } lib_options;
  void lib_options_init(lib_options *options, unsigned version);
  int lib_run(const lib_options *options);`,
  `
  void lib_hasher_init(lib_hasher *h) { h->sum = 1; h->scratch = tracked_alloc(1); }
  void lib_hasher_update(lib_hasher *h, const void *d, size_t n) { touch(h->scratch); while (n--) h->sum += ((const uint8_t *)d)[n]; }
  void lib_hasher_clear(lib_hasher *h) { tracked_free(h->scratch); }
  int lib_distance(const lib_point *a, const lib_point *b) { return abs(a->x - b->x) + abs(a->y - b->y); }
  lib_point lib_flip(lib_point p) { return (lib_point){ p.y, p.x }; }
  void lib_get_origin(int shift, lib_point *out) { out->x = out->y = shift; }
  void lib_point_move(lib_point *p, int by) { p->x += by; }
  int lib_total(const lib_point *p, size_t n) { int s = 0; while (n--) s += p[n].x; return s; }
  double lib_measure(lib_shape a, lib_shape b) { return a.half_width + 10 * a.depth + 100 * a.n_sides - b.depth; }
  void lib_shape_grow(lib_shape *s) { s->depth++; }
  void lib_options_init(lib_options *o, unsigned version) { o->version = version; o->title = "none"; }
  int lib_run(const lib_options *o) {
    int n = o ? o->version + strlen(o->title) + strlen(o->tag) + o->corner.y : -1;
    for (size_t i = 0; o && i < o->data_len; i++) n += o->data[i];
    return o && o->adjust ? o->adjust(n, NULL) : n;
  }`,
);

afterEach(() => expect([lib.live(), lib.faults()]).toEqual([0, 0]));

test("the façade type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});

test("a struct with init and clear is a class that owns its storage", async () => {
  {
    using hasher = new lib.Hasher();
    hasher.update(Uint8Array.of(2, 3));
    expect([hasher.sum, lib.live()]).toEqual([6, 1]);
    using readopted = lib.Hasher.adopt(hasher.detach());
    expect(readopted.sum).toBe(6);
  }
  (() => new lib.Hasher())();
  await collect(() => lib.live() === 0);
});

test("a plain struct can be given as an object of its fields", () => {
  const point = new lib.Point({ x: 1 });
  point.move(2);
  expect([point.x, lib.distance(point, { x: 0, y: 4 }), lib.flip({ x: 1, y: 2 }).x, lib.getOrigin(5).y]).toEqual([
    3, 7, 2, 5,
  ]);
  expect([lib.total([point, { x: 10 }]), lib.total([])]).toEqual([13, 0]);
  expect(() => lib.distance(point, { z: 1 })).toThrow('Point has no field "z"');
  expect(() => new lib.Point({ x: 2 ** 31 })).toThrow(RangeError);
});

test("a struct of numbers by value takes a plain object under either name of a field, and checks it", () => {
  const shape = new lib.Shape({ halfWidth: 0.5, depth: 2, nSides: 3 });
  expect(lib.measure(shape, { depth: 1 })).toBe(319.5);
  expect(lib.measure({ nSides: 4, halfWidth: 1.5, depth: undefined }, shape)).toBe(399.5);
  expect(lib.measure({ half_width: Number.POSITIVE_INFINITY }, {})).toBe(Number.POSITIVE_INFINITY);
  expect(lib.flip(Object.assign(Object.create({ y: 9 }), { x: 1 })).x).toBe(0);
  expect(() => lib.measure({ width: 1 }, {})).toThrow('lib_measure: a: lib_shape has no field "width"');
  expect(() => lib.measure({ halfWidth: 4e38 }, {})).toThrow("lib_measure: a.half_width is too large for a float");
  expect(() => lib.measure({}, { depth: "1" })).toThrow("lib_measure: b.depth must be a number");
  expect(() => lib.flip({ x: 2 ** 31 })).toThrow(RangeError);
  expect(() => lib.flip({ x: 0.5 })).toThrow("lib_flip: point.x must be an integer");
  for (const wrong of [null, [1, 2], shape])
    expect(() => lib.flip(wrong)).toThrow("a Point or an object of its fields");
});

test("options start from their defaults, and keep what their fields point to", async () => {
  expect(lib.run({})).toBe(3 + 4);
  const options = new lib.Options({
    title: "é".repeat(5),
    tag: "abc",
    corner: { y: 100 },
    data: Uint8Array.of(20, 30),
  });
  options.adjust = (value) => -value;
  await collect(undefined, 2);
  expect(lib.run(options)).toBe(-(3 + 10 + 3 + 100 + 50));
  const { corner } = options;
  expect([options.tag, options.data, corner.y]).toEqual(["abc", Uint8Array.of(20, 30), 100]);
  options.dispose();
  expect(() => corner.y).toThrow(lib.DisposedError);
});
