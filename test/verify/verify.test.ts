import { describe, expect, test } from "vitest";
import { hostTarget } from "../../src/c/target.js";
import { pkgConfig } from "../../src/preprocess/pkg-config.js";
import { LIBRARIES } from "../support/libraries.js";
import { describeWith, testWith } from "../support/packages.js";
import { verifyHeader } from "./helpers.js";

const HEADER = `
#include <stddef.h>
#define COUNT (3 * 4)
#define ALL 0xffffffffffffffffULL
#define RATIO 0.1f
#define NAME "caf\\xe9"
#define WIDE L"\\u20ac"
#define NOWHERE ((void *)-1)
static const int LIMIT = 7;
static const char *const GREETING = "hi";
enum colour { RED, BLUE = -2 };
typedef unsigned short port;
struct point { char tag; int x; unsigned low : 3; int high : 9; _Bool on : 1; struct { long a; } inner[2]; };
typedef struct { void (*notify)(struct point *); _Atomic int count; char tail[]; } watcher;
extern const double scale;
int measure(const struct point *p, size_t n, char *restrict *rest, ...);
int renamed(void) __asm__("renamed_v2");
static inline port twice(port p) { return 2 * p; }
#define measure_one(p) measure(p, 1, 0)
#define x inner[0].a
`;

const named = (list, name) => list.find((item) => item.name === name);
const point = (model) => named(model.records, "struct point").layout;
const field = (model, name) => named(point(model).fields, name);
const set = Object.assign;
const UNSIGNED = { kind: "integer", name: "unsigned int", size: 4, signed: false };

const WRONG_MODELS = [
  ["COUNT: its value is 12 for the compiler, and 13", (m) => set(named(m.constants, "COUNT").value, { value: 13n })],
  ["COUNT: it is not unsigned int", (m) => set(named(m.constants, "COUNT").value, { type: UNSIGNED })],
  ["ALL: it is not negative", (m) => set(named(m.constants, "ALL").value, { value: -1n })],
  ["RATIO: its value is 0.10000000149011612", (m) => set(named(m.constants, "RATIO").value, { value: 0.1 })],
  ["NAME: its text is another", (m) => set(named(m.constants, "NAME").value.units, { 3: 101 })],
  ["NAME: its text is", (m) => named(m.constants, "NAME").value.units.pop()],
  ["GREETING: its text is another", (m) => named(m.constants, "GREETING").value.units.pop()],
  ["NOWHERE: its address", (m) => set(named(m.constants, "NOWHERE").value, { address: 0xffffffffn })],
  ["BLUE: its value is -2", (m) => set(m.enums[0].enumerators[1], { value: 2n })],
  ["enum colour: it is not unsigned int", (m) => set(m.enums[0], { underlying: UNSIGNED })],
  ["port: its size is 2", (m) => set(named(m.typedefs, "port"), { type: UNSIGNED })],
  ["struct point: its size is 32", (m) => set(point(m), { size: 40 })],
  ["struct point: its alignment is 8", (m) => set(point(m), { align: 4 })],
  ["struct point.x: its offset is 4", (m) => set(field(m, "x"), { offset: 1 })],
  ["struct point.x: it is not float", (m) => set(field(m, "x"), { type: { kind: "float", name: "float", size: 4 } })],
  ["struct point.low: its range of bits is 64 to 66", (m) => set(field(m, "low").bits, { offset: 65 })],
  ["struct point.high: its range of bits is 67 to 75", (m) => set(field(m, "high").bits, { width: 8 })],
  ["struct point.high: it is signed", (m) => set(field(m, "high"), { type: UNSIGNED })],
  ["struct point.y: the compiler says", (m) => set(field(m, "x"), { name: "y" })],
  [".a: its offset is 0", (m) => set(field(m, "inner").type.of.record.layout.fields[0], { offset: 4 })],
  ["watcher.notify: its type is not", (m) => named(m.records, "watcher").layout.fields[0].type.to.params.pop()],
  ["scale: its size is 8", (m) => set(m.globals[0], { type: UNSIGNED })],
  ["measure: its signature is not", (m) => set(named(m.functions, "measure").type, { variadic: false })],
  ["twice: its signature is not", (m) => set(named(m.functions, "twice").type, { result: UNSIGNED })],
  ["renamed: its symbol is not renamed", (m) => set(named(m.functions, "renamed"), { symbol: "renamed" })],
  ["measure_one: it is not unsigned int", (m) => set(named(m.functions, "measure_one").type, { result: UNSIGNED })],
];

describeWith(["gcc", "clang"], "verify", () => {
  describe.each(["gcc", "clang"])("with %s", (cc) => {
    test("confirms a right model", () => {
      const { faults, warnings, summary } = verifyHeader(HEADER, { cc });
      expect([...faults, ...warnings]).toEqual([]);
      expect(summary).toContain(`${cc} confirms 10 constants, 7 types, 4 functions and 1 global for `);
    });

    test.each([
      ["a tag first named in a parameter list", "void attach(struct later *p);"],
      ["a callback that never returns", "void on_fault(void (*handler)(int) __attribute__((noreturn)));"],
      ["a macro that is a statement", "void put(int);\n#define PUT(n) do { put(n); } while (0)"],
      ["a variable under a macro's name", "extern int real_count;\n#define count real_count"],
      ["a string cast to an opaque type", 'struct kind;\n#define KIND ((const struct kind *)"b")'],
    ])("raises no false alarm for %s", (_, header) => {
      expect(verifyHeader(header, { cc })).toMatchObject({ faults: [], warnings: [] });
    });

    test.each(WRONG_MODELS)("reports %s", (message, tamper) => {
      expect(verifyHeader(HEADER, { cc, tamper }).faults).toEqual([expect.stringContaining(message)]);
    });
  });

  test("finds that a header takes another branch with this compiler", () => {
    const header = "#ifdef __clang__\n#define VENDOR 1\n#else\n#define VENDOR 2\n#endif\n";
    expect(verifyHeader(header, { cc: "clang" }).faults).toEqual([
      "VENDOR: its value is 1 for the compiler, and 2 for gen-facade",
    ]);
  });

  test("passes on the errors of a header that does not compile", () => {
    expect(verifyHeader('#include "gone.h"\nint f(void);', { cc: "gcc" }).faults[0]).toMatch(
      /cannot compile.*gone\.h/s,
    );
  });

  test("refuses a compiler that is missing, or is for another target", () => {
    expect(verifyHeader("", { cc: "no-such-compiler" }).faults[0]).toContain("there is no such program");
    expect(verifyHeader("", { cc: "gcc", triple: "aarch64-apple-darwin" }).faults[0]).toContain('"gcc" is not one');
  });
});

for (const { name, debian, header, pkgConfig: pkg, defines = [] } of LIBRARIES) {
  testWith(["gcc", debian], `gcc confirms the model of ${name}`, () => {
    const flags = pkgConfig([pkg], hostTarget());
    const changes = { headers: [header], includeDirs: flags.includeDirs, defines: [...flags.defines, ...defines] };
    const { faults, warnings, confirmed } = verifyHeader({}, changes);
    expect([...faults, ...warnings]).toEqual([]);
    expect(confirmed.functions).toBeGreaterThan(30);
  });
}
