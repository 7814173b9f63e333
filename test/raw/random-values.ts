// Random records, and values for them as JavaScript and C write them.
import fc from "fast-check";

export const SEED = Number(process.env.TEST_SEED ?? 1);

const INTEGERS = [8, 16, 32, 64].flatMap((bits) => [
  { c: `int${bits}_t`, bits, signed: true },
  { c: `uint${bits}_t`, bits, signed: false },
]);
const FLOATS = [{ c: "float" }, { c: "double" }];
export const scalar = fc.oneof(fc.constantFrom(...INTEGERS), fc.constantFrom(...FLOATS));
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
export const anyRecord = recordOf(fc.oneof({ weight: 6, arbitrary: plainField }, recordOf(plainField)));
const randoms = fc.sample(fc.bigInt(0n, 2n ** 64n - 1n), { seed: SEED, numRuns: 997, unbiased: true });

export function spell(record, tag = "") {
  const fields = record.fields.map((field, index) => {
    const suffix = field.length ? `[${field.length}]` : field.width ? ` : ${field.width}` : "";
    return `${field.fields ? spell(field) : field.c} f${index}${suffix};`;
  });
  return `${record.keyword} ${record.attribute} ${tag} { ${fields.join(" ")} }`;
}

let drawn = 0;
/** A value for each scalar; of a union, for its last member. */
export function leaves(record, path = []) {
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

export const parentOf = (view, path) => path.slice(0, -1).reduce((inner, step) => inner[step], view);
export const read = (view, values) => values.map(({ path }) => parentOf(view, path)[path.at(-1)]);
