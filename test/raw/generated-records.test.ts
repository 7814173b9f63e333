// Random records, read, written and passed by value, against what compiled C does with them.
import fc from "fast-check";
import { expect, test } from "vitest";
import { bindRaw } from "./helpers.js";
import { anyRecord, leaves, parentOf, read, SEED, spell } from "./random-values.js";

const COUNT = 120;

const records = fc.sample(anyRecord, {
  seed: SEED,
  numRuns: COUNT,
});
const spacers = fc.sample(
  fc.array(fc.array(fc.constantFrom("int64_t", "double"), { maxLength: 7 }), { minLength: 3, maxLength: 3 }),
  {
    seed: SEED,
    numRuns: COUNT,
  },
);
const cases = records.map((record, index) => {
  const [before, between, after] = spacers[index].map((types, group) =>
    types.map((type, at) => ({ type, name: `s${group}${at}`, value: group * 10 + at + 1 })),
  );
  const type = `${record.keyword} r${index}`;
  return {
    index,
    record,
    type,
    values: leaves(record),
    params: [...before, { type, name: "a" }, ...between, { type, name: "b" }, ...after],
  };
});
const prototypes = ({ index, type, params }) => [
  `void fill${index}(${type} *r)`,
  `int holds${index}(const ${type} *r)`,
  `${type} pass${index}(int *ok, ${params.map(({ type, name }) => `${type} ${name}`).join(", ")})`,
];
const definitions = (each) => {
  const [fill, holds, pass] = prototypes(each);
  const intact = each.params.map(({ name, value }) => (value ? `${name} == ${value}` : `holds${each.index}(&${name})`));
  return `${fill} { ${each.values.map(({ c, literal }) => `(*r)${c} = ${literal};`).join(" ")} }
${holds} { return ${each.values.map(({ c, literal }) => `(*r)${c} == ${literal}`).join(" && ")}; }
${pass} { *ok = ${intact.join(" && ")}; return b; }`;
};

const { binding, ffi, runtime } = await bindRaw(
  `#include <stdint.h>\n${cases.map((each) => `${spell(each.record, `r${each.index}`)};\n${prototypes(each).join(";\n")};`).join("\n")}`,
  cases.map(definitions).join("\n"),
);
const { addressOf } = await runtime("record");

test.each(cases.map((each) => [spell(each.record), each]))("%s", (_, { index, values, params }) => {
  const type = ffi[`r${index}`];
  const expected = values.map(({ value }) => value);
  for (const inPlace of [(view) => view, (view) => type.at(addressOf(view))]) {
    const [filled, written] = [type.alloc(), type.alloc()];
    ffi[`fill${index}`](filled);
    expect(read(inPlace(filled), values)).toEqual(expected);
    for (const { path, value } of values.toReversed()) parentOf(inPlace(written), path)[path.at(-1)] = value;
    expect(ffi[`holds${index}`](written)).toBe(1);

    const ok = new Int32Array(1);
    const result = ffi[`pass${index}`](ok, ...params.map(({ value }) => value ?? inPlace(filled)));
    expect([ok[0], read(result, values)]).toEqual([1, expected]);
  }
});

test("nearly all of them go by value with no shim", () => {
  expect(binding.read("ffi.ts").match(/gen_facade_shim_/g)?.length ?? 0).toBeLessThan(COUNT / 20);
});
