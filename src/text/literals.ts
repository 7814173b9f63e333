// The values of C literals. Each function gives undefined for text that is not a well-formed literal of its kind.
import { readable, strayByte } from "./decode.js";

export interface IntegerLiteral {
  /** Never wrapped: it may be too large for any type. */
  value: bigint;
  /** A decimal literal without `u` never takes an unsigned type for being large. */
  decimal: boolean;
  unsigned: boolean;
  /** The number of `l`s in the suffix. */
  longs: 0 | 1 | 2;
  /** The width that an MSVC suffix such as `i64` fixes. */
  bits?: 8 | 16 | 32 | 64;
  /** C23's `wb`. */
  bitPrecise?: boolean;
}

const PLAIN_DECIMAL = /^[1-9]\d*$/;
const INTEGER = /^(0x[\da-f]+|0b[01]+|0o?[0-7]+|0|[1-9]\d*)(u?)(ll|l|wb|i8|i16|i32|i64|)(u?)$/i;

export function decodeInteger(text: string): IntegerLiteral | undefined {
  if (PLAIN_DECIMAL.test(text)) return { value: BigInt(text), decimal: true, unsigned: false, longs: 0 };
  const [, digits, before, size = "", after] = INTEGER.exec(text.replaceAll("'", "")) ?? [];
  if (digits === undefined || (before && after) || size === "lL" || size === "Ll") return undefined;
  const suffix = size.toLowerCase();
  const literal: IntegerLiteral = {
    value: BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits),
    decimal: digits[0] !== "0",
    unsigned: Boolean(before || after),
    longs: suffix === "ll" ? 2 : suffix === "l" ? 1 : 0,
  };
  if (suffix[0] === "i") literal.bits = Number(suffix.slice(1)) as 8 | 16 | 32 | 64;
  if (suffix === "wb") literal.bitPrecise = true;
  return literal;
}

export type LiteralPrefix = "" | "u8" | "u" | "U" | "L";

export interface TextLiteral {
  prefix: LiteralPrefix;
  unitSize: 1 | 2 | 4;
  /** Unsigned code units, without a final NUL. */
  units: number[];
}

const SIMPLE_ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, E: 27 };
const PLAIN_STRING = /^"[ -[\]-~]*"$/;
const CHARACTER = /\\([0-7]{1,3})|\\x([\da-fA-F]+)|\\(u[\da-fA-F]{4}|U[\da-fA-F]{8})|\\(.)|./gsu;

/** Adjacent string literals, joined. */
export function decodeString(literals: string[], wcharSize: 2 | 4): TextLiteral | undefined {
  if (literals.every((literal) => PLAIN_STRING.test(literal))) {
    return { prefix: "", unitSize: 1, units: codesOf(literals.map((literal) => literal.slice(1, -1)).join("")) };
  }
  const prefixes = new Set(literals.map((literal) => literal.slice(0, literal.search(/["']/))));
  prefixes.delete("");
  if (prefixes.size > 1) return undefined;
  const prefix = ([...prefixes][0] ?? "") as LiteralPrefix;
  const unitSize = prefix === "L" ? wcharSize : prefix === "U" ? 4 : prefix === "u" ? 2 : 1;
  const units: number[] = [];
  for (const literal of literals) {
    const content = literal.slice(literal.search(/["']/) + 1, -1);
    for (const [whole, octal, hex, universal, simple] of content.matchAll(CHARACTER)) {
      const digits = octal ? `0o${octal}` : hex && `0x${hex.slice(-8)}`;
      if (digits) units.push(Number(digits) % 256 ** unitSize);
      else if (universal) {
        const code = Number(`0x${universal.slice(1)}`);
        if (code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) return undefined;
        encode(String.fromCodePoint(code), unitSize, units);
      } else if (simple === undefined) encode(whole, unitSize, units);
      else if ("xuU".includes(simple)) return undefined;
      else if (simple in SIMPLE_ESCAPES) units.push(SIMPLE_ESCAPES[simple] as number);
      else encode(simple, unitSize, units);
    }
  }
  return { prefix, unitSize, units };
}

function codesOf(ascii: string): number[] {
  const codes: number[] = [];
  for (let index = 0; index < ascii.length; index++) codes.push(ascii.charCodeAt(index));
  return codes;
}

function encode(character: string, unitSize: number, units: number[]): void {
  const code = character.codePointAt(0) as number;
  const byte = strayByte(code);
  if (byte !== undefined) units.push(unitSize === 1 ? byte : readable(character).charCodeAt(0));
  else if (code < 0x80 || unitSize === 4 || (unitSize === 2 && code <= 0xffff)) units.push(code);
  else if (unitSize === 2) units.push(character.charCodeAt(0), character.charCodeAt(1));
  else units.push(...Buffer.from(character));
}

export interface CharacterLiteral {
  /** Its type is `int` with no prefix, else `unsigned char`, `char16_t`, `char32_t` or `wchar_t`. */
  prefix: LiteralPrefix;
  value: bigint;
}

export function decodeCharacter(
  text: string,
  target: { charSigned: boolean; wcharSize: 2 | 4; wcharSigned: boolean },
): CharacterLiteral | undefined {
  const literal = decodeString([text], target.wcharSize);
  if (!literal || literal.units.length === 0) return undefined;
  const { prefix, units, unitSize } = literal;
  if (units.length > 1) {
    if (prefix !== "") return undefined;
    return { prefix, value: BigInt(units.reduce((packed, unit) => (packed << 8) | unit, 0)) };
  }
  const signed = prefix === "" ? target.charSigned : prefix === "L" && target.wcharSigned;
  const value = BigInt(units[0] as number);
  return { prefix, value: signed ? BigInt.asIntN(unitSize * 8, value) : value };
}
