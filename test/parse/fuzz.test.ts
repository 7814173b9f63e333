import fc from "fast-check";
import { expect, test } from "vitest";
import { sizeOf } from "../../src/c/layout.js";
import { spellType } from "../../src/c/spell.js";
import { InputError } from "../../src/diagnostics.js";
import { cut } from "../preprocess/helpers.js";
import { temporaryFolder } from "../support/project.js";
import { FIXTURES } from "./fixtures.js";
import { parsed } from "./helpers.js";

const sources = FIXTURES.map(({ text, triple }) => ({
  triple,
  lines: text
    .replace(/^\/\*[\s\S]*?\*\/|^\/\/.*|^#include.*/gm, "")
    .split("\n")
    .filter(Boolean)
    // A function-like macro needs its parenthesis right behind its name.
    .map((line) => [...(/^#define \w+\(?/.exec(line) ?? []), ...cut(line.replace(/^#define \w+\(?/, ""))]),
}));
const vocabulary = [...new Set(sources.flatMap(({ lines }) => lines.flat())), "/** a */", "/* b */\n\n", "-1", "1e999"];
const mutation = fc.record({
  line: fc.nat(),
  at: fc.nat(),
  removed: fc.nat(2),
  inserted: fc.array(fc.oneof(fc.constantFrom(...vocabulary), fc.constantFrom(..."(){}[];,*:=")), { maxLength: 2 }),
  copyTo: fc.option(fc.nat(), { freq: 2 }),
});

const mutant = fc
  .tuple(fc.constantFrom(...sources), fc.array(mutation, { minLength: 1, maxLength: 5 }))
  .map(([source, mutations]) => {
    const lines = [...source.lines];
    for (const { line, at, removed, inserted, copyTo } of mutations) {
      const tokens = lines[line % lines.length];
      const changed = tokens.toSpliced(at % (tokens.length + 1), removed, ...inserted);
      if (copyTo === null) lines[line % lines.length] = changed;
      else lines.splice(copyTo % lines.length, 0, changed);
    }
    return { triple: source.triple, text: lines.map((tokens) => tokens.join(" ")).join("\n") };
  });

test("any mutation of a fixture ends in a sound model or a diagnostic", () => {
  const cwd = temporaryFolder();
  let models = 0;
  const property = fc.property(mutant, ({ text, triple }) => {
    let result: ReturnType<typeof parsed>;
    try {
      result = parsed(text, { triple, cwd });
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    models++;
    const { functions, globals, constants, typedefs, records, enums } = result.model;
    for (const { type } of [...functions, ...globals, ...typedefs]) expect(spellType(type)).not.toMatch(/NaN|\[object/);
    for (const { size, align, fields } of records.flatMap(({ layout }) => layout ?? [])) {
      expect(Number.isInteger(Math.log2(align))).toBe(true);
      for (const { offset, type, bits } of fields) expect(offset + (bits ? 1 : sizeOf(type))).toBeLessThanOrEqual(size);
    }
    const values = [...functions, ...globals, ...constants, ...enums.flatMap(({ enumerators }) => enumerators)];
    for (const names of [values, records, typedefs].map((all) => all.map(({ name }) => name))) {
      expect(names).toEqual([...new Set(names)].filter(Boolean));
    }
  });
  const numRuns = Number(process.env.RUNS ?? 1500);
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns });
  expect(models).toBeGreaterThan(numRuns / 2);
});
