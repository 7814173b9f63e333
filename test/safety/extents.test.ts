// Arrays whose length no hidden parameter gives, and pointers that are not what they look like.
import { expect, test } from "vitest";
import { collect, trackedLibrary } from "../facade/tracked.js";
import { analyzeHeader } from "../support/bind.js";
import { typeCheck } from "../support/index.js";

const HEADER = `
  #define LIB_ID_SIZE 12
  typedef struct lib_deck lib_deck;
  typedef struct { int w, h; } lib_mode;
  typedef const void *lib_input_t;
  typedef void *lib_output_t;
  typedef size_t (*lib_supply)(void *state, lib_input_t *data, size_t wanted_len);
  typedef void (*lib_done)(int status, void *user);
  lib_deck *lib_deck_new(void);
  void lib_deck_free(lib_deck *deck);
  void lib_pack(unsigned num, unsigned char buf[4]);
  int lib_keyed(const uint8_t key[4], size_t len, const uint8_t *message);
  int lib_deck_put(lib_deck *deck, const char *kbuf, int ksiz, const void *v, unsigned vl);
  int lib_deck_feed(lib_deck *, const void *, int);
  int lib_deck_label(lib_deck *deck, char *out, int max);
  /** @param buf must hold at least LIB_ID_SIZE bytes */
  void lib_deck_id(lib_deck *deck, unsigned char *buf);
  size_t lib_deck_backlog(lib_deck *deck);
  /** Copies the backlog to buf, which needs lib_deck_backlog() bytes. */
  void lib_deck_drain(lib_deck *deck, unsigned char *buf);
  void lib_deck_dump(lib_deck *deck, unsigned char *buf);
  void lib_deck_trace(lib_deck *deck, float *samples);
  int lib_verify(const void *tag, const void *mac, size_t n);
  void lib_encrypt(const uint8_t *plain, uint8_t *secret, size_t length);
  void lib_seal(uint8_t *box, const uint8_t *m, size_t mlen);
  void lib_checksum(uint8_t *sum, const uint8_t *data, size_t len);
  double lib_weigh(const double *x, const float *weights, size_t n);
  void lib_deck_render(lib_deck *deck, float *left, float *right, unsigned n);
  void lib_deck_set_weights(lib_deck *deck, double *w);
  void lib_deck_bind_column(lib_deck *deck, int column, int *value);
  void lib_deck_read_async(lib_deck *deck, uint8_t *buf, size_t size, lib_done done, void *user);
  double lib_deck_tick(lib_deck *deck);
  int lib_deck_list_modes(lib_deck *deck, lib_mode *out, int capacity);
  size_t lib_deck_peek_modes(lib_deck *deck, const lib_mode **modes);
  int lib_deck_query(lib_deck *deck, const lib_mode **out, size_t *count);
  /** @return the number of valid bytes */
  int lib_deck_peek(lib_deck *deck, const uint8_t **buf);
  /** @return the length of the word */
  int lib_deck_get_word(lib_deck *deck, const char **word);
  const uint8_t *lib_deck_pixels(lib_deck *deck);
  size_t lib_deck_pixels_size(lib_deck *deck);
  int lib_deck_resample(lib_deck *deck, lib_input_t in, size_t ilen, lib_output_t out, size_t olen);
  int lib_deck_pump(lib_deck *deck, lib_supply supply, void *state);
  lib_deck *lib_deck_compile(char *pattern);
  int lib_deck_pattern_length(lib_deck *deck);
  typedef struct { unsigned channels; } lib_meter;
  lib_meter *lib_meter_new(unsigned channels);
  void lib_meter_free(lib_meter *meter);
  float lib_meter_add(lib_meter *meter, const float *src, size_t frames);
  double lib_evaluate(const char *formula, int count, char **names, double *values);
  int lib_seqnext(unsigned *cptr, lib_deck *deck);
  int lib_skipnext(unsigned *cptr, lib_deck *deck);`;

