// Random signatures, called in both directions. C notes every scalar that it is given, for comparing with what was sent.
import fc from "fast-check";
import { expect, test } from "vitest";
import { anyRecord, leaves, parentOf, read, SEED, scalar, spell } from "../../raw/random-values.js";
import { bind } from "../../support/index.js";

const COUNT = 200;
/** So many of them have no record that is packed or aligned. */
const PLAIN_COUNT = 150;
/** So many of them are also called on another thread. */
const ASYNC_COUNT = 20;

/** So many more have only numbers, which a runtime's own FFI passes if there are not too many. */
const SCALAR_COUNT = 40;

const isWindows = process.platform === "win32";
const isArmLinux = process.platform === "linux" && process.arch === "arm64";
const PLATFORM_SCALARS = [
  { c: "char", bits: 8, signed: !isArmLinux },
  { c: "long", bits: isWindows ? 32 : 64, signed: true },
  { c: "unsigned long", bits: isWindows ? 32 : 64, signed: false },
  { c: "wchar_t", bits: isWindows ? 16 : 32, signed: !isWindows && !isArmLinux },
];

/** One to four floats of a kind, which have registers of their own on arm64. */
const FLOAT_RECORDS = ["float", "double"].flatMap((c) =>
  [1, 2, 3, 4].map((length) => ({ keyword: "struct", attribute: "", fields: Array.from({ length }, () => ({ c })) })),
);
const MIXED_RECORD = { keyword: "struct", attribute: "", fields: PLATFORM_SCALARS };
const records = [...FLOAT_RECORDS, MIXED_RECORD, ...fc.sample(anyRecord, { seed: SEED, numRuns: 40 })].map(
  (record, index) => ({ ...record, tag: `r${index}`, c: `${record.keyword} r${index}` }),
);

const hasAttribute = ({ attribute, fields }) => Boolean(attribute || fields?.some(hasAttribute));

function signaturesWith(chosenRecords, numRuns: number) {
  const type = fc.oneof(
    { weight: 4, arbitrary: scalar },
    { weight: 1, arbitrary: fc.constantFrom(...PLATFORM_SCALARS) },
    { weight: 1, arbitrary: fc.constantFrom(...records.slice(0, FLOAT_RECORDS.length)) },
    { weight: 3, arbitrary: fc.constantFrom(...chosenRecords) },
  );
  const signature = fc.tuple(type, fc.array(type, { maxLength: 20, size: "max" }));
  return fc.sample(signature, { seed: SEED, numRuns, unbiased: true });
}

const plainRecords = records.filter((record) => !hasAttribute(record));
const anyScalar = fc.oneof(scalar, scalar, fc.constantFrom(...PLATFORM_SCALARS));
const signatures = [
  ...signaturesWith(plainRecords, PLAIN_COUNT),
  ...signaturesWith(records, COUNT - PLAIN_COUNT),
  ...fc.sample(fc.tuple(anyScalar, fc.array(anyScalar, { maxLength: 36, size: "max" })), {
    seed: SEED,
    numRuns: SCALAR_COUNT,
    unbiased: true,
  }),
];

/** A C variable with a value. A scalar is its own only leaf. */
function variable(type, name) {
  const values = type.fields ? leaves(type) : leaves({ fields: [type] }).map((leaf) => ({ ...leaf, c: "" }));
  return {
    type,
    name,
    values,
    sent: values.map(({ value }) => value),
    declare: `${type.c} ${name}`,
    fill: `${type.c} ${name}; ${values.map(({ c, literal }) => `${name}${c} = ${literal};`).join(" ")}`,
    note: values.map(({ c }) => `NOTE(${name}${c});`).join(" "),
  };
}

const cases = signatures.map(([resultType, paramTypes], index) => {
  const result = variable(resultType, "result");
  const params = paramTypes.map((type, at) => variable(type, `p${at}`));
  const list = params.map(({ declare }) => declare).join(", ") || "void";
  const all = (part) => params.map((param) => param[part]).join(" ");
  const [call, back] = [`${resultType.c} call${index}(${list})`, `void back${index}(${resultType.c} (*fn)(${list}))`];
  return {
    index,
    result,
    params,
    prototypes: `${call};\n${back};`,
    definitions: `${call} { ${all("note")} ${result.fill} return result; }
${back} { ${all("fill")} ${result.declare} = fn(${params.map(({ name }) => name).join(", ")}); ${result.note} }`,
  };
});

