import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/diagnostics.js";
import { describeWith } from "../support/packages.js";
import { run, temporaryFolder } from "../support/project.js";
import { cut, read } from "./helpers.js";

const SEED = Number(process.env.SEED ?? 1);
const sequence = (item, maxLength) => fc.array(item, { maxLength, size: "max" }).map((items) => items.join(""));
const spaced = (item) => fc.tuple(item, fc.constantFrom(" ", " ", "", "/**/", " \\\n")).map((pair) => pair.join(""));

/** Text over the given words: calls, brackets and loose tokens. */
function text(words: string[]) {
  const word = fc.constantFrom(...words, "A", "B", "1", "k", '"s\\n"', "'\"'", "+", "F", "G", "V", "E");
  return fc.letrec((tie) => ({
    text: sequence(spaced(tie("item")), 3),
    item: fc.oneof({ maxDepth: 2 }, word, word, word, tie("call")),
    call: fc.oneof(
      fc.tuple(fc.constantFrom("F", "S", "V", "N", ""), tie("text")).map(([name, a]) => ` ${name}(${a})`),
      fc.tuple(fc.constantFrom("G", "V", "N"), tie("text"), tie("text")).map(([name, a, b]) => ` ${name} (${a},${b})`),
    ),
  })).text;
}

const variadicWords = ["x", "x ## __VA_ARGS__", "#__VA_ARGS__", "__VA_ARGS__", "(k , ## __VA_ARGS__)"];
const optional = [
  "__VA_OPT__(x)",
  "__VA_OPT__(k x ## x)",
  "k ## __VA_OPT__(x 1)",
  "__VA_OPT__(1 x ## x) ## k",
  "#__VA_OPT__(x)",
];
const program = fc
  .tuple(
    text([]),
    text(["k ## 1", "A ## B", "F ("]),
    text(["x ", "#x ", "x ## 1", "k ## x ", "x (1)"]),
    text(["x ", "y ", "x ## y ", "#y ", "x ## y ## x ", "x (y)"]),
    text([...variadicWords, ...optional].map((word) => ` ${word} `)),
    text([" rest ", " #rest ", " (k,##rest)"]),
    fc.array(text([]), { minLength: 4, maxLength: 4 }),
  )
  .map(
    ([a, b, f, g, v, n, uses]) => `#define E
#define S(...) #__VA_ARGS__
#define A ${a}
#define B ${b}
#define F(x) ${f}
#define G(x, y) ${g}
#define V(x, ...) ${v} x
#define N(rest...) ${n}
${uses.map((use) => `${use} ;`).join("\n")}
A ; F(A) ; G(k, 1) ; G(,) ; V(k) ; V(,1,2) ; V(k, E) ; N() ; N(B) ;
`,
  );

const OPERATORS = "+ - * / % << >> < > <= >= == != & ^ | && ||".split(" ");
const VALUES = `0 1 2 3 63 64 0u 1U 7ull 010 0b101 0x7fffffffffffffff 0x8000000000000000 0xffffffff 4294967296
  18446744073709551615u 'a' '\\377' '\\0' 'ab' L'\\xffffffff' u'\\xffff' U'a' unknown defined(ONE) defined(NONE) ONE`;
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(...VALUES.split(/\s+/)),
    fc.tuple(fc.constantFrom("-", "~", "!", "+"), tie("expression")).map((parts) => parts.join(" ")),
    fc.tuple(tie("expression"), fc.constantFrom(...OPERATORS), tie("expression")).map((parts) => parts.join(" ")),
    fc
      .tuple(tie("expression"), fc.constantFrom(...OPERATORS), tie("expression"))
      .map((parts) => `(${parts.join(" ")})`),
    fc.tuple(tie("expression"), tie("expression"), tie("expression")).map(([a, b, c]) => `${a} ? ${b} : ${c}`),
  ),
}));
/** Shows the sign and a spread of the bits of a value. */
const probes = expression.map((value) => {
  const tests = [
    value,
    `(${value}) < 0`,
    `(${value}) * 0 - 1 < 0`,
    ...[0, 1, 2, 31, 32, 62].map((bit) => `(${value}) >> ${bit} & 1`),
  ];
  return `#define ONE 1\n${tests.map((condition) => `#if ${condition}\nyes\n#else\nno\n#endif\n`).join("")}`;
});

describeWith(["gcc"], "on generated input", () => {
  /** Gives how many of the sources both accepted. */
  function compareWithGcc(sources, numRuns: number): number {
    const cwd = temporaryFolder();
    let accepted = 0;
    const property = fc.property(sources, (source: string) => {
      const gcc = run("gcc", ["-E", "-P", "-w", "-nostdinc", "-x", "c", "-"], { input: source });
      const ours = () => read(source, { cwd, systemIncludeDirs: [] }).tokens.map((token) => token.text);
      if (gcc.status === 0) {
        expect(ours()).toEqual(cut(gcc.stdout));
        accepted++;
      } else expect(ours).toThrow(InputError);
    });
    fc.assert(property, { seed: SEED, numRuns });
    return accepted;
  }

  test("macros expand as in gcc", () => expect(compareWithGcc(program, 400)).toBeGreaterThan(100));
  test("#if computes as gcc does", () => expect(compareWithGcc(probes, 300)).toBeGreaterThan(200));
});
