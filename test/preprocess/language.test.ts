import { describe, expect, test } from "vitest";
import { joined, read, refusal } from "./helpers.js";

const choice = (condition: string) => `#if ${condition}\nyes\n#else\nno\n#endif`;

test.each([
  ["a macro does not expand in itself", "#define a a b\n#define b a\na", "a a"],
  ["a name stays unexpanded once it was passed over", "#define f(x) x\n#define a f(a\na)", "a"],
  ["an expansion takes arguments from behind it", "#define f(a) a*g\n#define g(a) f(a)\nf(2)(9)", "2 * 9 * g"],
  ["a function-like macro needs its parenthesis", "#define f(x) 1\nf + f\n(0)", "f + 1"],
  ["a directive ends the search for it", "#define f(x) 1\nf\n#define g\n(0)", "f ( 0 )"],
  ["directives count among arguments", "#define f(x) x\nf(\n#ifdef f\n1\n#else\n2\n#endif\n)", "1"],
  ["# escapes strings only", '#define s(x) #x\ns( a  "b\\n"\n\\n )', '"a \\"b\\\\n\\" \\n"'],
  ["## takes empty operands", "#define t(x,y,z) x##y##z\nt(1,,3) t(,,) t(,L,'a')", "13 L'a'"],
  ["__VA_OPT__", "#define E\n#define f(a,...) a __VA_OPT__(:__VA_ARGS__)\nf(1) f(2,E) f(3,4,5)", "1 2 3 : 4 , 5"],
  ["GNU's comma", "#define f(a,r...) (a,##r)\nf(1) f(1,) f(1,2)", "( 1 ) ( 1 , ) ( 1 , 2 )"],
  ["splices inside tokens", "#def\\\nine A 1\\  \n2\nA /\\\n* c *\\\n/ // d \\\ne", "12"],
  ["digraphs", "%:define j(a,b) a%:%:b %:a\nj(x,y) <: :>", 'xy "x" <: :>'],
  ["universal character names", "#define caf\\u00e9 1\ncafé caf\\U000000E9", "1 1"],
  ["digit separators", `${choice("1'000 == 1000")}\n0x1'f`, "yes 0x1'f"],
  ["raw strings", 'R"x(a"\n/*)x" b', '"a\\"\\n/*" b'],
  ["stray quotes in a skipped group", "#if 0\nit's \"open\n#bogus\n/*\n#endif\n*/\n#endif\nx", "x"],
  ["#elifdef and #elifndef", "#define A\n#if 0\n#elifndef A\n1\n#elifdef A\n2\n#elif 1/0\n#endif", "2"],
  ["defined out of a macro", `#define HAS defined(HAS)\n${choice("HAS")}`, "yes"],
  ["a branch that is not evaluated", choice("1 || 1 / 0"), "yes"],
  ["MSVC's integer suffixes", choice("1ui64 << 63 > 0"), "yes"],
  ["push_macro", '#define A 1\n#pragma push_macro("A")\n#undef A\nA\n_Pragma("pop_macro(\\"A\\")") A', "A 1"],
  [
    "pragmas",
    '#pragma pack(1)\n_Pragma("a \\"b\\"") __pragma(pack(pop))',
    '#pragma pack(1) #pragma a "b" #pragma pack(pop)',
  ],
  ["#line", '#line 40 "x.h"\n__LINE__ __FILE__\n# 7\n__LINE__', '40 "x.h" 7'],
  ["__COUNTER__", "#define twice(x) x x\n__COUNTER__ twice(__COUNTER__)", "0 1 1"],
  ["__has_include", choice('__has_include(<stddef.h>) && !__has_include("none.h")'), "yes"],
  ["a test that this compiler lacks", choice("__has_feature(a) || defined(G) && G(1, (2))"), "no"],
  ["__has_attribute", choice("__has_attribute(__packed__) && !__has_attribute(none)"), "yes"],
  ["__has_builtin", choice("__has_builtin(__builtin_clzll) && !__has_builtin(__builtin_none)"), "yes"],
  ["__has_c_attribute", choice("__has_c_attribute(nodiscard) && __has_c_attribute(gnu::pure)"), "yes"],
])("%s", (_, source, expected) => {
  expect(read(source, { triple: "x86_64-linux-gnu" }).text).toBe(expected);
});

test("#embed gives a file's bytes", () => {
  const main = `#embed "data" prefix(0,) suffix(,9) limit(1+1)\n#embed "empty" if_empty(none)
__has_embed("data") __has_embed("empty") __has_embed("gone") __has_embed("data" vendor::x(1))`;
  const { text, files, request } = read({ "main.h": main, data: Uint8Array.of(0, 255, 7), empty: "" });
  expect(text).toBe("0 , 0 , 255 , 9 none 1 2 0 0");
  expect(files.map(({ path }) => path)).toContain(`${request.cwd}/data`);
});