const { lib, binding } = await trackedLibrary(
  HEADER,
  `struct lib_deck { double weight; int *column; uint8_t *pending; char *pattern; };
  static const lib_mode MODES[] = { { 1, 2 }, { 3, 4 }, { 5, 6 } };
  static const uint8_t BYTES[] = { 'a', 'b', 255, 0, 7 };
  lib_deck *lib_deck_new(void) { return calloc(1, sizeof(lib_deck)); }
  void lib_deck_free(lib_deck *deck) { free(deck); }
  void lib_pack(unsigned num, unsigned char buf[4]) { memcpy(buf, &num, 4); }
  int lib_keyed(const uint8_t key[4], size_t len, const uint8_t *message) { return key[3] + message[len - 1]; }
  int lib_deck_put(lib_deck *deck, const char *kbuf, int ksiz, const void *v, unsigned vl) { return ksiz + vl; }
  int lib_deck_feed(lib_deck *deck, const void *data, int size) { return size; }
  int lib_deck_label(lib_deck *deck, char *out, int max) { memset(out, 'x', max); return max; }
  void lib_deck_id(lib_deck *deck, unsigned char *buf) { memset(buf, 1, LIB_ID_SIZE); }
  size_t lib_deck_backlog(lib_deck *deck) { return 40; }
  void lib_deck_drain(lib_deck *deck, unsigned char *buf) { memset(buf, 2, 40); }
  void lib_deck_dump(lib_deck *deck, unsigned char *buf) { memset(buf, 3, 40); }
  void lib_deck_trace(lib_deck *deck, float *samples) { samples[5] = 1; }
  int lib_verify(const void *tag, const void *mac, size_t n) { return memcmp(tag, mac, n) != 0; }
  void lib_encrypt(const uint8_t *plain, uint8_t *secret, size_t length) { while (length--) secret[length] = ~plain[length]; }
  void lib_seal(uint8_t *box, const uint8_t *m, size_t mlen) { memset(box, 9, 16); memcpy(box + 16, m, mlen); }
  void lib_checksum(uint8_t *sum, const uint8_t *data, size_t len) { sum[0] = sum[1] = 0; while (len--) sum[1] += data[len]; }
  double lib_weigh(const double *x, const float *weights, size_t n) { double s = 0; while (n--) s += x[n] * weights[n]; return s; }
  void lib_deck_render(lib_deck *deck, float *left, float *right, unsigned n) { while (n--) left[n] = 1, right[n] = 2; }
  void lib_deck_set_weights(lib_deck *deck, double *w) { deck->weight = w[0] + w[1]; }
  void lib_deck_bind_column(lib_deck *deck, int column, int *value) { deck->column = value; }
  void lib_deck_read_async(lib_deck *deck, uint8_t *buf, size_t size, lib_done done, void *user) { deck->pending = buf; }
  double lib_deck_tick(lib_deck *deck) { if (deck->column) ++*deck->column; return deck->pending ? deck->pending[0] : deck->weight; }
  int lib_deck_list_modes(lib_deck *deck, lib_mode *out, int capacity) { memcpy(out, MODES, capacity * sizeof *out); return capacity; }
  size_t lib_deck_peek_modes(lib_deck *deck, const lib_mode **modes) { *modes = MODES; return 3; }
  int lib_deck_query(lib_deck *deck, const lib_mode **out, size_t *count) { *out = MODES; *count = 2; return 0; }
  int lib_deck_peek(lib_deck *deck, const uint8_t **buf) { *buf = BYTES; return 5; }
  int lib_deck_get_word(lib_deck *deck, const char **word) { *word = (const char *)BYTES; return 2; }
  const uint8_t *lib_deck_pixels(lib_deck *deck) { return BYTES; }
  size_t lib_deck_pixels_size(lib_deck *deck) { return 5; }
  int lib_deck_resample(lib_deck *deck, lib_input_t in, size_t ilen, lib_output_t out, size_t olen) {
    for (size_t at = 0; at < olen; at++) ((float *)out)[at] = ((const float *)in)[at * ilen / olen];
    return olen;
  }
  int lib_deck_pump(lib_deck *deck, lib_supply supply, void *state) { lib_input_t data; return supply(state, &data, 50000000); }
  lib_deck *lib_deck_compile(char *pattern) { lib_deck *deck = lib_deck_new(); deck->pattern = pattern; return deck; }
  int lib_deck_pattern_length(lib_deck *deck) { return strlen(deck->pattern); }
  lib_meter *lib_meter_new(unsigned channels) { lib_meter *meter = malloc(sizeof *meter); meter->channels = channels; return meter; }
  void lib_meter_free(lib_meter *meter) { free(meter); }
  float lib_meter_add(lib_meter *meter, const float *src, size_t frames) { return src[frames * meter->channels - 1]; }
  double lib_evaluate(const char *formula, int count, char **names, double *values) { return *names[count - 1] + values[count - 1]; }
  int lib_seqnext(unsigned *cptr, lib_deck *deck) { return ++*cptr; }
  int lib_skipnext(unsigned *cptr, lib_deck *deck) { return *cptr += 2; }`,
  {
    functions: {
      lib_deck_trace: { params: { samples: { minLength: 6 } } },
      lib_skipnext: { class: "lib_deck", params: { cptr: { direction: "inout" } } },
    },
  },
);
const deck = new lib.Deck();
const bytes = (length: number) => new Uint8Array(length).fill(1);

