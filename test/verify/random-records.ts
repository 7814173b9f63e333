import fc from "fast-check";

const INTEGERS = {
  _Bool: 1,
  char: 8,
  "unsigned char": 8,
  short: 16,
  int: 32,
  unsigned: 32,
  long: 32,
  "long long": 64,
  "enum small": 32,
};
const OTHERS = [
  "float",
  "double",
  "long double",
  "void *",
  "wchar_t",
  "size_t",
  "__builtin_va_list",
  "wide_int",
  "loose_long",
];
const rarely = (arbitrary) => fc.oneof({ weight: 6, arbitrary: fc.constant("") }, { weight: 1, arbitrary });
const aligned = fc.constantFrom(1, 2, 4, 8, 16, 32).map((bytes) => `__attribute__((aligned(${bytes})))`);
const attribute = rarely(fc.oneof(fc.constant("__attribute__((packed))"), aligned));

/** `@` stands for a fresh name. */
const { record } = fc.letrec((tie) => ({
  plain: fc
    .tuple(fc.constantFrom(...Object.keys(INTEGERS), ...OTHERS), rarely(fc.constantFrom("[3]", "[2][2]")), attribute)
    .map(([type, length, extra]) => `${type} @${type === "wide_int" ? "" : length} ${extra};`),
  bits: fc
    .tuple(fc.constantFrom(...Object.entries(INTEGERS)), fc.nat(64), fc.nat(7), attribute)
    .map(([[type, most], width, form, extra]) =>
      form === 0 ? `${type} : 0;` : `${type} ${form === 1 ? "" : "@"} : ${(width % most) + 1} ${extra};`,
    ),
  nested: fc
    .tuple(tie("record"), fc.constantFrom("", "@"))
    .map(([inner, name]) => `${inner.replace("#", "")} ${name};`),
  member: fc.oneof({ maxDepth: 2 }, tie("plain"), tie("bits"), tie("bits"), tie("plain"), tie("bits"), tie("nested")),
  record: fc
    .tuple(
      fc.constantFrom("struct", "struct", "struct", "union"),
      attribute,
      fc.array(tie("member"), { maxLength: 5 }),
      fc.nat(5),
    )
    .map(
      ([keyword, extra, members, at]) => `${keyword} ${extra} # { ${members.toSpliced(at, 0, "char @;").join(" ")} }`,
    ),
}));
const packing = fc.constantFrom("", "", "", "", "1", "2", "4", "8", "16");

export function randomRecords(seed: number, count: number): string[] {
  let fields = 0;
  return fc
    .sample(fc.tuple(record, packing), { seed, numRuns: count })
    .map(
      ([text, pack], index) =>
        `_Pragma("pack(${pack})") ${text.replace("#", `r${index}`).replace(/@/g, () => `f${fields++}`)};`,
    );
}

export const PRELUDE = `#include <stddef.h>
enum small { NONE, SOME };
typedef int wide_int __attribute__((aligned(16)));
typedef long long loose_long __attribute__((aligned(2)));
`;
