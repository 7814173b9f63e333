import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bindRaw, strictestCheck } from "./helpers.js";

const INTEGERS = [8, 16, 32, 64].flatMap((bits) => [`int${bits}_t`, `uint${bits}_t`]);

const { binding, ffi, runtime } = await bindRaw(
  `#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <time.h>
${INTEGERS.map((type) => `${type} echo_${type}(${type} value);`).join("\n")}
float echo_float(float value);
bool negate(bool flag);
size_t measure(const char *text);
const char *greeting(bool some);
char *duplicate(const char *text);
bool is_null(const void *data);
void fill(int32_t *numbers, size_t count);
typedef struct door door;
typedef void *token_t;
int door_open(door **out);
int door_code(door *door);
token_t token_new(void);
size_t total_length(const char *const *words);
int format(char *out, const char *pattern, ...);
int formatv(char *out, const char *pattern, va_list args);
int store(int key, ...);
int renamed(void) __asm__("real_name");
__attribute__((deprecated("use fill"))) void old(void);
int start_(int level, const char *version, int size, unsigned char mask);
#define start(level) start_((level), "1.2", (int)sizeof(long), -1)
#define short_name measure
#define format_pair(out) format(out, "%d %g %s", (short)7, 1.5f, "x")
#define format_more(out, ...) format(out, "%d", __VA_ARGS__)
#define low_byte(n) ((uint8_t)echo_int64_t(n))
#define ENDLESS (__builtin_inf())
int year_of(const struct tm *time);
int flush(FILE *file);
extern int counter;
extern const double ratio;
extern const char version[];
extern const char *motto;
extern int16_t table[3];
extern int unsized[];
int read_counter(void);
#define SMALL 42
#define HUGE_MASK 0xFFFFFFFFFFFFFFFFull
#define NOT_TEXT "\\xff\\x01"
#define WIDE L"h\\u00e9"
#define NO_DOOR ((door *)-1)
#define NEGATIVE_ZERO (-0.0)
enum colour { RED, GREEN = 5 };`,
  `#include <errno.h>
#include <stdlib.h>
#include <string.h>
${INTEGERS.map((type) => `${type} echo_${type}(${type} value) { return value; }`).join("\n")}
float echo_float(float value) { return value; }
bool negate(bool flag) { errno = 33; return !flag; }
size_t measure(const char *text) { return text ? strlen(text) : 99; }
const char *greeting(bool some) { return some ? "h\\xc3\\xa9" : NULL; }
char *duplicate(const char *text) { return strdup(text); }
bool is_null(const void *data) { return !data; }
void fill(int32_t *numbers, size_t count) { while (count--) numbers[count] = -(int)count - 1; }
struct door { int code; } front = { 12 };
int door_open(door **out) { int was = *out != NULL; *out = &front; return was; }
int door_code(door *door) { return door->code; }
size_t total_length(const char *const *words) { return *words ? strlen(*words) + total_length(words + 1) : 0; }
int format(char *out, const char *pattern, ...) { va_list args; va_start(args, pattern); return vsprintf(out, pattern, args); }
int store(int key, ...) { va_list args; va_start(args, key); *va_arg(args, door **) = &front; *va_arg(args, int *) = key; return 0; }
int renamed(void) { return 8; }
int start_(int level, const char *version, int size, unsigned char mask) { return level + version[2] + size + mask; }
int year_of(const struct tm *time) { return time->tm_year; }
int counter = 3; const double ratio = 0.5; const char version[] = "2.0"; const char *motto = "go";
int16_t table[3] = { 1, -2, 3 }; int unsized[] = { 4 };
int read_counter(void) { return counter + table[0] + (int)strlen(motto); }`,
);
const memory = await runtime("memory");
const { vararg } = await runtime("variadic");

