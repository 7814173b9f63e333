import { expect, test } from "vitest";
import { decodeSource } from "../../src/text/decode.js";
import { decodeCharacter, decodeInteger, decodeString } from "../../src/text/literals.js";

test.each([
  ["0", { value: 0n, unsigned: false, longs: 0 }],
  ["017u", { value: 15n, decimal: false, unsigned: true }],
  ["0XFFllU", { value: 255n, unsigned: true, longs: 2 }],
  ["0b1'01", { value: 5n }],
  ["9ui64", { value: 9n, decimal: true, unsigned: true, bits: 64 }],
])("the integer %s", (text, expected) => expect(decodeInteger(text)).toMatchObject(expected));

test.each(["08", "1lL", "1uu", "0x", "1.0", "1e3"])("%s is no integer", (text) =>
  expect(decodeInteger(text)).toBeUndefined(),
);

test.each([
  [['"a\\n\\e\\0\\1234\\x41\\""'], 4, [97, 10, 27, 0, 83, 52, 65, 34]],
  [['"\\x4"', '"1"'], 4, [4, 49]],
  [['"é\\u20ac"'], 4, [0xc3, 0xa9, 0xe2, 0x82, 0xac]],
  [['"é"', 'L"😀"'], 4, [0xe9, 0x1f600]],
  [['L"😀"'], 2, [0xd83d, 0xde00]],
  [['u"a"', 'U"b"'], 4, undefined],
  [['"\\ud800"'], 4, undefined],
])("the string %s", (texts, wcharSize, units) => expect(decodeString(texts, wcharSize)?.units).toEqual(units));

test("bytes that are not UTF-8 survive in a string, also beside some that are", () => {
  const bytes = [0xe9, 0x80, 0x20, 0xc3, 0xa9, 0xff, 0xf0, 0x9f, 0x92, 0x80, 0xed, 0xb2, 0x80, 0xc3];
  expect(decodeString([decodeSource(Uint8Array.of(34, ...bytes, 34))], 4).units).toEqual(bytes);
});

test.each([
  ["'\\377'", true, -1n],
  ["'\\377'", false, 255n],
  ["'ab'", true, 0x6162n],
  ["'\\xff\\0\\0\\0'", false, -0x1000000n],
  ["L'\\xffffffff'", true, -1n],
  ["u8'\\xff'", true, 255n],
  ["''", true, undefined],
])("the character %s", (text, signed, value) => {
  expect(decodeCharacter(text, { charSigned: signed, wcharSize: 4, wcharSigned: signed })?.value).toBe(value);
});