test("-D and -U", () => {
  const defines = ["A", "B=", "C=x=y", "F(a)=a+1", "S=a\\", "N=1\n#error", "GONE"];
  expect(read("A B C F(2) S N GONE", { defines, undefines: ["GONE"] }).text).toBe("1 x = y 2 + 1 a \\ 1 # error GONE");
});

test("clang and MSVC expand macros in #pragma pack, and gcc does not", () => {
  const packed = (triple: string) => read("#define N 2\n#pragma pack(N)", { triple }).text;
  expect(["x86_64-linux-gnu", "x86_64-apple-darwin", "x86_64-pc-windows-msvc"].map(packed)).toEqual(
    ["N", "2", "2"].map((size) => `#pragma pack(${size})`),
  );
});

test.each([
  ["int a;\n  #error needs  C99, doesn't it", 2, 3, "#error needs C99, doesn't it"],
  ["#if 1\n#ifdef A\n#endif", 1, 2, "this #if is never closed"],
  ["#if 0\n#else\n#elif 1\n#endif", 3, 2, "comes after #else"],
  ["#endif", 1, 2, "has no #if"],
  ["int a; \\\n /* open", 2, 2, "this comment is never closed"],
  ["#if 1 +\n#endif", 1, 2, "lacks a value at its end"],
  ["#if 1.5\n#endif", 1, 5, "1.5 is not one"],
  ["#if 1 / 0\n#endif", 1, 7, "division by zero"],
  ["#if AT_LEAST(1, 2)\n#endif", 1, 5, "calls AT_LEAST, which is not a macro"],
  ["#define f(a, a)", 1, 9, "two parameters named a"],
  ["#define f(a b)", 1, 13, "malformed"],
  ["#define f(a) a\nf(1, 2)", 2, 1, "takes 1 argument, not 2"],
  ["#define f(a) a\nf(1", 2, 1, "never closed"],
  ["#define f(a) a ## +\nf(x)", 2, 1, "pasting x and +"],
  ["#include CONFIG", 1, 10, 'needs a "file" or a <file>'],
  ["#inclde <a.h>", 1, 2, "not a preprocessor directive"],
])("%j is refused at %i:%i", (source, line, column, message) => {
  expect(refusal(source)).toMatchObject({ place: { line, column }, message: expect.stringContaining(message) });
});

test("#warning is passed on", () => {
  expect(read("#warning old\nx").warnings).toMatchObject([{ message: "#warning old", place: { line: 1 } }]);
});

describe("what is kept for the parser", () => {
  test("a token from a body stands at the macro's use, and an argument where it is written", () => {
    const { tokens } = read("#define f(x) a x\n/* 1\n2 */ f(\\\n  b)");
    expect(tokens.map(({ text, line, column }) => `${text} ${line}:${column}`)).toEqual(["a 3:6", "b 4:3"]);
  });

  test("comments, but not those of skipped groups", () => {
    const { roots } = read("/** one\n */\n#define A 1 // two\n#if 0\n// no\n#endif\nint a; /* three */");
    expect(roots[0].comments).toEqual([
      { text: "/** one\n */", line: 1, endLine: 2, trailing: false },
      { text: "// two", line: 3, endLine: 3, trailing: true },
      { text: "/* three */", line: 7, endLine: 7, trailing: true },
    ]);
  });

  test("macros named in the source, also inside another's arguments", () => {
    const { macroUses, text } = read(
      "#define _Out_\n#define API _Out_ int\n#define OF(a) a\nAPI f OF((_Out_ int *p));",
    );
    expect(text).toBe("int f ( int * p ) ;");
    expect(macroUses).toEqual([
      { name: "API", index: 0 },
      { name: "OF", index: 2 },
      { name: "_Out_", index: 3 },
    ]);
  });

  test("expand uses the final macros, and refuses what has no single value", () => {
    const { expand } = read(`#define A 1\n#undef A\n#define A f(2)\n#define f(x) (x)\n#define OPEN A f(
#define OLD _Pragma("GCC warning \\"old\\"") 3\n#define s(x) #x\n#define t(x) s(x)\n#define WHEN t(__DATE__)`);
    expect(["OPEN", "A", "OLD", "__LINE__", "WHEN"].map((text) => joined(expand(text)))).toEqual([
      undefined,
      "( 2 )",
      "3",
      undefined,
      undefined,
    ]);
  });
});
