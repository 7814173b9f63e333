// Arguments that no longer fit in arm64's registers, in callbacks and in calls.
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../../src/build/generate.js";
import { writeFiles } from "../support/project.js";
import { platforms } from "./support/platform.js";

const { arm64 } = platforms;

/** By type: its members, or nothing for a number. */
const RECORDS = {
  bytes3: ["char", 3],
  ints3: ["int", 3],
  longs2: ["long", 2],
  longs3: ["long", 3],
  floats1: ["float", 1],
  floats2: ["float", 2],
  floats3: ["float", 3],
  doubles2: ["double", 2],
  doubles4: ["double", 4],
  doubles5: ["double", 5],
};
const times = (count, type) => Array(count).fill(type);
const SIGNATURES = [
  times(9, "int"),
  times(63, "long"),
  times(8, "double"),
  ["doubles4", "int", "doubles5"],
  times(11, "double"),
  times(11, "float"),
  [...times(8, "long"), "signed char", "short", "unsigned char", "int", "short", "long"],
  [...times(8, "double"), "float", "int", "double", ...times(8, "int"), "float"],
  [...times(7, "int"), "longs2", "int", "double"],
  [...times(7, "int"), "ints3", "bytes3", "longs3", "short", "doubles5"],
  [...times(8, "int"), "longs3", "floats3"],
  ["doubles4", "doubles4", "doubles4", "double", "int", "floats1"],
  [...times(6, "float"), "floats3", "float", "floats2", "floats3", "doubles2"],
  [...times(8, "int"), "short", ...times(7, "double"), "floats2", "int", "floats3", "signed char"],
];

const membersOf = (type) => Array.from({ length: RECORDS[type][1] }, (_, index) => `m${index}`);
/** No two numbers in a call are the same, and each fits any type. */
const argumentsOf = (types) => {
  let next = 1;
  return types.map((type) => (RECORDS[type] ? membersOf(type).map(() => next++) : next++));
};
const inC = (type, value) => (RECORDS[type] ? `(${type}){ ${value} }` : value);
const inJs = (type, value) =>
  RECORDS[type] ? Object.fromEntries(membersOf(type).map((name, index) => [name, value[index]])) : value;
const parameters = (types) => types.map((type, index) => `${type} a${index}`).join(", ");
const weighted = (types) =>
  types
    .flatMap((type, index) => (RECORDS[type] ? membersOf(type).map((name) => `a${index}.${name}`) : `a${index}`))
    .map((each, index) => `${each} * ${index + 1}.0`)
    .join(" + ");

const header = [
  ...Object.entries(RECORDS).map(([name, [type]]) => `typedef struct { ${type} ${membersOf(name)}; } ${name};`),
  ...SIGNATURES.map(
    (types, n) =>
      `typedef double (*fn${n})(${types});\ndouble call${n}(fn${n} f);\ndouble weigh${n}(${parameters(types)});\nfn${n} pointer${n}(void);`,
  ),
].join("\n");
const source = SIGNATURES.map(
  (
    types,
    n,
  ) => `double call${n}(fn${n} f) { return f(${argumentsOf(types).map((value, index) => inC(types[index], value))}); }
double weigh${n}(${parameters(types)}) { return ${weighted(types)}; }
fn${n} pointer${n}(void) { return weigh${n}; }`,
).join("\n");

const ARGUMENTS = SIGNATURES.map((types) => argumentsOf(types).map((value, index) => inJs(types[index], value)));
const dir = arm64.project({
  "lib.h": header,
  "lib.c": `#include "lib.h"\n${source}`,
  "calls.js": `import * as ffi from "./out/ffi.js";
import { toPlain } from "./out/runtime/record.js";
const outcomes = [];
for (const [n, args] of ${JSON.stringify(ARGUMENTS)}.entries()) {
  let got;
  const result = ffi["call" + n]((...given) => { got = given.map((each) => (typeof each === "object" ? toPlain(each) : each)); return 0.5; });
  const sums = [ffi["weigh" + n](...args), ffi["fn" + n].at(ffi["pointer" + n]())(...args), (await ffi["weigh" + n + "Async"](...args)).value];
  outcomes.push({ got, result, sums });
}
console.log(JSON.stringify(outcomes, (_, value) => (typeof value === "bigint" ? Number(value) : value)));`,
});
const library = arm64.compile(dir, "stack", ["-O1", "lib.c"]);
const options = { headers: "lib.h", library, target: "aarch64-linux-gnu", format: "js", out: "out", async: ["weigh*"] };
await generate(options, { cwd: dir });

const EXPECTED = SIGNATURES.map((types, n) => {
  const sum = argumentsOf(types)
    .flat()
    .reduce((total, value) => total + value * value, 0);
  return { got: ARGUMENTS[n], result: 0.5, sums: [sum, sum, sum] };
});

test("every argument arrives", () => {
  expect(JSON.parse(arm64.output(["calls.js"], { cwd: dir }))).toEqual(EXPECTED);
});

test("closures of such signatures have gates, and so share one slot", () => {
  const main = `import * as ffi from "./out/ffi.js";
const names = ${JSON.stringify(SIGNATURES.flatMap((types, n) => (types.length < 60 ? `fn${n}` : [])))};
const all = names.flatMap((name) => Array.from({ length: 3 }, () => ffi[name].callback(() => 0)));
const { default: koffi } = await import("koffi");
console.log(new Set(all.map(({ pointer }) => pointer)).size / names.length, koffi.stats().callbacks / names.length);`;
  writeFiles(dir, { "gates.js": main });
  expect(arm64.output(["gates.js"], { cwd: dir })).toBe("3 1\n");
});

test("arguments still arrive with a koffi that reads a callback's stack from the right place", () => {
  // Where koffi is off, this mends it for callbacks of integers.
  const main = `import koffi from "koffi";
const ninth = () => {
  const type = koffi.pointer(koffi.proto("double", Array(9).fill("int")));
  return koffi.load("${join(dir, library)}").func("call0", "double", [type])(koffi.register((...args) => args[8], type));
};
const ffi = await import("./out/ffi.js");
if (ninth() !== 9) {
  const { proto, pointer, register } = koffi;
  const declared = new Map();
  const noting = (type, declaration) => (declared.set(type, declaration), type);
  koffi.proto = (result, params) => noting(proto(result, params), [result, params]);
  koffi.pointer = (type) => noting(pointer(type), declared.get(type));
  koffi.register = (fn, type) => {
    const [result, params] = declared.get(type);
    // A gate's address comes first, in a floating-point register.
    const at = koffi.type(params[0]).primitive === "Float64" ? 9 : 8;
    return register((...args) => fn(...args.toSpliced(at, 1)), pointer(proto(result, params.toSpliced(at, 0, "int64"))));
  };
}
console.log(ninth());
ffi.call0((...args) => (console.log(args.join()), 0));`;
  writeFiles(dir, { "mended.js": main });
  expect(arm64.output(["mended.js"], { cwd: dir })).toBe("9\n1,2,3,4,5,6,7,8,9\n");
});