test("a number beside an array of a declared size is not its length", () => {
  const packed = new Uint8Array(4);
  lib.pack(0x01020304, packed);
  expect([...packed]).toEqual([4, 3, 2, 1]);
  expect(lib.keyed(bytes(4), 2, Uint8Array.of(5, 6))).toBe(7);
  expect(() => lib.keyed(bytes(4), 3, bytes(2))).toThrow("message must have 3 elements or more for len, not 2");
});

test("a length that stays is checked, however it is spelled", () => {
  expect([deck.put("key", 4, bytes(2), 2), deck.put("key", -1, bytes(2), 1), deck.feed(bytes(3), 3)]).toEqual([
    6, 0, 3,
  ]);
  expect(() => deck.put("key", 5, bytes(2), 2)).toThrow("kbuf must have 5 bytes");
  expect(() => deck.put("key", 3, bytes(2), 3)).toThrow("v must have 3 bytes");
  expect(() => deck.feed(bytes(3), 4)).toThrow(RangeError);
  expect(() => deck.label(bytes(3), 4)).toThrow(RangeError);
});

test("frames are as wide as their object has channels, and a count in front of lists counts each", () => {
  using meter = new lib.Meter(2);
  expect(meter.add(Float32Array.of(1, 2, 3, 4), 2)).toBe(4);
  expect(() => meter.add(new Float32Array(4), 4)).toThrow("src must have 8 elements or more for frames times channels");
  expect(lib.evaluate("x", 2, ["x", "A"], Float64Array.of(0, 1))).toBe(66);
  expect(() => lib.evaluate("x", 2, ["x", "y"], Float64Array.of(0))).toThrow("values must have 2");
  expect(() => lib.evaluate("x", 2, ["x"], Float64Array.of(0, 1))).toThrow("names must have 2");
});

test("a size that a comment or the config gives is checked", () => {
  const sized: [string, (length: number) => ArrayBufferView, number][] = [
    ["id", bytes, 12],
    ["drain", bytes, 40],
    ["trace", (length) => new Float32Array(length), 6],
  ];
  for (const [name, make, length] of sized) {
    expect(() => deck[name](make(length - 1))).toThrow(`must have ${length} `);
    deck[name](make(length));
  }
});

test("arrays that are gone through together share their length, whatever they are called", () => {
  expect(lib.verify(bytes(4), bytes(4))).toBe(0);
  expect(() => lib.verify(bytes(4), bytes(0))).toThrow(RangeError);
  expect(() => lib.encrypt(bytes(3), bytes(4))).toThrow(RangeError);
  const [left, right] = [new Float32Array(2), new Float32Array(2)];
  deck.render(left, right);
  expect([...left, ...right]).toEqual([1, 1, 2, 2]);
  expect(() => deck.render(left, new Float32Array(3))).toThrow(RangeError);
});

