// Random records, read, written and passed by value, against what compiled C does with them.
import fc from "fast-check";
import { expect, test } from "vitest";
import { bindRaw } from "./helpers.js";

const SEED = Number(process.env.TEST_SEED ?? 1);
const COUNT = 120;

const INTEGERS = [8, 16, 32, 64].flatMap((bits) => [
  { c: `int${bits}_t`, bits, signed: true },
  { c: `uint${bits}_t`, bits, signed: false },
]);
const FLOATS = [{ c: "float" }, { c: "double" }];
const scalar = fc.oneof(fc.constantFrom(...INTEGERS), fc.constantFrom(...FLOATS));
const plainField = fc.oneof(
  { weight: 4, arbitrary: scalar },
  fc.tuple(scalar, fc.integer({ min: 1, max: 3 })).map(([type, length]) => ({ ...type, length })),
  fc.tuple(fc.constantFrom(...INTEGERS), fc.nat()).map(([type, n]) => ({ ...type, width: 1 + (n % type.bits) })),
);
const recordOf = (field) =>
  fc.record({
    keyword: fc.constantFrom("struct", "struct", "struct", "union"),
    attribute: fc.constantFrom("", "", "", "__attribute__((packed))", "__attribute__((aligned(16)))"),
    fields: fc.array(field, { minLength: 1, maxLength: 3 }),
  });
const records = fc.sample(recordOf(fc.oneof({ weight: 6, arbitrary: plainField }, recordOf(plainField))), {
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
const randoms = fc.sample(fc.bigInt(0n, 2n ** 64n - 1n), { seed: SEED, numRuns: 997, unbiased: true });

function spell(record, tag = "") {
  const fields = record.fields.map((field, index) => {
    const suffix = field.length ? `[${field.length}]` : field.width ? ` : ${field.width}` : "";
    return `${field.fields ? spell(field) : field.c} f${index}${suffix};`;
  });
  return `${record.keyword} ${record.attribute} ${tag} { ${fields.join(" ")} }`;
}

let drawn = 0;
/** A value for each scalar; of a union, for its last member. */
function leaves(record, path = []) {
  return [...record.fields.entries()].slice(record.keyword === "union" ? -1 : 0).flatMap(([index, field]) => {
    const here = [...path, `f${index}`];
    if (field.fields) return leaves(field, here);
    return (field.length ? Array.from({ length: field.length }, (_, at) => [...here, at]) : [here]).map((path) => {
      const random = randoms[drawn++ % randoms.length];
      const whole = field.bits && (field.signed ? BigInt.asIntN : BigInt.asUintN)(field.width ?? field.bits, random);
      const value = !field.bits ? Number(random % 4096n) / 8 : field.bits === 64 ? whole : Number(whole);
      const c = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("");
      return { path, value, c, literal: field.bits ? `(${field.c})${BigInt.asUintN(64, whole)}ull` : value };
    });
  });
}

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
const parentOf = (view, path) => path.slice(0, -1).reduce((inner, step) => inner[step], view);
const read = (view, values) => values.map(({ path }) => parentOf(view, path)[path.at(-1)]);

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
