import fc from "fast-check";
import { expect } from "vitest";
import { confirm, parsed } from "../parse/helpers.js";
import { testWith } from "../support/packages.js";

const SEED = Number(process.env.SEED ?? 1);
const COUNT = 600;

const INTEGER_TYPES = [
  ...["_Bool", "char", "signed char", "unsigned char", "short", "unsigned short", "int", "unsigned"],
  ...["long", "unsigned long", "long long", "unsigned long long", "word", "enum wide", "enum plain"],
];
const PRELUDE = "typedef unsigned short word; enum wide { WIDE = 1L << 40, NEGATIVE = -3 }; enum plain { PLAIN = 7 };";

const magnitude = fc.oneof(
  fc.bigInt(0n, 300n),
  fc.bigInt(0n, 2n ** 63n - 1n),
  fc.tuple(fc.constantFrom(7n, 15n, 31n, 32n, 53n, 62n), fc.bigInt(-1n, 1n)).map(([bit, near]) => (1n << bit) + near),
);
const integerLeaf = fc.oneof(
  fc
    .tuple(
      magnitude,
      fc.constantFrom([10, ""], [16, "0x"], [8, "0"], [2, "0b"]),
      fc.constantFrom("", "", "u", "L", "lu", "LL", "ULL"),
    )
    .map(([value, [base, prefix], suffix]) => `${prefix}${value.toString(base)}${suffix}`),
  fc.constantFrom(
    "'a'",
    "'\\377'",
    "'\\n'",
    "'ab'",
    "L'\\xfff0'",
    "u'é'",
    "U'é'",
    "WIDE",
    "NEGATIVE",
    "PLAIN",
    "0xffffffffffffffff",
  ),
);
const realLeaf = fc
  .tuple(
    fc.bigInt(0n, 10n ** 20n),
    fc.nat(999),
    fc.oneof(fc.integer({ min: -25, max: 3 }), fc.integer({ min: -345, max: 300 })),
    fc.boolean(),
    fc.constantFrom("", "f", "L"),
  )
  .map(([whole, part, power, hex, suffix]) =>
    hex ? `0x${whole.toString(16)}.${part}p${power * 3}${suffix}` : `${whole}.${part}e${power}${suffix}`,
  );
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((texts) => texts.join(" "));
const oneOf = (words: string) => fc.constantFrom(...words.split(" "));

// Nothing here divides an integer by zero or shifts by a negative count, so every expression has a value.
const { integer, real } = fc.letrec((tie) => ({
  integer: fc.oneof(
    { maxDepth: 4 },
    integerLeaf,
    joined(oneOf("- ~ ! +"), tie("integer")),
    joined("(", fc.constantFrom(...INTEGER_TYPES), ")", tie("integer")),
    joined(tie("integer"), oneOf("+ - * & | ^ < > <= >= == != && ||"), tie("integer")),
    joined("(", tie("integer"), oneOf("+ - * & | ^"), tie("integer"), ")"),
    joined("((", tie("integer"), ")", oneOf("/ %"), "((", tie("integer"), ") | 1))"),
    joined("((", tie("integer"), ")", oneOf("<< >>"), "((", tie("integer"), ") & 31))"),
    joined("(", tie("integer"), "?", tie("integer"), ":", tie("integer"), ")"),
    joined("sizeof (", fc.oneof(tie("integer"), tie("real")), ")"),
    joined("((", tie("real"), ")", oneOf("< >= =="), "(", tie("real"), "))"),
    joined("(long) ((__int128) (", tie("integer"), ") * (", tie("integer"), ") >> 40)"),
    joined(
      "(",
      fc.constantFrom("int", "long", "_Bool"),
      ") (",
      fc.double({ min: -1e9, max: 1e9, noNaN: true }).map((value) => value.toFixed(3)),
      ")",
    ),
  ),
  real: fc.oneof(
    { maxDepth: 3 },
    realLeaf,
    joined("-", tie("real")),
    joined("(", fc.constantFrom("float", "double", "long double"), ") (", fc.oneof(tie("real"), tie("integer")), ")"),
    joined("(", tie("real"), oneOf("+ - * /"), fc.oneof(tie("real"), joined("(", tie("integer"), ")")), ")"),
    joined("(", tie("integer"), "?", tie("real"), ":", tie("integer"), ")"),
  ),
}));

for (const [kind, arbitrary] of Object.entries({ integer, floating: joined("(double) (", real, ")") })) {
  testWith(["gcc"], `random ${kind} constants have gcc's value and type`, () => {
    const expressions = fc.sample(arbitrary, { seed: SEED, numRuns: COUNT });
    const result = parsed([PRELUDE, ...expressions.map((text, i) => `#define C${i + 2} ${text}`)].join("\n"));
    expect(result.model.skipped).toEqual([]);
    expect(result.model.constants).toHaveLength(COUNT);
    expect(confirm(result)).toBeGreaterThan(COUNT);
  });
}
