import { expect, test } from "vitest";
import { names, parsed } from "./helpers.js";

const DEEP = 5000;
const wrapped = (before: string, inner: string, after: string, times = DEEP) =>
  `${before.repeat(times)}${inner}${after.repeat(times)}`;
const chain = (line: (i: number) => string, times = DEEP) =>
  Array.from({ length: times }, (_, i) => line(i + 1)).join("\n");

const TOO_DEEP = {
  parentheses: `#define DEEP ${wrapped("(", "1", ")")}`,
  "unary operators": `#define DEEP ${wrapped("- ", "1", "")}`,
  casts: `#define DEEP ${wrapped("(int)", "1", "")}`,
  conditionals: `#define DEEP ${wrapped("1 ? ", "1", " : 0")}`,
  "built-ins": `#define DEEP ${wrapped("__builtin_expect(", "1", ", 0)")}`,
  "array lengths": `extern char deep[${wrapped("sizeof(char[", "1", "])")}];`,
  pointers: `int ${"*".repeat(DEEP)}deep(void);`,
  dimensions: `extern int deep${"[1]".repeat(DEEP)};`,
  groups: `int ${wrapped("(", "deep", ")")}(void);`,
  "parameter lists": `int deep(${wrapped("int (*)(", "void", ")")});`,
  "both at once": `int deep(${wrapped(`int (${"*".repeat(200)})(`, "void", ")", 200)});`,
  records: `struct deep { ${wrapped("struct { ", "int n;", "} m;")} };`,
  typeof: `extern ${wrapped("typeof(", "int", ")")} deep;`,
  initialisers: `static const int deep = ${wrapped("{", "1", "}")};`,
  typedefs: `typedef int t0;\n${chain((i) => `typedef t${i - 1} *t${i};`)}`,
  "records by value": `struct s0 { int n; };\n${chain((i) => `struct s${i} { struct s${i - 1} m; };`)}`,
  "enum bases": `enum deep : ${wrapped("enum e : ", "int", "")} { ONE };`,
};

test.each(Object.entries(TOO_DEEP))("%s past the limit are refused by its name, and the rest is bound", (_, text) => {
  const { model, warnings } = parsed(`${text}\nint after(void);`);
  expect(model.skipped[0].reason).toContain("the limit on nesting (256 levels)");
  expect(warnings).toMatchObject([{ message: expect.stringContaining("256 levels"), strict: true }]);
  expect(names(model.functions)).toEqual(["after"]);
});

test("length is no nesting", () => {
  const { model } = parsed(`#define SUM ${wrapped("1 + ", "1", "")}
    #define PICK ${wrapped("0 ? 1 : ", "2", "")}
    ${chain((i) => `struct link${i} { struct link${i + 1} *next; };`)}
    int wide(${wrapped("int, ", "int", "")});`);
  expect(model.constants.map(({ value }) => value.value)).toEqual([BigInt(DEEP + 1), 2n]);
  expect(model.records).toHaveLength(DEEP + 1);
  expect(model.functions[0].type.params).toHaveLength(DEEP + 1);
});

test("too many parameters are refused by the limit's name", () => {
  const { model } = parsed(`int wide(${wrapped("int, ", "int", "", 10_000)});`);
  expect(model.skipped).toMatchObject([{ name: "wide", reason: expect.stringContaining("10,000 parameters") }]);
});

test("too many declarations end the run", () => {
  expect(() => parsed("int n;".repeat(200_001))).toThrow("the limit on declarations (200,000 declarations)");
});

test("typedefs that double at each step are not unfolded", () => {
  const doubling = (name: string) =>
    `typedef int ${name}0;\n${chain((i) => `typedef void (*${name}${i})(${name}${i - 1}, ${name}${i - 1});`, 60)}`;
  const { model } = parsed(`${doubling("a")}\n${doubling("b")}\nvoid f(a60);\nvoid f(b60);`);
  expect(names(model.functions)).toEqual(["f"]);
});

test("a brace that is never closed is a warning", () => {
  const { model, warnings } = parsed("int before(void);\nstruct open { int n;\nint after(void);");
  expect(names(model.functions)).toEqual(["before"]);
  expect(warnings).toMatchObject([
    { message: expect.stringContaining("never closed"), place: { line: 2 }, strict: true },
  ]);
});
