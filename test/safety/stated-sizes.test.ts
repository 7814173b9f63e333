// Sizes that a comment or a declaration gives: products, constants, and tables of strings.
import { describe, expect, test } from "vitest";
import { trackedLibrary } from "../facade/tracked.js";
import { typeCheck } from "../support/index.js";

const { lib, binding } = await trackedLibrary(
  `#define LIB_DEPTH 4
  #define LIB_KEY_BYTES 16
  #define LIB_MAX_NAME 64
  /** @param pixels The picture, w*h*4 bytes. */
  int lib_corner(const uint8_t *pixels, int w, int h);
  /** Paints it. \`out\` must hold w * h * LIB_DEPTH bytes. */
  void lib_paint(uint32_t *out, int w, int h);
  /** @param xyz n*3 floats */
  float lib_last(const float *xyz, size_t n);
  /** @param cells An array of size rows*cols. */
  double lib_trace(const double *cells, int rows, int cols);
  /** @param values n * sizeof(float) */
  int lib_raw(int n, int flags, const void *values);
  /** @param rows stride*h bytes */
  int lib_bottom(const uint8_t *rows, int stride, int h);
  /** @param key The key, LIB_KEY_BYTES bytes. */
  int lib_unlock(const uint8_t *key);
  /** @param key 16 or 32 bytes */
  int lib_either(const uint8_t *key);
  /** @param tag At most LIB_MAX_NAME bytes. */
  int lib_short(const uint8_t *tag);
  /** @param packed A stream that expands to w*h*4 bytes. */
  int lib_unpack(const uint8_t *packed, int w, int h);
  /** @param mask One bit for each of w x h pixels. */
  int lib_mask(const uint8_t *mask, int w, int h);
  typedef struct {
    int w, h;
    uint8_t *rgba; /* w*h*4 bytes */
    const uint8_t *secret; /* LIB_KEY_BYTES bytes */
  } lib_sheet;
  int lib_sheet_corner(const lib_sheet *sheet);
  typedef struct { float *coords; /* 2*count values */
    int count; } lib_path;
  float lib_path_last(const lib_path *path);
  typedef struct { float *data; size_t byte_size; } lib_wave;
  typedef struct { uint8_t *data; size_t bit_length; } lib_flags;
  typedef struct { uint32_t *words; size_t nbytes; } lib_block;
  float lib_wave_last(const lib_wave *wave);
  int lib_flags_last(const lib_flags *flags);
  int lib_block_last(const lib_block *block);
  int lib_both_set(lib_wave *pair[2]);

  /** @param[out] features Static strings. */
  void lib_get_features(char *features[32]);
  int lib_split(const char *line, const char *fields[4]);
  int lib_run(const char *words[8]);
  int lib_list_drivers(const char **names, int max_count);`,
  `int lib_corner(const uint8_t *p, int w, int h) { return p[w * h * 4 - 1]; }
  void lib_paint(uint32_t *out, int w, int h) { for (int i = 0; i < w * h; i++) out[i] = 7; }
  float lib_last(const float *xyz, size_t n) { return xyz[3 * n - 1]; }
  double lib_trace(const double *c, int rows, int cols) { return c[rows * cols - 1]; }
  int lib_raw(int n, int flags, const void *v) { return ((const float *)v)[n - 1]; }
  int lib_bottom(const uint8_t *r, int stride, int h) { return r[stride * (h - 1)]; }
  int lib_unlock(const uint8_t *key) { return key[15]; }
  int lib_either(const uint8_t *key) { return *key; }
  int lib_short(const uint8_t *tag) { return *tag; }
  int lib_unpack(const uint8_t *p, int w, int h) { return *p; }
  int lib_mask(const uint8_t *m, int w, int h) { return *m; }
  int lib_sheet_corner(const lib_sheet *s) { return s->rgba[s->w * s->h * 4 - 1]; }
  float lib_path_last(const lib_path *p) { return p->coords[2 * p->count - 1]; }
  float lib_wave_last(const lib_wave *w) { return w->data[w->byte_size / 4 - 1]; }
  int lib_flags_last(const lib_flags *f) { return f->data[(f->bit_length - 1) / 8]; }
  int lib_block_last(const lib_block *b) { return b->words[b->nbytes / 4 - 1]; }
  int lib_both_set(lib_wave *p[2]) { return p[0] && p[1]; }
  void lib_get_features(char *f[32]) { memset(f, 0, 32 * sizeof *f); f[0] = "read"; f[31] = "last"; }
  int lib_split(const char *line, const char *f[4]) { int n = 0; for (; n < 4; n++) f[n] = line + n; return n; }
  int lib_run(const char *w[8]) { int n = 0; for (int i = 0; i < 8; i++) n += w[i] != 0; return n; }
  int lib_list_drivers(const char **names, int max) { if (max > 0) names[0] = "null"; return 1; }`,
);

