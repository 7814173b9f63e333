// Where FFIs differ. This also runs on Bun and Deno, whose engines make a call in another way once it is hot.
import { expect, test } from "vitest";
import { bindRaw } from "./helpers.js";

const INTEGERS = {
  int8_t: [-128, 127],
  uint8_t: [0, 255],
  int16_t: [-32768, 32767],
  uint16_t: [0, 65535],
  int32_t: [-(2 ** 31), 2 ** 31 - 1],
  uint32_t: [0, 2 ** 31, 2 ** 32 - 1],
  int64_t: [-(2n ** 63n), -(2n ** 53n), -(2 ** 53 - 1), -(2 ** 32), -1, 0, 2 ** 31, 2n ** 53n + 1n, 2n ** 63n - 1n],
  uint64_t: [0, 2 ** 32, 2 ** 53 - 1, 2n ** 53n + 1n, 2n ** 63n, 2n ** 64n - 1n],
};
const OTHERS = {
  _Bool: [true, false],
  float: [-0, 1.5, Number.NaN, Number.NEGATIVE_INFINITY],
  double: [-0, 0.1, 3, Number.NaN, Number.MIN_VALUE],
};
const SAME = Object.keys({ ...INTEGERS, ...OTHERS }).map((type) => `${type} same_${type}(${type} value)`);

const { binding, ffi, runtime } = await bindRaw(
  `#include <stddef.h>
#include <stdint.h>
${SAME.join(";\n")};
int8_t low_byte(int32_t value);
_Bool low_flag(int32_t value);
void *address(const void *data);
const char *rest(const char *text, size_t skip);
size_t copy_text(const char *text, uint8_t *out);
const char *after_call(const char *text, void (*between)(void));
void fill_after(uint8_t *bytes, size_t length, void (*between)(void));
int given(const char *a, const char *b, const char *c, const char *d);
size_t measure_all(const char **texts, int count);
void swap(void **pair);
int fail_with(const char *text, int code);
int leave_errno(const void *data, void (*callback)(void));
int first(int count, ...);
typedef struct { float x, y; } floats;
typedef struct { float x, y, z; } triple;
typedef struct { int64_t id; const char *name; } named;
typedef union { double wide; float narrow[2]; } either;
uint64_t bits_of(floats value);
floats floats_from(uint64_t bits);
either either_from(uint64_t bits);
triple add_triples(triple a, triple b);
named rename_after(named value, void (*between)(void));
named echo(named value);`,
  `#include <errno.h>
#include <string.h>
${SAME.map((prototype) => `${prototype} { return value; }`).join("\n")}
/* They leave the rest of the register as it was, as C may. */
static int32_t whole(int32_t value) { return value; }
int8_t low_byte(int32_t value) __attribute__((alias("whole")));
_Bool low_flag(int32_t value) __attribute__((alias("whole")));
void *address(const void *data) { return (void *)data; }
const char *rest(const char *text, size_t skip) { return text ? text + skip : 0; }
size_t copy_text(const char *text, uint8_t *out) { return strlen(strcpy((char *)out, text)); }
const char *after_call(const char *text, void (*between)(void)) { between(); return text; }
void fill_after(uint8_t *bytes, size_t length, void (*between)(void)) { between(); memset(bytes, 7, length); }
int given(const char *a, const char *b, const char *c, const char *d) { return (a ? *a : 0) + 4 * (b ? *b : 0) + 16 * (c ? *c : 0) + 64 * (d ? *d : 0); }
size_t measure_all(const char **texts, int count) { return count ? (*texts ? strlen(*texts) : 100) + measure_all(texts + 1, count - 1) : 0; }
void swap(void **pair) { void *first = pair[0]; pair[0] = pair[1]; pair[1] = first; }
int fail_with(const char *text, int code) { errno = code; return -1; }
int leave_errno(const void *data, void (*callback)(void)) { return errno; }
int first(int count, ...) { return errno; }
uint64_t bits_of(floats value) { uint64_t bits; memcpy(&bits, &value, 8); return bits; }
floats floats_from(uint64_t bits) { floats value; memcpy(&value, &bits, 8); return value; }
either either_from(uint64_t bits) { either value; memcpy(&value, &bits, 8); return value; }
named echo(named value) { return value; }
triple add_triples(triple a, triple b) { return (triple){ a.x + b.x, a.y + b.y, a.z + b.z }; }
named rename_after(named value, void (*between)(void)) { between(); return (named){ value.id + (value.name ? strlen(value.name) : 100), "new" }; }`,
  { options: { format: "js" } },
);
const { addressOfBytes, errno, readBytes, readString, setErrno } = await runtime("memory");
const { addressOf, toPlain } = await runtime("record");

