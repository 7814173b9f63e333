import { join } from "node:path";
import { expect, test } from "vitest";
import { collect } from "../facade/tracked.js";
import { bindRaw, strictestCheck } from "./helpers.js";

const { binding, ffi, runtime } = await bindRaw(
  `#include <stdarg.h>
#include <stdint.h>
typedef int (*step_fn)(int value);
typedef struct { double x; int y; } pair;
typedef void logger(const char *format, va_list args);
typedef int (*blend_fn)(${Array(64).fill("double")});
struct hooks { step_fn step; int (*fallback)(int); };
struct mixer { blend_fn blend; };
int mix(blend_fn blend);
int (*find(void))(int);
int apply(step_fn step, int value);
int last_result(void);
typedef void (*visit)(void);
void walk(visit visit);
void keep(step_fn step);
int run_kept(int value);
step_fn doubler(void);
void describe(void (*each)(const char *text, int64_t size, void *nothing));
pair transform(pair (*change)(pair value));
void report(logger *log, void (*warn)(int level, ...));
void precise(long double (*source)(void));
int hooks_run(struct hooks *hooks);
void extremes(void (*each)(uint64_t top, uint64_t half, int64_t bottom, uint32_t narrow));
int nap(int milliseconds, int code);
uint64_t checksum(const uint8_t *data, int count);
int deep(int kibibytes);
int note(const char *format, ...);`,
  `#include <errno.h>
#include <string.h>
#include <unistd.h>
static int last; static step_fn kept;
int apply(step_fn step, int value) { return last = step ? step(value) : -1; }
int last_result(void) { return last; }
int mix(blend_fn blend) { return blend(${Array.from({ length: 64 }, (_, index) => index + 1)}); }
void keep(step_fn step) { kept = step; }
int run_kept(int value) { return last = kept(value); }
static int twice(int value) { return value * 2; }
step_fn doubler(void) { return twice; }
step_fn find(void) { return twice; }
void describe(void (*each)(const char *, int64_t, void *)) { each("abc", 2, 0); }
pair transform(pair (*change)(pair)) { return change((pair){ 1.5, 2 }); }
void report(logger *log, void (*warn)(int, ...)) { warn(3, "more", 1.0); }
void precise(long double (*source)(void)) {}
void extremes(void (*each)(uint64_t, uint64_t, int64_t, uint32_t)) { each(UINT64_MAX, 1ull << 63, INT64_MIN, UINT32_MAX); }
int hooks_run(struct hooks *hooks) { return hooks->step(1); }
int nap(int milliseconds, int code) { usleep(milliseconds * 1000); errno = code; return code; }
uint64_t checksum(const uint8_t *data, int count) { uint64_t sum = 0; usleep(30000); while (count--) sum += data[count]; return sum; }
int deep(int kibibytes) { volatile char frame[1024]; frame[0] = 1; return kibibytes ? deep(kibibytes - 1) + frame[0] : 0; }`,
  { options: { async: ["nap", "checksum", "deep", "apply", "run_kept", "transform", "note"] } },
);
const { Callback } = await runtime("callback");
const { readString } = await runtime("memory");
const { releaseKept, toPlain } = await runtime("record");
const fail = () => {
  throw new Error("from the callback");
};

test("a function pointer takes a function, a Callback, a pointer or null", () => {
  using callback = new Callback(ffi.step_fn, (value) => value + 2);
  const steps = [(value) => value + 1, callback, callback.pointer, ffi.doubler(), null];
  expect(steps.map((step) => ffi.apply(step, 10))).toEqual([11, 12, 12, 20, -1]);
  expect(() => ffi.apply("step", 1)).toThrow("apply: step must be a function, a Callback, a pointer or null");
  using other = ffi.logger.callback(() => {});
  expect(() => ffi.apply(other, 1)).toThrow("must be a Callback of the type i32(i32), not void(pointer, pointer)");
});

test("a function pointer with no typedef is named after its place", () => {
  using each = ffi.describe$each.callback((_text, size) => expect(size).toBe(2n));
  ffi.describe(each);
  expect(ffi.find$result.at(ffi.find())(2)).toBe(4);
  expect(ffi.hooks$fallback.at(ffi.hooks.alloc({ fallback: ffi.find() }).fallback)(3)).toBe(6);
});

test("a pointer to a C function can be called", () => {
  expect(ffi.step_fn.at(ffi.doubler())(21)).toBe(42);
  expect(() => ffi.step_fn.at(ffi.doubler())(0.5)).toThrow(RangeError);
});

