// Counts that are no lengths, lengths that arrays share, and parameters that must not be hidden.
import { join } from "node:path";
import { expect, test } from "vitest";
import { collect, trackedLibrary } from "../facade/tracked.js";
import { typeCheck } from "../support/index.js";

const HEADER = `
  typedef struct lib_deck lib_deck;
  lib_deck *lib_deck_new(void);
  void lib_deck_free(lib_deck *deck);
  long lib_deck_pull(lib_deck *deck, short *ptr, long frames);
  long lib_deck_give(lib_deck *deck, const short *ptr, long frames);
  void lib_noise(float *pcm, int num_samples);
  /** The library stores the pointer, and \`moved\` is incremented on every tick. */
  void lib_deck_meter(lib_deck *deck, int *moved);
  void lib_deck_bind_level(lib_deck *deck, int *variable);
  void lib_deck_tick(lib_deck *deck);

  /** @param xy The corners, as x, y pairs.
   *  @param n The number of points. */
  double lib_last_y(const double *xy, int n);
  int lib_mix(const float *data, size_t num_frames, int channels);
  /** Draws \`count\` triangles. */
  int lib_mesh(const uint32_t *indices, size_t count);
  int lib_cipher(const uint8_t *input, size_t nblocks);
  /** @param size Its size in bytes. */
  size_t lib_upload(const float *data, size_t size);
  double lib_total(const double *values, size_t count);
  size_t lib_store(const uint8_t *key, const uint8_t *value, size_t key_len, size_t value_len);
  void lib_shuffle(void *base, size_t count, size_t size);
  int lib_peek(const uint8_t *data, int offset, size_t length);

  int lib_same(const void *left, const void *right, size_t size);
  int lib_timing_cmp(const uint8_t *secret, const uint8_t *guess, size_t len);
  void lib_bytes_xor(uint8_t *target, const uint8_t *mask, size_t len);
  int lib_text_equal(const char *s1, const char *s2, size_t len);
  int lib_sign(const uint8_t *key, const uint8_t *message, size_t len);

  void lib_split(double x, int *whole, int *tenths);
  typedef struct { int x, y; } lib_spot;
  void lib_deck_get_spot(lib_deck *deck, lib_spot *spot);
  typedef struct { int rows; void *cells; } lib_result;
  void lib_deck_run(lib_deck *deck, lib_result *result);
  int lib_height(lib_result *result);

  typedef struct lib_node { int depth; } lib_node;
  void lib_node_init_root(lib_node *node);
  void lib_node_init_below(lib_node *parent, lib_node *child);
  void lib_node_clear(lib_node *node);`;
const SOURCE = `
  struct lib_deck { int *meter, *level; };
  lib_deck *lib_deck_new(void) { return tracked_alloc(sizeof(lib_deck)); }
  void lib_deck_free(lib_deck *deck) { tracked_free(deck); }
  long lib_deck_pull(lib_deck *d, short *p, long n) { for (long i = 0; i < n; i++) p[i] = i + 1; return n; }
  long lib_deck_give(lib_deck *d, const short *p, long n) { return n; }
  void lib_noise(float *p, int n) { while (n--) p[n] = 0.5; }
  void lib_deck_meter(lib_deck *d, int *moved) { d->meter = moved; }
  void lib_deck_bind_level(lib_deck *d, int *v) { d->level = v; }
  void lib_deck_tick(lib_deck *d) { ++*d->meter; *d->level += 5; }
  double lib_last_y(const double *xy, int n) { return xy[2 * n - 1]; }
  int lib_mix(const float *data, size_t frames, int channels) { return frames * channels; }
  int lib_mesh(const uint32_t *indices, size_t n) { return n * 3; }
  int lib_cipher(const uint8_t *in, size_t n) { return n * 16; }
  size_t lib_upload(const float *data, size_t size) { return size; }
  double lib_total(const double *v, size_t n) { double sum = 0; while (n--) sum += v[n]; return sum; }
  size_t lib_store(const uint8_t *k, const uint8_t *v, size_t kn, size_t vn) { return kn * 10 + vn; }
  void lib_shuffle(void *base, size_t count, size_t size) { memset(base, 1, count * size); }
  int lib_peek(const uint8_t *data, int offset, size_t length) { return length; }
  int lib_same(const void *a, const void *b, size_t n) { return !memcmp(a, b, n); }
  int lib_timing_cmp(const uint8_t *a, const uint8_t *b, size_t n) { return !!memcmp(a, b, n); }
  void lib_bytes_xor(uint8_t *t, const uint8_t *m, size_t n) { while (n--) t[n] ^= m[n]; }
  int lib_text_equal(const char *a, const char *b, size_t n) { return !memcmp(a, b, n); }
  int lib_sign(const uint8_t *key, const uint8_t *m, size_t n) { return key[0] + n; }
  void lib_split(double x, int *whole, int *tenths) { *whole = x; *tenths = (int)(x * 10) % 10; }
  void lib_deck_get_spot(lib_deck *d, lib_spot *s) { s->y = s->x + 1; }
  void lib_deck_run(lib_deck *d, lib_result *r) { r->rows = 3; }
  int lib_height(lib_result *r) { return r->rows; }
  void lib_node_init_root(lib_node *n) { n->depth = 1; }
  void lib_node_init_below(lib_node *parent, lib_node *child) { child->depth = parent->depth + 1; }
  void lib_node_clear(lib_node *n) {}`;
const { lib, binding } = await trackedLibrary(HEADER, SOURCE, { async: "lib_{split,mix}" });
const bytes = (text) => Buffer.from(text);

test("the generated code type-checks", () => {
  expect(typeCheck(join(binding.out, "index.ts"))).toBe("");
});