const ones = (length: number) => new Uint8Array(length).fill(1);

describe("a parameter's size in a comment", () => {
  test("is checked in its own unit", () => {
    expect(lib.corner(ones(24), 2, 3)).toBe(1);
    expect(() => lib.corner(ones(23), 2, 3)).toThrow("must have 24 bytes or more for w times h times 4, not 23");
    const out = new Uint32Array(6);
    lib.paint(out, 2, 3);
    expect(out[5]).toBe(7);
    expect(() => lib.paint(out, 2, 4)).toThrow("must have 8 elements");
    expect(lib.trace(Float64Array.of(1, 2, 3, 4), 2, 2)).toBe(4);
    expect(() => lib.trace(new Float64Array(3), 2, 2)).toThrow(RangeError);
    expect(lib.raw(2, 0, Float32Array.of(1, 5))).toBe(5);
    expect(() => lib.raw(3, 0, Float32Array.of(1, 5))).toThrow("12 bytes");
    expect(lib.unlock(ones(16))).toBe(1);
    expect(() => lib.unlock(ones(15))).toThrow("16 bytes");
  });

  test("keeps its count a parameter", () => {
    expect(lib.last(Float32Array.of(1, 2, 3, 4, 5, 6), 2)).toBe(6);
    expect(() => lib.last(new Float32Array(6), 6)).toThrow("18 elements");
  });

  test("lets the last row be short", () => {
    expect(lib.bottom(ones(21), 10, 3)).toBe(1);
    expect(() => lib.bottom(ones(20), 10, 3)).toThrow(RangeError);
  });

  test("is not one that is a choice, a limit, or about something else", () => {
    const few = ones(2);
    expect([lib.either(few), lib.short(few), lib.unpack(few, 9, 9), lib.mask(few, 4, 4)]).toEqual([1, 1, 1, 1]);
  });
});

test("a field's size may have numbers and constants in it", () => {
  const sheet = new lib.Sheet({ w: 2, h: 3, rgba: ones(24) });
  expect([sheet.corner(), sheet.rgbaArray.length]).toEqual([1, 24]);
  sheet.rgba = ones(23);
  expect(() => sheet.corner()).toThrow(RangeError);
  const path = new lib.Path({ coords: Float32Array.of(1, 2, 3, 4) });
  expect([path.count, path.last(), path.coords.length]).toEqual([2, 4, 4]);
  path.count = 3;
  expect(() => path.last()).toThrow(RangeError);
  expect(() => new lib.Sheet({ secret: ones(15) })).toThrow("16 elements");
});

test("a field's count may be in bytes or in bits", () => {
  const [wave, flags] = [new lib.Wave({ data: Float32Array.of(1, 2) }), new lib.Flags({ data: Uint8Array.of(3, 4) })];
  expect([Number(wave.byteSize), wave.last(), Number(flags.bitLength), flags.last()]).toEqual([8, 2, 16, 4]);
  [wave.byteSize, flags.bitLength] = [7, 9];
  expect([...wave.data, ...flags.data]).toEqual([1, 3, 4]);
  const block = new lib.Block({ words: Uint32Array.of(5, 6), nbytes: 8 });
  expect([block.last(), ...block.wordsArray]).toEqual([6, 5, 6]);
  [wave.byteSize, flags.bitLength, block.nbytes] = [12, 17, 12];
  for (const each of [wave, flags, block]) expect(() => each.last()).toThrow(RangeError);
});

test("a list of pointers must have its declared length", () => {
  const { pointer } = new lib.Wave();
  expect(lib.bothSet([pointer, pointer])).toBe(1);
  expect(() => lib.bothSet([pointer])).toThrow("2 elements");
});

describe("a table of strings", () => {
  test("that C fills gives what C wrote, and must have its declared length", () => {
    const features = new Array(32).fill(null);
    lib.getFeatures(features);
    expect(features).toEqual(["read", ...new Array(30).fill(null), "last"]);
    expect(() => lib.getFeatures(["", ""])).toThrow("must have 32 elements or more, not 2");
    const names = ["", ""];
    lib.listDrivers(names);
    expect(names).toEqual(["null", ""]);
  });

  test("may be pointed into another argument", () => {
    const fields: string[] = [];
    expect([lib.split("abcd", fields), fields]).toEqual([4, ["abcd", "bcd", "cd", "d"]]);
  });

  test("that C reads is filled up with NULLs, which is a guess", () => {
    const words = ["a", "b"];
    expect([lib.run(words), words]).toEqual([2, ["a", "b"]]);
    expect(binding.read("index.ts")).toContain("C takes NULL for those of the 8 items of `words`");
  });
});

test("the façade type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});
