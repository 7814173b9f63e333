const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

/** Macros of which each is twice the one before. */
export const doubling = (first: string) =>
  `#define M0 ${first}\n${lines(40, (n) => `#define M${n + 1} M${n} M${n}`)}\n`;
const nest = (open: string, middle: string, close: string, depth: number) =>
  open.repeat(depth) + middle + close.repeat(depth);

/** Inputs that would never end, with the limit that stops each. */
export const RUNAWAY: [string, string, () => string | Record<string, string>][] = [
  ["a huge file", "file size (32 MB)", () => " ".repeat(33 * 2 ** 20)],
  ["too many tokens", "header length", () => ";".repeat(5e6)],
  ["too many comments", "comments", () => "/**/".repeat(2e6)],
  ["a cycle full of comments", "comments", () => `${"/**/".repeat(4e5)}\n#include "main.h"`],
  ["a long string", "the length of a token", () => `"${"x".repeat(5e6)}"`],
  [
    "a huge computed name",
    "the length of a token",
    () => `${doubling(`"${"x".repeat(1e6)}"`)}#define N <M12>\n#include N`,
  ],
  ["a long #define", "directive length", () => `#define A ${";".repeat(2e6)}`],
  ["doubling macros", "macro expansion (2,000,000", () => `${doubling("x")}M40`],
  ["doubling macros that come to nothing", "macro expansion (2,000,000", () => `${doubling("")}M40`],
  ["doubling macros in #if", "macro expansion (2,000,000", () => `${doubling("+1")}#if M40\n#endif`],
  ["many large expansions", "total macro expansion", () => doubling("") + "M17 ".repeat(1000)],
  ["doubling arguments", "macro expansion", () => `#define f(x) x x\n${nest("f(", "1", ")", 60)}`],
  ["doubling by ##", "macro expansion", () => `#define g(x) x##x\n#define f(x) g(x)\n${nest("f(", "a", ")", 60)}`],
  ["doubling by #", "macro expansion", () => `#define g(x) #x\n#define f(x) g(x)\n${nest("f(", "a", ")", 60)}`],
  ["copies of a long string", "header length", () => `${doubling(`"${"x".repeat(1e6)}"`)}M15`],
  ["deep calls", "nesting (256", () => `#define f(x) x\n${nest("f(", "1", ")", 1000)}`],
  ["deep parentheses", "nesting (256", () => `#if ${nest("(", "1", ")", 1e5)}\n#endif`],
  ["a long run of signs", "nesting (256", () => `#if ${"!".repeat(1e5)}1\n#endif`],
  ["deep choices", "nesting (256", () => `#if ${"1?1:".repeat(1e5)}1\n#endif`],
  ["deep tests", "nesting (256", () => `#if ${nest("__has_include(", '"a"', ")", 1e4)}\n#endif`],
  ["deep #if", "#if nesting", () => "#if 1\n".repeat(2e4)],
  ["deep includes", "include depth (200", () => chain(300, (next) => `#include "${next}"`)],
  ["doubling includes", "file look-ups", () => chain(40, (next) => `#include "${next}"\n#include "${next}"`)],
  [
    "a large file again and again",
    "total header size",
    () => ({ "main.h": '#include "a.h"\n'.repeat(200), "a.h": `/*${" ".repeat(1e6)}*/` }),
  ],
];

function chain(length: number, text: (next: string) => string) {
  const entries = Array.from({ length }, (_, index) => [index === 0 ? "main.h" : `${index}.h`, text(`${index + 1}.h`)]);
  return Object.fromEntries([...entries, [`${length}.h`, ""]]);
}
