import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/diagnostics.js";
import { ROOT, temporaryFolder } from "../support/project.js";
import { read } from "./helpers.js";

const DENSE = `#pragma once
#define S(...) #__VA_ARGS__
#define P(a, b...) a ## b __VA_OPT__(, S(b))
#if defined(S) && (1 << 2) > '\\1' ? __has_include(<a.h>) : __has_attribute(pure)
#include S(b.h)
#elifdef P
#error no
#else
#pragma push_macro("P")
P(x, 1) _Pragma("pack(1)") __LINE__ /* c */ L"s" R"(r)" \\u00e9
#embed "main.h" limit(2) prefix(0,)
#line 3 "x"
#endif
`;
const headers = ["test", "examples"].flatMap((top) =>
  readdirSync(join(ROOT, top), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .flatMap(({ name }) => [join(ROOT, top, name)])
    .flatMap((dir) =>
      (top === "test" ? readdirSync(dir, { recursive: true }) : readdirSync(dir)).map((name) => join(dir, name)),
    )
    .filter((path) => path.endsWith(".h")),
);
const PIECES = [
  "\n",
  "\\\n",
  "\\",
  "(",
  ")",
  ",",
  "#",
  "##",
  "...",
  "/*",
  "//",
  '"',
  "'",
  "\0",
  "\xff",
  "\n#if ",
  "\n#endif",
  "\n#define ",
  "\n#include ",
];

const mutation = fc.tuple(fc.nat(), fc.nat(12), fc.oneof(fc.constantFrom("", ...PIECES), fc.nat()));
const mutant = fc
  .tuple(
    fc.oneof(fc.constant(DENSE), fc.constantFrom(DENSE, ...headers.sort().map((path) => readFileSync(path, "latin1")))),
    fc.array(mutation, { minLength: 1, maxLength: 4 }),
  )
  .map(([original, mutations]) =>
    mutations.reduce((text, [position, removed, piece]) => {
      const at = position % (text.length + 1);
      const inserted = typeof piece === "string" ? piece : DENSE.slice(piece % DENSE.length).slice(0, 20);
      return text.slice(0, at) + inserted + text.slice(at + removed);
    }, original),
  );

test("a damaged header ends in a result or a diagnostic", () => {
  const cwd = temporaryFolder();
  const outcomes = { read: 0, refused: 0 };
  const property = fc.property(fc.noBias(mutant), (text) => {
    try {
      const { macros, expand } = read({ "main.h": Buffer.from(text, "latin1") }, { cwd, systemIncludeDirs: [] });
      for (const { name, file } of macros.values()) if (!file.builtIn) expand(`${name}(1, 2)`);
      outcomes.read++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.refused++;
    }
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 2000 });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(200);
});
