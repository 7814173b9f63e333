import { describe, expect, test } from "vitest";
import { parse } from "../../src/parse/index.js";
import { read, TRIPLES } from "../preprocess/helpers.js";
import { describeWith, testWith } from "../support/packages.js";
import { verifyHeader } from "./helpers.js";
import { PRELUDE, randomRecords } from "./random-records.js";

const SEED = Number(process.env.SEED ?? 1);
const RECORDS = 400;

const LIMIT_NAMES =
  `CHAR_MIN CHAR_MAX UCHAR_MAX SHRT_MIN USHRT_MAX INT_MIN UINT_MAX LONG_MIN LONG_MAX ULONG_MAX LLONG_MIN ULLONG_MAX
  INT8_MIN INT16_MAX INT32_MIN UINT32_MAX INT64_MIN UINT64_MAX SIZE_MAX PTRDIFF_MIN INTPTR_MAX UINTMAX_MAX WCHAR_MAX
  FLT_MAX FLT_MIN FLT_EPSILON DBL_MAX DBL_TRUE_MIN DBL_EPSILON LDBL_MANT_DIG LDBL_MAX_EXP`.split(/\s+/);
const EXPRESSIONS = [
  ...LIMIT_NAMES,
  ...["long", "long double", "wchar_t", "va_list", "max_align_t", "enum sign", 'L"ab"'].map(
    (type) => `sizeof(${type})`,
  ),
  ...[
    "'\\xff'",
    "(char)200",
    "(wchar_t)-1",
    "L'\\xffff'",
    'L"\\U0001F600"',
    "-1L < 1U",
    "~0UL",
    "0xffffffffL",
    "4294967296",
  ],
  ...["UINT64_C(1) << 40", "INT64_C(-1)", "(size_t)-1", "(enum sign)-1", "offsetof(struct mixed, last)", "(void *)-1L"],
];
const PORTABLE = `${["float", "limits", "stdarg", "stdbool", "stddef", "stdint"].map((name) => `#include <${name}.h>`).join("\n")}
enum sign { LOW, HIGH = 0x7fffffff };
struct mixed { char first; long count; wchar_t text[3]; long double real; va_list rest; bool last; };
typedef long (*visit)(struct mixed *, intptr_t, wchar_t);
uint64_t walk(visit each, size_t limit, char mark, int64_t from);
extern long total;
${EXPRESSIONS.map((expression, index) => `#define C${index} (${expression})`).join("\n")}
`;

describeWith(["clang"], "against clang --target", () => {
  describe.each([...TRIPLES, "x86_64-pc-windows-gnu"])("%s", (triple) => {
    const compare = (header: string) =>
      verifyHeader(header, { triple, cc: `clang --target=${triple} -ffreestanding`, systemIncludeDirs: [] });

    test("constants, types and signatures agree", () => {
      const { faults, warnings, confirmed, model } = compare(PORTABLE);
      expect([...faults, ...warnings, ...model.skipped]).toEqual([]);
      expect(confirmed).toMatchObject({ constants: EXPRESSIONS.length + 2, functions: 1, globals: 1 });
    });

    // MinGW's gcc and clang lay out too much differently for one to judge the other.
    if (!triple.endsWith("windows-gnu")) {
      test("random records agree", () => {
        // On Linux gcc is the model, and clang places a bit-field that is `aligned` elsewhere.
        const asGcc = (text: string) => text.replace(/(: \d+) __attribute__\(\(aligned\(\d+\)\)\)/g, "$1");
        const records = randomRecords(SEED, RECORDS);
        expectAgreement(triple.includes("linux") ? records.map(asGcc) : records, compare);
      });
    }
  });
});

testWith(["gcc"], "random records agree with gcc", () => {
  expectAgreement(randomRecords(SEED, RECORDS), (header) => verifyHeader(header, { cc: "gcc" }));
});

// The sizes are those of MinGW's gcc 12.
test.each([
  ["union __attribute__((packed)) r { unsigned a : 10; char b; }", 2],
  ["struct __attribute__((packed)) r { _Bool a : 1; int : 0; char b; }", 4],
  ["struct __attribute__((packed)) r { int a : 4 __attribute__((aligned(2))); char b; }", 5],
  ["struct r { long a : 19 __attribute__((packed)); int b : 6; char c; }", 8],
  ["struct r { char a; int b : 30 __attribute__((packed)); int c : 9; char d; }", 12],
])("for MinGW, %s has size %i", (text, size) => {
  const pre = read(`${text};`, { triple: "x86_64-pc-windows-gnu" });
  expect(parse(pre, pre.request.target, {}, () => {}).records[0].layout.size).toBe(size);
});

function expectAgreement(records: string[], compare) {
  const { faults, warnings, model } = compare(PRELUDE + records.join("\n"));
  const withText = faults.map((fault) => `${fault} in ${records[/r(\d+)/.exec(fault)?.[1]]}`);
  expect(withText.toSorted((a, b) => a.length - b.length).slice(0, 3)).toEqual([]);
  expect(warnings).toEqual([]);
  expect(model.records.filter(({ tag, layout }) => tag && layout)).toHaveLength(RECORDS);
}