/** Enough for each engine's optimiser. */
const HOT = 60_000;

/** The results that differ from what is expected, in a loop of its own. */
function wrongWhenHot(fn, cases) {
  const loop = `const wrong = new Set();
    for (let n = 0; n < ${HOT}; n++) {
      const [given, expected] = cases[n % cases.length];
      const got = fn(given);
      if (!Object.is(got, expected)) wrong.add(given + " gave " + got);
    }
    return [...wrong];`;
  return new Function("fn", "cases", loop)(fn, cases);
}

test("a value is the same on its way back, at the ends of its range, cold and hot", () => {
  const wrong = Object.entries({ ...INTEGERS, ...OTHERS }).flatMap(([type, values]) =>
    wrongWhenHot(
      ffi[`same_${type}`],
      values.map((value) => [value, type.includes("64") ? BigInt(value) : value]),
    ),
  );
  expect(wrong).toEqual([]);
  const pointers = [1n, 2n ** 53n + 1n, 2n ** 63n + 1n, 2n ** 64n - 1n].map((pointer) => [pointer, pointer]);
  expect(wrongWhenHot(ffi.address, [...pointers, [-1n, 2n ** 64n - 1n], [0n, null], [null, null]])).toEqual([]);
});

test("a narrow result ignores the rest of its register", () => {
  expect(wrongWhenHot(ffi.low_byte, [[0x1234_56ff, -1]])).toEqual([]);
  expect(wrongWhenHot(ffi.low_flag, [[0x1234_5600, false]])).toEqual([]);
});

test("every kind of view arrives as the address of its first byte", () => {
  const buffer = new ArrayBuffer(64);
  const start = addressOfBytes(new Uint8Array(buffer));
  const views = [Uint8Array, Int16Array, Float64Array, BigUint64Array, DataView].map((View) => new View(buffer, 8));
  const cases = [...views, new Uint8Array(buffer, 8, 0)].map((view) => [view, start + 8n]);
  expect(wrongWhenHot(ffi.address, cases)).toEqual([]);
});

test("a small typed array stays where C saw it", () => {
  let moved = 0;
  for (let n = 0; n < HOT; n++) {
    const bytes = n % 2 ? new Uint8Array(8) : new Int32Array(2);
    const seen = ffi.address(bytes);
    if (seen !== ffi.address(bytes.subarray(0))) moved++;
  }
  const bytes = new Uint8Array(4);
  ffi.fill_after(bytes, 4, () => void bytes.buffer);
  expect([moved, ...bytes]).toEqual([0, 7, 7, 7, 7]);
});

test("strings go as UTF-8 at any length, and a result may point into one", () => {
  const texts = ["", "plain", "é", "x€😀", "\ufeffmark", "lone \ud800", "y".repeat(33), "€".repeat(30_000)];
  const out = new Uint8Array(100_000);
  for (const text of texts) {
    expect(out.slice(0, Number(ffi.copy_text(text, out)))).toEqual(new TextEncoder().encode(text));
    expect(ffi.rest(text, 0)).toBe(text.toWellFormed());
  }
  expect([ffi.rest("é!", 1), ffi.rest(null, 0)]).toEqual(["\ufffd!", null]);
  expect(readString(Uint8Array.of(0xef, 0xbb, 0xbf, 0, 0xff), 5)).toBe("\ufeff\0\ufffd");
});

test("a string lasts through the calls that a callback makes, also when that throws", () => {
  const inner = [];
  const outer = ffi.after_call("outer", () => {
    inner.push(ffi.rest("a longer inner one", 2));
    expect(() => ffi.after_call("failing", () => JSON.parse("{"))).toThrow(SyntaxError);
    inner.push(ffi.after_call("second", () => void ffi.rest("third", 0)));
  });
  expect([outer, ...inner]).toEqual(["outer", "longer inner one", "second"]);
});

