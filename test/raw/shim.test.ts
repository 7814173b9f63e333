import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { shimSource } from "../../src/emit/shim.js";
import { analyzeHeader, output, project, testWith } from "../support/index.js";
import { bindRaw, strictestCheck } from "./helpers.js";

const HEADER = `#include <stdbool.h>
typedef struct { const int x; int y; } point;
struct __attribute__((aligned(64))) wide { int value; };
struct reals { long double extended; __float128 quad; };
static inline int add(int a, int b) { return a + b; }
#define add(a, b) ((a) - (b))
static inline const char *pick(bool first, const char *a, const char *b) { return first ? a : b; }
static inline point flip(point p) { return (point){ p.y, p.x }; }
static inline void each(void (*visit)(int), int **out) { visit(4); *out = 0; }
static inline int count(int n, ...) { return n; }
#define pick_first(a) pick(true, a, "other")
long double scale(long double value, int factor);
long double third(void);
void product(struct reals *out, double a, double b);
double rounded(const struct reals *in, bool quad);
unsigned __int128 square(unsigned long long value);
__int128 negate(__int128 value);
_Complex double times_i(_Complex float value);
struct wide widen(struct wide value);
long double absent(void);`;

const { binding, ffi, runtime } = await bindRaw(
  HEADER,
  `long double scale(long double value, int factor) { return value * factor; }
long double third(void) { return 1.0L / 3; }
void product(struct reals *out, double a, double b) { out->extended = (long double)a * b; out->quad = (__float128)a * b; }
double rounded(const struct reals *in, bool quad) { return quad ? (double)in->quad : (double)in->extended; }
unsigned __int128 square(unsigned long long value) { return (unsigned __int128)value * value; }
__int128 negate(__int128 value) { return -value; }
_Complex double times_i(_Complex float value) { return __builtin_complex(-(double)__imag__ value, (double)__real__ value); }
struct wide widen(struct wide value) { value.value++; return value; }`,
  { options: { async: ["scale", "add"] } },
);

test("inline functions are bound", async () => {
  const seen = [];
  ffi.each((value) => seen.push(value), [null]);
  expect([ffi.add(2, 3), ffi.pick(false, "a", "b"), ffi.pick_first("a"), ffi.flip({ x: 1, y: 2 }).x, seen]).toEqual([
    5,
    "b",
    "a",
    2,
    [4],
  ]);
  expect((await ffi.addAsync(1, 1)).value).toBe(2);
});

test("so is what koffi cannot pass", async () => {
  expect([ffi.scale(1.5, 3), (await ffi.scaleAsync(2, 2)).value, ffi.third()]).toEqual([4.5, 4, 1 / 3]);
  expect([ffi.square(2n ** 64n - 1n), ffi.negate(2n ** 100n), ffi.negate(-4)]).toEqual([
    (2n ** 64n - 1n) ** 2n,
    -(2n ** 100n),
    4n,
  ]);
  expect([ffi.times_i({ re: 1, im: 2 }), ffi.widen({ value: 1 }).value]).toEqual([{ re: -2, im: 1 }, 2]);
  expect(() => ffi.negate(2n ** 127n)).toThrow("negate: value must be an integer");
  expect(binding.read("ffi.ts")).toMatch(/rounded to the nearest `number`.\n \*\/\nexport function third/);
});

test("both formats of long double convert as C converts them", async () => {
  const { longDouble } = await runtime("exotic");
  const { RecordType } = await runtime("record");
  const both = new RecordType("reals", 32, 16, () => [
    ["extended", 0, longDouble(80)],
    ["quad", 16, longDouble(128)],
  ]);
  const property = fc.property(fc.double(), fc.oneof(fc.double(), fc.double({ min: 0.01, max: 2 })), (a, b) => {
    const reals = both.alloc({ extended: a, quad: a });
    expect([ffi.rounded(reals, false), ffi.rounded(reals, true)]).toEqual([a, a]);
    ffi.product(reals, a, b);
    expect([reals.extended, reals.quad]).toEqual([ffi.rounded(reals, false), ffi.rounded(reals, true)]);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test("a symbol that the library lacks fails alone", () => {
  expect(() => ffi.absent()).toThrow('the symbol "absent" is not in');
});

testWith(["g++"], "the shim is valid C and C++, with no warning", async () => {
  const header = `${HEADER.replace(/.*(_Complex|count).*/g, "")}\nenum mode { ON };\nstatic inline int use(enum mode mode, int rows[][2]) { return mode + **rows; }`;
  const cwd = project({
    "lib.h": header,
    "shim.c": shimSource((await analyzeHeader(header, { shim: true })).bindings, ["lib.h"]),
  });
  for (const compiler of ["gcc", "g++"]) {
    output(compiler, ["-Wall", "-Werror", "-Wno-psabi", "-c", "shim.c"], { cwd });
    expect(output("nm", ["shim.o"], { cwd })).toMatch(/ T gen_facade_shim_use$/m);
  }
});

test("without a shim they are skipped, with the hint", async () => {
  const { bindings } = await analyzeHeader(HEADER);
  const reasons = Object.fromEntries(bindings.skipped.map(({ name, reason }) => [name, reason]));
  const hint = "; build a C shim with --shim or --source to bind it";
  expect(reasons).toMatchObject({
    flip: `is a static inline function, which has no symbol${hint}`,
    pick_first: `calls pick, which is a static inline function, which has no symbol${hint}`,
    third: `returns long double by value, which koffi cannot pass${hint}`,
    count: "is variadic and is a static inline function, which has no symbol",
  });
  expect(bindings.functions.map(({ name }) => name)).toEqual(["product", "rounded"]);
});

test("the output passes the strictest type check", () => {
  expect(strictestCheck(join(binding.out, "ffi.ts"))).toBe("");
});
