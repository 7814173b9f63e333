// Arrays whose least size follows from rows, columns, a stride or a type, and counts that are not lengths.
import { expect, test } from "vitest";
import { trackedLibrary } from "../facade/tracked.js";
import { analyzeHeader } from "../support/bind.js";
import { typeCheck } from "../support/index.js";

const HEADER = `
  typedef float lib_mat3[3][3];
  float lib_trace(const lib_mat3 m);
  double lib_last_z(const double points[][3], int count);
  int lib_first_op(const int ops[192][4], int kind);
  double lib_dot(int n, const double *x, int incx, const double *y, int incy);
  double lib_last(const double *data, size_t stride, size_t n);
  double lib_every(const double *data, size_t n, size_t step);
  int lib_corner(const uint8_t *pixels, int width, int height, int pitch);
  int lib_grey_corner(const uint8_t *pixels, int width, int height);
  int lib_packed_corner(const uint8_t *pixels, int width, int height, int depth);
  void lib_times(int rows, int cols, const double *a, const double *x, double *y);
  double lib_scale_of(const double *matrix, int width, int height);
  float lib_last_sample(const float *in, int channels, int frames);
  int lib_last_symbol(const uint8_t symbols[], int npairs);
  int lib_last_corner(const uint16_t *indices, int triangle_count);
  long lib_samples(const void *datasamples, long numsamples, char type);
  int lib_check(const uint8_t *key, const uint8_t *name);
  int lib_last_bits(const uint8_t *data, size_t bit_len);
  int lib_key_end(const uint8_t *key, int keybits);
  void lib_set(void *memory, int c, size_t n);
  int lib_list(const char **names, int max);
  typedef struct { int x, y; } lib_point;
  const lib_point *lib_square(void);
  int lib_last_x(const lib_point corners[4]);
  void lib_diagonal(lib_point out[3]);
  void lib_flip(const lib_point *in, lib_point *out, size_t n);
  size_t lib_byte_size(const lib_point *points, size_t nbytes);
  void lib_line(char **line, size_t *capacity);
  uint64_t lib_address(uint8_t *data, size_t length);
  int lib_pump(const uint8_t **in, size_t *inleft, uint8_t **out, size_t *outleft);`;