describe("numbers", () => {
  test.each(INTEGERS)("%s takes its whole range and no more", (type) => {
    const bits = BigInt(/\d+/.exec(type)[0]);
    const min = type.startsWith("u") ? 0n : -(1n << (bits - 1n));
    const max = min + (1n << bits) - 1n;
    const as = bits === 64n ? BigInt : Number;
    const echo = ffi[`echo_${type}`];
    expect([echo(as(min)), echo(as(max)), echo(1)]).toEqual([as(min), as(max), as(1)]);
    for (const wrong of [as(min - 1n), as(max + 1n), 0.5, Number.NaN, Number.POSITIVE_INFINITY, 2 ** 53]) {
      expect(() => echo(wrong)).toThrow(RangeError);
    }
    for (const wrong of ["1", null, undefined, true, {}]) expect(() => echo(wrong)).toThrow(TypeError);
  });

  test("an error names the function and the parameter", () => {
    expect(() => ffi.echo_uint8_t(300)).toThrow("echo_uint8_t: value must be an integer from 0 to 255, not 300");
    expect(() => ffi.negate(1)).toThrow("negate: flag must be a boolean, not the number 1");
  });

  test("a float is rounded as in C, but does not overflow", () => {
    expect([0.1, Number.NaN, -Infinity].map((each) => ffi.echo_float(each))).toEqual([
      Math.fround(0.1),
      Number.NaN,
      -Infinity,
    ]);
    expect(() => ffi.echo_float(1e39)).toThrow(RangeError);
  });

  test("errno is that of the last call", () => {
    expect([ffi.negate(true), memory.errno()]).toEqual([false, 33]);
    memory.setErrno(5);
    ffi.renamed();
    expect(memory.errno()).toBe(5);
  });
});

describe("pointers", () => {
  test("const char * is a string both ways", () => {
    expect([ffi.measure("hé"), ffi.measure(""), ffi.measure(Uint8Array.of(65, 0)), ffi.measure(null)]).toEqual([
      3n,
      0n,
      1n,
      99n,
    ]);
    expect([ffi.greeting(true), ffi.greeting(false)]).toEqual(["hé", null]);
    expect(() => ffi.measure("a\0b")).toThrow("measure: text must not contain a NUL");
    expect(() => ffi.measure(5)).toThrow(TypeError);
  });

  test("char * stays a pointer", () => {
    const copy = ffi.duplicate("abc");
    memory.viewBytes(copy, 3)[0] = 65;
    expect([memory.readString(copy), memory.readString(copy, 2), memory.readString(copy, 4)]).toEqual([
      "Abc",
      "Ab",
      "Abc\0",
    ]);
    expect(memory.readBytes(copy, 2)).toEqual(Uint8Array.of(65, 98));
    memory.free(copy);
    expect(() => memory.viewBytes(null, 1)).toThrow(TypeError);
  });

  test("a typed array is not copied, and must be of the right kind", () => {
    const numbers = new Int32Array(4);
    ffi.fill(numbers.subarray(1), 2);
    expect([...numbers]).toEqual([0, -1, -2, 0]);
    expect(() => ffi.fill(new Float32Array(2), 2)).toThrow("fill: numbers must be a pointer, null or Int32Array");
    expect(() => ffi.fill([1], 1)).toThrow(TypeError);
  });

  test("only null is NULL", () => {
    const empties = [new Uint8Array(0), new DataView(new ArrayBuffer(0)), memory.addressOfBytes(new Int16Array(0))];
    expect([...empties, null].map((each) => ffi.is_null(each))).toEqual([false, false, false, true]);
    for (const wrong of [undefined, 0, "text"]) expect(() => ffi.is_null(wrong)).toThrow(TypeError);
  });

  test("an array of pointers is copied in and written back", () => {
    const out = [null];
    expect([ffi.door_open(out), ffi.door_code(out[0]), ffi.door_open(out)]).toEqual([0, 12, 1]);
    const words = new BigUint64Array(2);
    ffi.door_open(words.subarray(1));
    expect(memory.readPointer(memory.addressOfBytes(words), 1)).toBe(out[0]);
    expect(() => ffi.door_open([5])).toThrow("door_open: out[0] must be a pointer or null");
    expect([ffi.total_length([]), ffi.door_open([])]).toEqual([0n, 0]);
  });

  test("a list of strings is passed and left as it was", () => {
    const words = ["ab", "cde", null];
    expect([ffi.total_length(words), words]).toEqual([5n, ["ab", "cde", null]]);
  });
});