const binding = await bind({
  header: `#include <stddef.h>\n#include <stdint.h>
${records.map((record) => `${spell(record, record.tag)};`).join("\n")}
const char *take_notes(void);
${cases.map(({ prototypes }) => prototypes).join("\n")}`,
  source: `#include <inttypes.h>
#include <stdio.h>
#include "lib.h"
static char notes[1 << 16];
static int used;
static void note_signed(int64_t value) { used += sprintf(notes + used, "%" PRId64 " ", value); }
static void note_unsigned(uint64_t value) { used += sprintf(notes + used, "%" PRIu64 " ", value); }
static void note_real(double value) { used += sprintf(notes + used, "%.9g ", value); }
static void (*volatile as_signed)(int64_t) = note_signed, (*volatile as_unsigned)(uint64_t) = note_unsigned;
static void (*volatile as_real)(double) = note_real;
#define NOTE(x) _Generic((x), float: as_real(x), double: as_real(x), default: (x) < 0 ? as_signed(x) : as_unsigned(x))
const char *take_notes(void) { notes[used] = 0; used = 0; return notes; }
${cases.map(({ definitions }) => definitions).join("\n")}`,
  options: {
    async: cases.slice(0, ASYNC_COUNT).flatMap(({ index }) => [`call${index}`, `back${index}`]),
    // The compiler is MinGW's, which lays some of these records out differently from Microsoft's.
    target: isWindows ? "x86_64-w64-mingw32" : undefined,
  },
});
const ffi = await binding.ffi();

function toC({ type, values }) {
  if (!type.fields) return values[0].value;
  const view = ffi[type.tag].alloc();
  for (const { path, value } of values) parentOf(view, path)[path.at(-1)] = value;
  return view;
}

const fromC = ({ type, values }, got) => (type.fields ? read(got, values) : [got]);
const notesOf = (variables) => variables.flatMap(({ sent }) => sent.map((value) => `${value} `)).join("");

async function expectCall({ result, params }, call) {
  const got = await call(...params.map(toC));
  expect({ seen: ffi.take_notes(), result: fromC(result, got) }).toEqual({
    seen: notesOf(params),
    result: result.sent,
  });
}

async function expectCallback({ result, params }, back) {
  let args: unknown[];
  await back((...given) => {
    args = params.map((param, at) => fromC(param, given[at]));
    return toC(result);
  });
  expect({ seen: ffi.take_notes(), args }).toEqual({ seen: notesOf([result]), args: params.map(({ sent }) => sent) });
}

/** One test for all the cases, which names each that fails. */
function testCases(name, chosen, check) {
  test(`${chosen.length} ${name}`, async () => {
    const failures = [];
    for (const each of chosen) {
      await check(each).catch(({ message, actual, expected }) => {
        ffi.take_notes();
        failures.push({ prototypes: each.prototypes, message, actual, expected });
      });
    }
    expect(failures).toEqual([]);
  });
}

const onThreads = cases.slice(0, ASYNC_COUNT);
testCases("calls", cases, (each) => expectCall(each, ffi[`call${each.index}`]));
testCases("callbacks", cases.slice(0, PLAIN_COUNT), (each) => expectCallback(each, ffi[`back${each.index}`]));
testCases("callbacks with packed or aligned records, each exact or refused", cases.slice(PLAIN_COUNT), async (each) => {
  const back = ffi[`back${each.index}`];
  if (ffi[`back${each.index}$fn`]) await expectCallback(each, back);
  else expect(() => back(() => {})).toThrow("fn must be a pointer or null");
});
testCases("async calls", onThreads, (each) =>
  expectCall(each, async (...args) => (await ffi[`call${each.index}Async`](...args)).value),
);
testCases("callbacks from another thread", onThreads, (each) => expectCallback(each, ffi[`back${each.index}Async`]));

test("a tenth of the signatures or more outrun the 16 registers of arm64, and most have a record", () => {
  expect(cases.filter(({ params }) => params.length > 16).length).toBeGreaterThan(COUNT / 10);
  expect(cases.filter(({ params }) => params.some(({ type }) => type.fields)).length).toBeGreaterThan(COUNT / 2);
});