const { lib, binding } = await trackedLibrary(
  HEADER,
  `float lib_trace(const lib_mat3 m) { return m[0][0] + m[1][1] + m[2][2]; }
  double lib_last_z(const double points[][3], int count) { return count ? points[count - 1][2] : 0; }
  int lib_first_op(const int ops[192][4], int kind) { return ops[0][kind]; }
  double lib_dot(int n, const double *x, int incx, const double *y, int incy) {
    double sum = 0;
    for (int i = 0; i < n; i++) sum += x[i * incx] * y[incy < 0 ? (i + 1 - n) * incy : i * incy];
    return sum;
  }
  double lib_last(const double *data, size_t stride, size_t n) { return data[(n - 1) * stride]; }
  double lib_every(const double *data, size_t n, size_t step) { return data[(n - 1) / step * step]; }
  int lib_corner(const uint8_t *pixels, int width, int height, int pitch) { return pixels[(height - 1) * pitch + width - 1]; }
  int lib_grey_corner(const uint8_t *pixels, int width, int height) { return pixels[width * height - 1]; }
  int lib_packed_corner(const uint8_t *pixels, int width, int height, int depth) { return pixels[width * height * depth / 8 - 1]; }
  void lib_times(int rows, int cols, const double *a, const double *x, double *y) {
    for (int i = 0; i < rows * cols; i++) y[i / cols] += a[i] * x[i % cols];
  }
  double lib_scale_of(const double *matrix, int width, int height) { return matrix[0] * width * height; }
  float lib_last_sample(const float *in, int channels, int frames) { return in[channels * frames - 1]; }
  int lib_last_symbol(const uint8_t symbols[], int npairs) { return symbols[2 * npairs - 1]; }
  int lib_last_corner(const uint16_t *indices, int triangle_count) { return indices[3 * triangle_count - 1]; }
  long lib_samples(const void *datasamples, long numsamples, char type) { return numsamples; }
  int lib_last_bits(const uint8_t *data, size_t bit_len) { return data[(bit_len - 1) / 8]; }
  int lib_key_end(const uint8_t *key, int keybits) { return key[keybits / 8 - 1]; }
  void lib_set(void *memory, int c, size_t n) { memset(memory, c, n); }
  int lib_list(const char **names, int max) { return names[max - 1][0]; }
  const lib_point *lib_square(void) { static const lib_point all[4] = { [3] = { 7, 7 } }; return all; }
  int lib_last_x(const lib_point corners[4]) { return corners[3].x; }
  void lib_diagonal(lib_point out[3]) { for (int i = 0; i < 3; i++) out[i] = (lib_point){ i, i }; }
  void lib_flip(const lib_point *in, lib_point *out, size_t n) { while (n--) out[n] = (lib_point){ in[n].y, in[n].x }; }
  size_t lib_byte_size(const lib_point *points, size_t nbytes) { return nbytes; }
  int lib_check(const uint8_t *key, const uint8_t *name) { return key[0] == name[0]; }
  void lib_line(char **line, size_t *capacity) { static char room[] = "one\\0stale"; *line = room; *capacity = sizeof room; }
  uint64_t lib_address(uint8_t *data, size_t length) { return (uintptr_t)data; }
  int lib_pump(const uint8_t **in, size_t *inleft, uint8_t **out, size_t *outleft) {
    for (; *inleft && *outleft; --*inleft, --*outleft) *(*out)++ = *(*in)++;
    return *inleft;
  }`,
);
const counting = (type, length: number) => type.from({ length }, (_, index) => index + 1);

test("an array of arrays must have the rows that its type or its count gives", () => {
  expect([lib.trace(counting(Float32Array, 9)), lib.lastZ(counting(Float64Array, 6), 2)]).toEqual([15, 6]);
  expect(() => lib.trace(counting(Float32Array, 8))).toThrow("m must have 9 elements or more for its type, not 8");
  expect(() => lib.lastZ(counting(Float64Array, 6), 3)).toThrow(
    "points must have 9 elements or more for count times 3",
  );
  expect([lib.lastZ(new Float64Array(0), 0), lib.firstOp(counting(Int32Array, 4), 2)]).toEqual([0, 3]);
});

test("the last item of a stride must lie inside the array", () => {
  const [three, five] = [counting(Float64Array, 3), counting(Float64Array, 5)];
  expect([lib.dot(3, three, 1, five, 2), lib.dot(3, three, 1, five, -2), lib.last(five, 2, 3)]).toEqual([22, 14, 5]);
  expect(() => lib.dot(3, three, 1, three, 2)).toThrow("y must have 5 elements or more for n and incy, not 3");
  expect(() => lib.dot(3, three, 1, three, -2)).toThrow(RangeError);
  expect(() => lib.last(five, 3, 3)).toThrow("data must have 7 elements");
  expect(lib.every(five, 5, 2)).toBe(5);
});

test("a picture or a table must have all of its rows", () => {
  const ten = counting(Uint8Array, 10);
  expect([lib.corner(ten, 2, 3, 4), lib.greyCorner(ten, 5, 2), lib.packedCorner(ten, 40, 2, 1)]).toEqual([10, 10, 10]);
  expect(() => lib.corner(ten, 2, 4, 4)).toThrow("pixels must have 13 bytes or more for height and pitch, not 10");
  expect(() => lib.greyCorner(ten, 5, 3)).toThrow("pixels must have 15 bytes");
  const [x, y] = [counting(Float64Array, 2), new Float64Array(2)];
  lib.times(2, 2, counting(Float64Array, 4), x, y);
  expect([...y, lib.scaleOf(x, 4, 5)]).toEqual([5, 11, 20]);
  expect(() => lib.times(2, 2, counting(Float64Array, 3), x, y)).toThrow("a must have 4 elements");
});