test("an array that may share a length is never overrun, and may be shorter", () => {
  const memory = new Uint8Array(200);
  lib.checksum(memory.subarray(0, 2), bytes(100));
  expect(() => lib.seal(memory.subarray(2, 10), bytes(100))).toThrow("lib_seal: box is too short");
  expect([memory[1], memory.subarray(10).some(Boolean)]).toEqual([100, false]);
  expect(lib.weigh(Float64Array.of(2, 1000).subarray(0, 1), Float32Array.of(3, 1))).toBe(6);
});

test("a setter reads its pointer, and what is bound or read in the background stays", async () => {
  using own = new lib.Deck();
  own.setWeights(Float64Array.of(1, 2));
  const value = new Int32Array(1);
  own.bindColumn(0, value);
  expect([own.tick(), value[0]]).toEqual([3, 1]);
  const buffer = new WeakRef(bytes(4096));
  own.readAsync(buffer.deref(), () => {});
  await collect();
  expect([buffer.deref()?.length, own.tick()]).toEqual([4096, 1]);
});

test("structs come whole where a capacity, the result or a bare count tells how many", () => {
  const room = [new lib.Mode(), new lib.Mode()];
  deck.listModes(room, 2);
  const widths = (modes) => modes.map(({ w }) => w);
  expect([room, deck.peekModes(), deck.query()].map(widths)).toEqual([
    [1, 3],
    [1, 3, 5],
    [1, 3],
  ]);
  expect(() => deck.listModes(room, 3)).toThrow(RangeError);
});

test("bytes that the result or a function of their name counts can be read", () => {
  const all = Uint8Array.of(97, 98, 255, 0, 7);
  expect([deck.peekBytes().buf, deck.pixelsBytes(), deck.getWord().word]).toEqual([all, all, "ab"]);
  expect(typeof deck.peek().buf).toBe("bigint");
});

test("a typedef of void * that nothing makes takes a typed array", () => {
  const out = new Float32Array(4);
  deck.resample(Float32Array.of(1, 2), 2, out, 4);
  expect([...out]).toEqual([1, 1, 2, 2]);
  expect(() => deck.resample(Float32Array.of(1, 2), 2, out, 5)).toThrow(RangeError);
  expect(deck.pump((_, wanted) => wanted)).toBe(50_000_000);
});

test("a char * that is only read takes a string, and bytes get their NUL though C keeps them", async () => {
  using fromText = lib.Deck.compile("abc");
  using fromBytes = lib.Deck.compile(bytes(64).subarray(0, 5));
  await collect();
  expect([fromText.patternLength(), fromBytes.patternLength()]).toEqual([3, 5]);
});

test("what is not checked is a guess, and the line for a cursor keeps it a method", async () => {
  const { facade } = await analyzeHeader(`#include <stddef.h>\n#include <stdint.h>\n${HEADER}`);
  const members = [...facade.functions, ...facade.classes.flatMap((each) => each.members)];
  const guessOf = (name: string) => members.find(({ call }) => call.function.name === name)?.call.guesses.at(-1);
  expect(["lib_deck_dump", "lib_seal", "lib_deck_id"].map((name) => guessOf(name)?.assumes)).toEqual([
    "`buf` is long enough for all that C reads or writes",
    "`box` may be shorter than `mlen`",
    undefined,
  ]);
  expect(guessOf("lib_seqnext")?.settings.at(-1)?.config.functions).toEqual({
    lib_seqnext: { class: "lib_deck", params: { cptr: { direction: "inout" } } },
  });
  expect(deck.skipnext(5)).toEqual({ result: 7, cptr: 7 });
});

test("a minLength that cannot act is refused", async () => {
  const header = "void lib_fill(unsigned char *buf, int value);";
  const withParams = (params) => analyzeHeader(header, { functions: { lib_fill: { params } } });
  await expect(withParams({ buf: { minLength: "NO_SUCH" } })).rejects.toThrow("NO_SUCH gives no length");
  await expect(withParams({ value: { minLength: 4 } })).rejects.toThrow("has no effect");
});

test("the generated code type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});