test("a pointer before a count of things is an array, and is checked against it", () => {
  using deck = new lib.Deck();
  const samples = new Int16Array(3);
  expect([deck.pull(samples, 3), ...samples]).toEqual([3, 1, 2, 3]);
  expect(() => deck.pull(samples, 4)).toThrow("lib_deck_pull: ptr must have 4 elements or more for frames, not 3");
  expect(() => deck.give(samples, 4)).toThrow(RangeError);
  const pcm = new Float32Array(2);
  lib.noise(pcm, 2);
  expect([...pcm]).toEqual([0.5, 0.5]);
  expect(lib.noise(1)).toBe(0.5);
});

test("a number that C goes on writing is the caller's, and is kept with the handle", async () => {
  using deck = new lib.Deck();
  const cells = [new Int32Array(1), new Int32Array(1)].map((cell) => new WeakRef(cell));
  deck.meter(cells[0].deref());
  deck.bindLevel(cells[1].deref());
  await collect();
  deck.tick();
  expect(cells.map((cell) => cell.deref()[0])).toEqual([1, 5]);
  expect(() => deck.meter(new Int32Array(0))).toThrow(RangeError);
});

test("a count of tuples stays a parameter", async () => {
  expect(lib.lastY(Float64Array.of(1, 2, 3, 4), 2)).toBe(4);
  expect(() => lib.lastY(Float64Array.of(1, 2))).toThrow(TypeError);
  expect([lib.mesh.length, lib.mesh(new Uint32Array(6), 2)]).toEqual([2, 6]);
  expect(lib.cipher(new Uint8Array(32), 2)).toBe(32);
  expect([lib.mix(new Float32Array(6), 3, 2), await lib.mixAsync(new Float32Array(6), 2, 2)]).toEqual([6, 4]);
  expect(() => lib.mix(new Float32Array(6), 4, 2)).toThrow("8 elements or more for numFrames times channels, not 6");
});

test("the form that hides such a count stays where it may be right", () => {
  expect(lib.mix(new Float32Array(6), 1)).toBe(6);
  expect(() => lib.mix(new Float32Array(6), 2)).toThrow(RangeError);
  expect(binding.read("index.ts")).toContain("@deprecated It assumes that `numFrames` is the length of `data`.");
});

test("a size that is said to be in bytes is", () => {
  expect(lib.upload(new Float32Array(3))).toBe(12);
});

test("a length that stays is checked", () => {
  expect(lib.store(bytes("k"), bytes("vvv"), 1, 3)).toBe(13);
  expect(() => lib.store(bytes("k"), bytes("vvv"), 2, 3)).toThrow("key must have 2 elements or more for keyLen");
  expect(() => lib.store(bytes("k"), bytes("vvv"), 1, 4)).toThrow("value must have 4");
  lib.shuffle(new Int32Array(3), 3, 4);
  expect(() => lib.shuffle(new Int32Array(3), 3, 8)).toThrow("24 bytes or more");
  expect(() => lib.peek(bytes("ab"), 0, 3)).toThrow(RangeError);
});

test("a shared length is checked against each array", () => {
  expect([lib.same(bytes("abc"), bytes("abc")), lib.timingCmp(bytes("abc"), bytes("abd"))]).toEqual([1, 1]);
  for (const other of ["", "ab", "abcd"]) {
    expect(() => lib.same(bytes("abc"), bytes(other))).toThrow(RangeError);
    expect(() => lib.timingCmp(bytes("abc"), bytes(other))).toThrow(RangeError);
  }
  expect(lib.same(bytes("abc"), bytes("ab"), 2)).toBe(1);
  expect(() => lib.same(bytes("abc"), bytes("ab"), 3)).toThrow(RangeError);
  expect(lib.textEqual("é", "é")).toBe(1);
  expect(() => lib.textEqual("secret", "")).toThrow(RangeError);
  const target = Uint8Array.of(1, 1, 1);
  lib.bytesXor(target, Uint8Array.of(3, 3));
  expect([...target]).toEqual([2, 2, 1]);
  expect(() => lib.bytesXor(target, new Uint8Array(4))).toThrow(RangeError);
  expect(lib.sign(Uint8Array.of(10), bytes("abc"))).toBe(13);
});

test("whatever is hidden can be given", async () => {
  const values = Float64Array.of(1, 2, 4);
  expect([lib.total(values), lib.total(values, 2)]).toEqual([7, 3]);
  expect(() => lib.total(values, 4)).toThrow(RangeError);
  const [whole, tenths] = [new Int32Array(1), new Int32Array(1)];
  expect([lib.split(2.5, whole, tenths), whole[0], tenths[0]]).toEqual([undefined, 2, 5]);
  expect([await lib.splitAsync(3.5, whole, tenths), whole[0]]).toEqual([undefined, 3]);
  using deck = new lib.Deck();
  const spot = new lib.Spot({ x: 4 });
  deck.getSpot(spot);
  expect([spot.y, deck.getSpot().y]).toEqual([5, 1]);
});

test("the further arguments that `map` passes choose no other form", () => {
  expect([1.5].map(lib.split)).toEqual([{ whole: 1, tenths: 5 }]);
  expect([Float64Array.of(1, 2)].map(lib.total)).toEqual([3]);
  expect([lib.split.length, lib.total.length, lib.mix.length]).toEqual([1, 1, 3]);
});

test("a struct that is only named after its type is not taken for an output", () => {
  using deck = new lib.Deck();
  expect(lib.height(deck.run())).toBe(3);
});

test("an initialiser sets up the right one of two structs of a kind", () => {
  const root = lib.Node.initRoot();
  expect([root.initBelow().depth, root.depth]).toEqual([2, 1]);
});
