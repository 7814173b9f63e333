// The linkers that the tests have write no chains, so these are laid out here.
import { expect, test } from "vitest";
import { applyChains } from "../../src/binary/mach-o-fixups.js";

const [BASE, SEGMENT, PAGE] = [0x1_0000_0000, 0x4000, 0x1000];

function pointersOf(format: number, words: bigint[]) {
  const table = Buffer.alloc(128);
  for (const [index, field] of [0, 32, 72, 80, 2, 1].entries()) table.writeUInt32LE(field, index * 4);
  for (const [index, field] of [1, 8, 26, PAGE | (format << 16), SEGMENT].entries())
    table.writeUInt32LE(field, 32 + index * 4);
  for (const [index, field] of [2, 0xffff, 8].entries()) table.writeUInt16LE(field, 60 + index * 2);
  table.writeUInt32LE(1, 72);
  table.writeUInt32LE(0xfe | (5 << 9), 76);
  table.write("_one\0_two\0", 80);
  const bytes = Buffer.alloc(2 * PAGE);
  for (const [index, word] of words.entries()) bytes.writeBigUInt64LE(word, PAGE + 8 + index * 8);
  const found: unknown[] = [];
  applyChains(table, {
    segments: [{ address: SEGMENT, size: bytes.length, bytes }],
    base: BASE,
    set: (address, target) => found.push([address - SEGMENT - PAGE, target]),
    resolve: (name, library, addend) => ({ symbol: `${name} ${library} ${addend}` }),
  });
  return found;
}

const next = (steps: bigint) => steps << 51n;
const EXPECTED = [
  [8, 0x1234],
  [24, { symbol: "_two -2 3" }],
  [32, { symbol: "_one 1 0" }],
];

test("plain chains hold addresses or offsets, and imports", () => {
  const binds = [0n, (1n << 63n) | next(2n) | (3n << 24n) | 1n, 1n << 63n];
  expect(pointersOf(2, [next(4n) | BigInt(BASE + 0x1234), ...binds])).toEqual(EXPECTED);
  expect(pointersOf(6, [next(4n) | 0x1234n, ...binds])).toEqual(EXPECTED);
});

test("chains of signed pointers give the same", () => {
  const signed = (1n << 63n) | (0xbeefn << 32n);
  const words = [signed | next(2n) | 0x1234n, 0n, (1n << 62n) | next(1n) | (3n << 32n) | 1n, signed | (1n << 62n)];
  expect(pointersOf(12, words)).toEqual(EXPECTED);
});

test("a chain that leaves the segment is an error", () => {
  expect(() => pointersOf(6, [next(0xfffn)])).toThrow(RangeError);
});