describe("variadic functions", () => {
  const formatted = (call) => {
    const out = new Uint8Array(200);
    call(out);
    return memory.readString(out);
  };

  test("promote their arguments", () => {
    const args = [vararg.i8(-3), vararg.float(0.5), vararg.double(2), vararg.ulong(2n ** 63n), "s", -5n, true, null];
    expect(formatted((out) => ffi.format(out, "%d %g %g %lu %s %lld %d %p", ...args))).toBe(
      "-3 0.5 2 9223372036854775808 s -5 1 (nil)",
    );
  });

  test("are called by macros", () => {
    expect(formatted(ffi.format_pair)).toBe("7 1.5 x");
    expect(formatted((out) => ffi.format_more(out, vararg.int(3)))).toBe("3");
  });

  test("write through pointers", () => {
    const [door, key] = [[null], new Int32Array(1)];
    ffi.store(6, door, key);
    expect([ffi.door_code(door[0]), key[0]]).toEqual([12, 6]);
  });

  test("refuse what has no evident type", () => {
    expect(() => ffi.format(null, "%d", 1)).toThrow("format: argument 3 needs a C type");
    expect(() => ffi.format(null, "%d", vararg.u8(256))).toThrow(RangeError);
  });

  test("are skipped where they take a va_list", () => {
    expect(binding.summary.skipped).toContainEqual({ name: "formatv", reason: "takes a va_list" });
  });
});

test("macros that stand for a call are functions", () => {
  expect([ffi.start(1), ffi.short_name("abc")]).toEqual([1 + 50 + 8 + 255, 3n]);
  expect(ffi.low_byte(0x1234)).toBe(0x34);
  expect(() => ffi.start(0.5)).toThrow("start: level");
});

test("an asm label gives the symbol, and deprecation is marked", () => {
  expect(ffi.renamed()).toBe(8);
  expect(binding.read("ffi.ts")).toMatch(/@deprecated use fill\n \*\/\nexport function old/);
});

test("globals are read and written in place", () => {
  expect([ffi.counter.value, ffi.ratio.value, ffi.version.value, ffi.motto.value]).toEqual([3, 0.5, "2.0", "go"]);
  expect([ffi.table.value, ffi.unsized.value]).toEqual([Int16Array.of(1, -2, 3), ffi.unsized.pointer]);
  ffi.counter.value = 100;
  ffi.table.value[0] = 20;
  ffi.motto.value = "four";
  expect(ffi.read_counter()).toBe(124);
  expect(() => Object.assign(ffi.ratio, { value: 1 })).toThrow("ratio cannot be assigned to");
});

test("constants are exact", () => {
  expect(ffi).toMatchObject({
    SMALL: 42,
    HUGE_MASK: 2n ** 64n - 1n,
    NOT_TEXT: Uint8Array.of(255, 1),
    WIDE: "hé",
    NO_DOOR: 2n ** 64n - 1n,
    NEGATIVE_ZERO: -0,
    ENDLESS: Number.POSITIVE_INFINITY,
    GREEN: 5,
  });
});

test("of the C library there is only a record that a caller has to fill in", () => {
  expect(ffi.year_of(ffi.struct_tm.alloc({ tm_year: 99 }))).toBe(99);
  expect(Object.keys(ffi).filter((name) => /FILE|printf|^tm$|^time|EOF/.test(name))).toEqual([]);
});

test("the output passes the strictest type check", () => {
  expect(strictestCheck(join(binding.out, "ffi.ts"))).toBe("");
});