test("a function takes its pointers in any mix of forms", () => {
  const three = Uint8Array.of(3, 0);
  const forms = [null, "\x01", Uint8Array.of(2, 0), addressOfBytes(three)];
  const mixes = Array.from({ length: 256 }, (_, mix) => mix);
  const got = [...mixes, ...mixes].map((mix) => ffi.given(...[0, 2, 4, 6].map((shift) => forms[(mix >> shift) & 3])));
  expect([got, three[0]]).toEqual([[...mixes, ...mixes], 3]);
});

test("an array of pointers is copied in and written back", () => {
  const [pair, frozen] = [[5n, 0n], Object.freeze([1n, 2n])];
  ffi.swap(pair);
  ffi.swap(frozen);
  const texts = ["one", null, "thr€€"];
  expect([pair, frozen, ffi.measure_all(texts, 3), texts[0]]).toEqual([[null, 5n], [1n, 2n], 112n, "one"]);
});

test("errno is what C left, and only C changes it", () => {
  const failing = (code) => ffi.fail_with(code % 2 ? "text" : new Uint8Array(1), code) && errno();
  const codes = [1, 2, 11, 34].map((code) => [code, code]);
  expect(wrongWhenHot(failing, codes)).toEqual([]);
  // Each is the first of its kind, and has something to load or to bind.
  const calls = [
    () => ffi.leave_errno(null, null),
    () => ffi.leave_errno(new Int8Array(1), () => {}),
    () => ffi.first(0),
  ];
  const seen = calls.map((call) => {
    setErrno(77);
    return call();
  });
  expect(seen).toEqual([77, 77, 77]);
});

test("two floats that look like NaN together are both kept, and so is every bit of a union of both widths", () => {
  const bits = 0xffff_fff1_3fc0_0000n;
  const stored = BigUint64Array.of(bits);
  expect(ffi.bits_of(ffi.floats.at(addressOfBytes(stored)))).toBe(stored[0]);
  expect(toPlain(ffi.floats_from(bits))).toEqual({ x: 1.5, y: Number.NaN });
  const either = ffi.either_from(bits);
  expect(readBytes(addressOf(either), 8)).toEqual(new Uint8Array(stored.buffer));
  expect(either.narrow[0]).toBe(1.5);
});

test("a record by value has nothing of an earlier one, and each result is its own", async () => {
  const { addTriples } = await binding.index();
  const sums = [addTriples({ x: 1, y: 2, z: 3 }, { x: 10, y: 20, z: 30 }), addTriples({ z: 1 }, { y: 2 })];
  expect(() => addTriples({ x: 5, y: "6" }, {})).toThrow("add_triples: a.y must be a number");
  expect([...sums, addTriples({}, {})]).toEqual([
    { x: 11, y: 22, z: 33 },
    { x: 0, y: 2, z: 1 },
    { x: 0, y: 0, z: 0 },
  ]);
  const inner = [];
  const outer = ffi.rename_after({ id: -(2n ** 40n), name: "four" }, () => {
    inner.push(ffi.rename_after({ id: 1 }, () => globalThis.gc()).id);
  });
  expect([toPlain(outer), inner]).toEqual([{ id: 4n - 2n ** 40n, name: "new" }, [101n]]);
});

test("a string that a record brought can still be read from the result", () => {
  const echoed = Array.from({ length: 20 }, (_, id) => ffi.echo({ id, name: `name number ${id}` }));
  globalThis.gc();
  globalThis.gc();
  const litter = Array.from({ length: 2000 }, () => new Uint8Array(new ArrayBuffer(16)).fill(120));
  expect([echoed.map(({ name }) => name), litter.length]).toEqual([echoed.map((_, id) => `name number ${id}`), 2000]);
});

test("callbacks nest deeply, and endless recursion through C is an error that can be caught", () => {
  const dive = (depth) => {
    let reached = 0;
    ffi.after_call("", () => {
      reached = depth > 1 ? dive(depth - 1) + 1 : 1;
    });
    return reached;
  };
  expect(dive(50)).toBe(50);
  expect(() => dive(Number.POSITIVE_INFINITY)).toThrow(/Maximum call stack|slots are in use/);
  expect(dive(12)).toBe(12);
});