test("a callback gets pointers, bigints, records, and the fixed arguments of a variadic call", () => {
  const seen = [];
  ffi.describe((text, size, nothing) => seen.push(readString(text, size), size, nothing));
  ffi.report(null, (...args) => seen.push(args));
  expect(seen).toEqual(["ab", 2n, null, [3]]);
  expect(toPlain(ffi.transform(({ x, y }) => ({ x: x * 2, y: y + 1 })))).toEqual({ x: 3, y: 3 });
  expect(() => ffi.precise(() => 1)).toThrow("precise: source must be a pointer or null");
});

test("an unsigned argument with its top bit set arrives unsigned", () => {
  const seen = [];
  ffi.extremes((...args) => seen.push(...args));
  expect(seen).toEqual([2n ** 64n - 1n, 2n ** 63n, -(2n ** 63n), 2 ** 32 - 1]);
});

test("an exception reaches the caller, and C gets the fallback", () => {
  ffi.apply(() => 5, 0);
  expect(() => ffi.apply(fail, 0)).toThrow("from the callback");
  expect(ffi.last_result()).toBe(0);
  using callback = ffi.step_fn.callback(fail, -7);
  ffi.keep(callback);
  expect(() => ffi.run_kept(0)).toThrow("from the callback");
  expect(ffi.last_result()).toBe(-7);
  expect(() => ffi.transform(fail)).toThrow("from the callback");
});

test("the result is checked", () => {
  expect(() => ffi.apply(() => 2 ** 40, 0)).toThrow("the result of apply: step must be an integer");
  expect(() => ffi.apply(() => {}, 0)).toThrow(TypeError);
});

test("a call after a callback's life has ended is reported", () => {
  ffi.keep((value) => value);
  using _other = ffi.step_fn.callback(() => 99);
  expect(() => ffi.run_kept(1)).toThrow("C called keep: step after its life had ended");
});

// With 64 parameters there is none left for a gate, so each of these closures takes a slot.
test("slots are given back, also when a call fails", () => {
  for (let round = 0; round < 9000; round++) {
    ffi.apply(() => round, 0);
    expect(ffi.mix((...all) => round + all[7])).toBe(round + 8);
    releaseKept(ffi.mixer.alloc({ blend: () => round }));
    expect(() => ffi.apply(fail, "wrong")).toThrow(TypeError);
  }
  expect(ffi.last_result()).toBe(8999);
});

test("running out of slots is an error, and ends when records are collected", async () => {
  let all = [];
  const exhaust = () => {
    while (all.length < 9000) {
      const mixer = ffi.mixer.alloc();
      mixer.blend = () => Number(mixer.blend !== null);
      all.push(mixer);
    }
  };
  expect(exhaust).toThrow("callback slots are in use");
  // Each signature that has gates has one slot, and those that `mix` was lent wait for it.
  expect(all.length).toBeGreaterThan(7900);
  expect(ffi.mix(() => 2)).toBe(2);
  expect(() => ffi.blend_fn.callback(() => 1)).toThrow("callback slots are in use");
  all = [];
  await collect();
  using again = ffi.blend_fn.callback(() => 1);
  expect(ffi.mix(again)).toBe(1);
});

test("async calls each report their own errno, and queue past koffi's limit", async () => {
  const codes = Array.from({ length: 700 }, (_, index) => index + 1);
  const results = await Promise.all(codes.map((code) => ffi.napAsync(0, code)));
  expect(results).toEqual(codes.map((code) => ({ value: code, errno: code })));
});

test("an async call leaves the main thread free and keeps its arguments", async () => {
  const order = [];
  const sum = ffi.checksumAsync(new Uint8Array(1 << 22).fill(1), 1 << 22).finally(() => order.push("call"));
  order.push("main");
  await collect();
  expect([(await sum).value, order]).toEqual([1n << 22n, ["main", "call"]]);
});

test("an async call has the stack of a main thread", async () => {
  expect((await ffi.deepAsync(4000)).value).toBe(4000);
});

test("an async call rejects with its own callback's exception, or for a wrong argument", async () => {
  const calls = [
    ffi.napAsync(50, 1),
    ffi.applyAsync(fail, 1),
    ffi.applyAsync((value) => value + 1, 1),
    ffi.napAsync(0.5, 1),
  ];
  const outcomes = (await Promise.allSettled(calls)).map((each) => each.value?.value ?? each.reason.message);
  expect(outcomes).toEqual([1, "from the callback", 2, expect.stringContaining("nap: milliseconds must be")]);
  expect((await ffi.transformAsync((value) => value)).value.x).toBe(1.5);
});

test("a variadic function has no async twin, and a warning says so", () => {
  expect(ffi.noteAsync).toBeUndefined();
  expect(binding.warnings.map(({ message }) => message)).toContainEqual(
    expect.stringContaining('"note" matches only variadic'),
  );
});

test("the output passes the strictest type check", () => {
  expect(strictestCheck(join(binding.out, "ffi.ts"))).toBe("");
});
