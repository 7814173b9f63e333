import { afterEach, describe, expect, test } from "vitest";
import { typeCheck } from "../support/index.js";
import { collect, trackedLibrary } from "./tracked.js";

const { lib, binding } = await trackedLibrary(
  `
  #include <uchar.h>
  #include <wchar.h>
  void lib_free(void *memory);
  void lib_divide(int a, int b, int *quotient, int *remainder);
  void lib_get_ratio(double *out);
  void lib_swap(int *a, int *b);
  double lib_dot(const double *a, const double *b, size_t n);
  int lib_sum(const uint8_t *data, size_t length);
  void lib_fill(void *buffer, size_t size, int byte);
  int lib_key_sum(const uint8_t key[4]);
  void lib_shorten(uint8_t *dest, size_t *dest_len, const uint8_t *source, size_t source_len);
  size_t lib_count_zeros(const char *text, size_t len);
  int lib_repeat(const char *text, int count);
  /** The result must be freed with lib_free(). */
  int32_t *lib_squares(int n, size_t *count);
  /** The result must be freed with lib_free(). */
  char *lib_join(const char *const *parts, int count);
  const char *const *lib_names(void);
  size_t lib_wide_length(const wchar_t *text);
  const char16_t *lib_echo16(const char16_t *text);
  const wchar_t *lib_wide_name(void);
  void *lib_malloc(size_t size);
  uint8_t lib_byte(uint8_t level);
  int64_t lib_big(int64_t value);
  size_t lib_size(uint64_t value);
  long lib_long(long value);
  typedef int lib_bool;
  lib_bool lib_not(lib_bool value);
  int lib_is_odd(int value);

  typedef struct lib_slot lib_slot;
  lib_slot *lib_slot_new(void);
  void lib_slot_free(lib_slot *slot);
  void lib_slot_set_name(lib_slot *slot, const char *name);
  const char *lib_slot_name(const lib_slot *slot);
  void lib_slot_set_data(lib_slot *slot, const void *data, size_t size);
  const void *lib_slot_data(const lib_slot *slot);
  size_t lib_slot_size(const lib_slot *slot);
  /** The result must be freed with lib_free. */
  char *lib_hex_from(const uint8_t *data, size_t size);
  void lib_slot_append(lib_slot *slot, void *item);
  int lib_slot_total(const lib_slot *slot);
  void lib_slot_bind(lib_slot *slot, const char *text, int length, void (*destroy)(void *));
  int lib_slot_bound_length(const lib_slot *slot);`,
  `
  void lib_free(void *m) { tracked_free(m); }
  void lib_divide(int a, int b, int *q, int *r) { *q = a / b; *r = a % b; }
  void lib_get_ratio(double *out) { *out = 1.5; }
  void lib_swap(int *a, int *b) { int t = *a; *a = *b; *b = t; }
  double lib_dot(const double *a, const double *b, size_t n) { double s = 0; while (n--) s += a[n] * b[n]; return s; }
  int lib_sum(const uint8_t *d, size_t n) { int s = d ? 0 : -1; while (n--) s += d[n]; return s; }
  void lib_fill(void *b, size_t n, int byte) { memset(b, byte, n); }
  int lib_key_sum(const uint8_t key[4]) { return lib_sum(key, 4); }
  void lib_shorten(uint8_t *d, size_t *dn, const uint8_t *s, size_t sn) { if (sn < *dn) *dn = sn; memcpy(d, s, *dn); }
  size_t lib_count_zeros(const char *t, size_t n) { size_t z = 0; while (n--) z += !t[n]; return z; }
  int lib_repeat(const char *t, int count) { return strlen(t) * count; }
  int32_t *lib_squares(int n, size_t *count) { int32_t *r = tracked_alloc(n * 4); for (*count = n; n--;) r[n] = n * n; return r; }
  char *lib_join(const char *const *p, int n) { char *r = tracked_alloc(99); for (int i = 0; i < n; i++) strcat(r, p[i]); return r; }
  const char *const *lib_names(void) { static const char *names[] = { "a", "é", NULL }; return names; }
  size_t lib_wide_length(const wchar_t *t) { return wcslen(t); }
  const char16_t *lib_echo16(const char16_t *t) { return t; }
  const wchar_t *lib_wide_name(void) { return L"w\\U0001F600"; }
  void *lib_malloc(size_t n) { return tracked_alloc(n); }
  uint8_t lib_byte(uint8_t v) { return v; }
  int64_t lib_big(int64_t v) { return v; }
  size_t lib_size(uint64_t v) { return v; }
  long lib_long(long v) { return v; }
  lib_bool lib_not(lib_bool v) { return !v; }
  int lib_is_odd(int v) { return v & 1; }
  struct lib_slot { const char *name; const void *data; size_t size; void (*destroy)(void *); char *items[2]; int n; };
  lib_slot *lib_slot_new(void) { return tracked_alloc(sizeof(lib_slot)); }
  void lib_slot_free(lib_slot *s) { if (s->destroy) s->destroy((void *)s->name); tracked_free(s); }
  void lib_slot_set_name(lib_slot *s, const char *name) { s->name = name; }
  const char *lib_slot_name(const lib_slot *s) { return s->name; }
  void lib_slot_set_data(lib_slot *s, const void *d, size_t n) { s->data = d; s->size = n; }
  const void *lib_slot_data(const lib_slot *s) { return s->data; }
  size_t lib_slot_size(const lib_slot *s) { return s->size; }
  char *lib_hex_from(const uint8_t *data, size_t size) {
    char *hex = tracked_alloc(2 * size + 1);
    for (size_t i = 0; i < 2 * size; i++) hex[i] = "0123456789abcdef"[data[i / 2] >> (i % 2 ? 0 : 4) & 15];
    hex[2 * size] = 0;
    return hex;
  }
  void lib_slot_append(lib_slot *s, void *item) { s->items[s->n++] = item; }
  int lib_slot_total(const lib_slot *s) { return *s->items[0] + *s->items[1]; }
  void lib_slot_bind(lib_slot *s, const char *t, int n, void (*destroy)(void *)) { s->name = t; s->size = n; s->destroy = destroy; }
  int lib_slot_bound_length(const lib_slot *s) { return s->size; }`,
);