test("frames, pairs and triangles take several elements each", () => {
  const [floats, bytes, words] = [Float32Array, Uint8Array, Uint16Array].map((type) => counting(type, 6));
  expect([lib.lastSample(floats, 2, 3), lib.lastSymbol(bytes, 3), lib.lastCorner(words, 2)]).toEqual([6, 6, 6]);
  expect(() => lib.lastSample(floats, 2, 4)).toThrow("must have 8 elements");
  expect(() => lib.lastSymbol(bytes, 4)).toThrow("must have 8 bytes");
  expect(() => lib.lastCorner(words, 3)).toThrow("must have 9 elements");
});

test("a count of bits, a count behind a fill value and the room in a list are checked", () => {
  const two = counting(Uint8Array, 2);
  expect([lib.lastBits(two, 9), lib.keyEnd(two, 16), lib.list(["a", "b"], 2)]).toEqual([2, 2, 98]);
  expect(() => lib.lastBits(two, 17)).toThrow("data must have 17 bits or more for bitLen, not 16");
  expect(() => lib.keyEnd(two, 128)).toThrow("key must have 128 bits");
  expect(() => lib.list(["a"], 2)).toThrow("names must have 2 elements");
  expect(() => lib.set(two, 5, 3)).toThrow("memory must have 3 bytes");
  lib.set(two, 5, 2);
  expect([...two]).toEqual([5, 5]);
});

test("an array of structs is a list, and one struct will do only if it is the first of C's", () => {
  const points = (length: number) => Array.from({ length }, (_, x) => new lib.Point({ x, y: 9 }));
  expect([lib.lastX(points(4)), lib.lastX(lib.square()), lib.byteSize(points(3))]).toEqual([3, 7, 24]);
  for (const few of [points(3), new lib.Point(), { x: 1 }])
    expect(() => lib.lastX(few)).toThrow("corners must have 4 elements or more for its type");
  const [three, flipped] = [points(3), points(3)];
  lib.diagonal(three);
  lib.flip(points(3), flipped);
  expect([three, flipped].map((list) => list.map(({ y }) => y))).toEqual([
    [0, 1, 2],
    [0, 1, 2],
  ]);
  expect(() => lib.flip(points(2), flipped)).toThrow("must have 3 elements or more for the length of out");
  expect(() => lib.flip(new lib.Point(), flipped)).toThrow(RangeError);
});

test("the short form counts untyped samples by the array's elements", () => {
  expect([lib.samples(new Int32Array(5), 0), lib.samples(new Uint8Array(5), 0)].map(Number)).toEqual([5, 5]);
});

test("text ends at its NUL, and not at its capacity", () => {
  expect(lib.line()).toBe("one");
});

test("a cursor can be given together with what is left behind it", () => {
  const [from, to] = [counting(Uint8Array, 3), new Uint8Array(2)];
  const [input, output] = [from, to].map((each) => BigUint64Array.of(lib.address(each)));
  expect(lib.pump(input, BigUint64Array.of(3n), output, BigUint64Array.of(2n))).toBe(1);
  expect([...to]).toEqual([1, 2]);
});

test("an input that nothing measures is a guess, unless it may be text", async () => {
  const { facade } = await analyzeHeader(`#include <stddef.h>\n#include <stdint.h>\n${HEADER}`);
  const assumed = (name: string) =>
    facade.functions.find(({ call }) => call.function.name === name)?.call.guesses.map(({ assumes }) => assumes);
  expect(["lib_check", "lib_scale_of", "lib_last"].map(assumed)).toEqual([
    ["`key` has all that C reads"],
    ["`matrix` has all that C reads"],
    [],
  ]);
});

test("the generated code type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});