afterEach(() => expect([lib.live(), lib.faults()]).toEqual([0, 0]));

test("the façade type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});

test("out-parameters are the result: one as the value, several by their names", () => {
  expect([lib.getRatio(), lib.divide(17, 5), lib.swap(1, 2)]).toEqual([
    1.5,
    { quotient: 3, remainder: 2 },
    { a: 2, b: 1 },
  ]);
  expect(() => lib.swap(2 ** 40, 0)).toThrow("lib_swap: a");
});

describe("buffers", () => {
  test("a pointer with a length is one typed array, which is not copied", () => {
    const whole = new Uint16Array(4);
    lib.fill(whole.subarray(1, 3), 1);
    expect([...whole]).toEqual([0, 257, 257, 0]);
    expect([lib.sum(Uint8Array.of(1, 2, 3)), lib.sum(new Uint8Array())]).toEqual([6, 0]);
    expect(() => lib.sum([1, 2])).toThrow("lib_sum: data");
    expect(() => lib.sum(new Float32Array(1))).toThrow("lib_sum: data");
  });

  test("arrays that share a length, or have a fixed one, are checked", () => {
    expect(lib.dot(Float64Array.of(1, 2), Float64Array.of(3, 4))).toBe(11);
    expect(() => lib.dot(Float64Array.of(1), Float64Array.of(3, 4))).toThrow("a and b must be equally long");
    expect(() => lib.keySum(new Uint8Array(3))).toThrow("key must have 4 elements");
  });

  test("a length by pointer goes in as the capacity and comes out as the result", () => {
    expect([
      lib.shorten(new Uint8Array(2), Uint8Array.of(1, 2, 3)),
      lib.shorten(new Uint8Array(9), Uint8Array.of(1)),
    ]).toEqual([2, 1]);
  });

  test("a result with a length is an array, and is freed", () => {
    expect(lib.squares(4)).toEqual(Int32Array.of(0, 1, 4, 9));
  });

  test("untyped memory is an object that frees it", () => {
    using memory = lib.malloc(2);
    memory.write(Uint8Array.of(5, 6));
    expect([memory.read(2), lib.live()]).toEqual([Uint8Array.of(5, 6), 1]);
  });
});

describe("strings", () => {
  test("one with a length may hold a NUL; one without may not", () => {
    expect([lib.countZeros("a\0é\0"), lib.countZeros(Uint8Array.of(0)), lib.repeat("é", 3)]).toEqual([2, 1, 6]);
    expect(() => lib.repeat("a\0b", 1)).toThrow("lib_repeat: text");
    expect(() => lib.repeat(null, 1)).toThrow("lib_repeat: text");
  });

  test("lists are arrays", () => {
    expect([lib.join(["a", "é", ""]), lib.join([]), lib.names()]).toEqual(["aé", "", ["a", "é"]]);
    expect(() => lib.join(["a", "\0"])).toThrow("lib_join: parts[1]");
  });

  test("UTF-16 and wchar_t", () => {
    expect([lib.wideLength("a😀"), lib.echo16("é😀"), lib.wideName()]).toEqual([2, "é😀", "w😀"]);
  });
});

describe("what C keeps", () => {
  test("stays alive with the handle", async () => {
    using slot = new lib.Slot();
    slot.setName("kept ".repeat(3));
    slot.setData(Uint8Array.of(9, 8, 7));
    await collect(undefined, 2);
    for (let n = 0; n < 1000; n++) lib.sum(new Uint8Array(n % 32).fill(lib.repeat("overwrite", 1)));
    expect([slot.name(), slot.data()]).toEqual(["kept kept kept ", Uint8Array.of(9, 8, 7)]);
  });

  test("each item of a container stays alive with it", async () => {
    using slot = new lib.Slot();
    const items = [3, 4].map((value) => {
      const item = Uint8Array.of(value);
      slot.append(item);
      return new WeakRef(item);
    });
    await collect(undefined, 2);
    expect(items.map((item) => item.deref()?.[0])).toEqual([3, 4]);
    expect(slot.total()).toBe(7);
  });

  test("is not the input of a string, which has been copied", async () => {
    const input = new WeakRef(Uint8Array.of(0xca, 0xfe));
    expect(lib.hexFrom(input.deref())).toBe("cafe");
    await collect(undefined, 2);
    expect(input.deref()).toBeUndefined();
  });

  test("with a destructor, C gets a copy to free", async () => {
    using slot = new lib.Slot();
    slot.bind("bound");
    await collect(undefined, 1);
    expect(slot.name()).toBe("bound");
  });

  test.each([
    ["", 0],
    ["plain", 5],
    ["né€", 6],
    ["a\0b", 3],
    ["x".repeat(200), 200],
  ])("the copy of %j has its %i bytes", (text, size) => {
    using slot = new lib.Slot();
    slot.bind(text);
    expect([slot.name(), slot.boundLength()]).toEqual([text.split("\0")[0], size]);
  });
});

describe("numbers", () => {
  test("out of range throws and names the parameter", () => {
    for (const value of [256, -1, 1.5, Number.NaN]) expect(() => lib.byte(value)).toThrow(/lib_byte: level/);
  });

  test("int64_t is a bigint; sizes and long are numbers that are never rounded", () => {
    expect([lib.big(1), lib.big(-(2n ** 63n)), lib.size(2 ** 53 - 1), lib.long(-5)]).toEqual([
      1n,
      -(2n ** 63n),
      2 ** 53 - 1,
      -5,
    ]);
    expect(() => lib.size(2n ** 53n + 1n)).toThrow(RangeError);
  });

  test("truth values are booleans", () => {
    expect([lib.not(true), lib.not(false), lib.isOdd(3)]).toEqual([false, true, true]);
  });
});
