// The arithmetic types that JavaScript has no typed array for.
import { f64, integer, wrongType } from "./check.js";
import { type Codec, codecOf, type FieldType, readWord, writeWord } from "./fields.js";

export interface Complex {
  re: number;
  im: number;
}

export function int128(signed: boolean): Codec {
  return {
    size: 16,
    read: (storage, offset) => (signed ? BigInt.asIntN : BigInt.asUintN)(128, readWord(storage, offset, 16)),
    write: (storage, offset, value, where) => writeWord(storage, offset, 16, integer(value, where, 128, signed, true)),
  };
}

export function complex(type: FieldType): Codec {
  const part = codecOf(type);
  return {
    size: part.size * 2,
    read: (storage, offset) => ({ re: part.read(storage, offset), im: part.read(storage, offset + part.size) }),
    write(storage, offset, value, where) {
      if (typeof value !== "object" || value === null) wrongType(value, where, "an object with re and im");
      part.write(storage, offset, (value as Complex).re, `${where}.re`);
      part.write(storage, offset + part.size, (value as Complex).im, `${where}.im`);
    },
  };
}

const BIAS = 16383;
const SPECIAL = 0x7fff;

/**
 * Every number is written exactly; reading gives the nearest number, as a cast to `double` does. The x87 format has 80
 * bits and stores the leading 1 of its significand; the IEEE format has 128 and does not.
 */
export function longDouble(bits: 80 | 128): Codec {
  const stored = BigInt(bits - 16);
  const fraction = bits === 80 ? 63 : 112;
  const one = 1n << BigInt(fraction);
  return {
    size: 16,
    read(storage, offset) {
      const word = readWord(storage, offset, bits / 8);
      const exponent = Number(word >> stored) & SPECIAL;
      const sign = word >> BigInt(bits - 1) ? -1 : 1;
      const rest = word & (one - 1n);
      if (exponent === SPECIAL) return rest ? Number.NaN : sign * Number.POSITIVE_INFINITY;
      return sign * nearest(exponent ? one | rest : 0n, fraction, exponent - BIAS);
    },
    write(storage, offset, value, where) {
      const number = f64(value, where);
      const sign = number < 0 || Object.is(number, -0) ? SPECIAL + 1 : 0;
      const [exponent, significand] = split(Math.abs(number), fraction);
      writeWord(storage, offset, 16, (BigInt(sign | exponent) << stored) | BigInt.asUintN(bits - 16, significand));
    },
  };
}

/** The biased exponent, and the significand with its leading 1 at bit `fraction`. */
function split(magnitude: number, fraction: number): [number, bigint] {
  if (magnitude === 0) return [0, 0n];
  if (!Number.isFinite(magnitude)) return [SPECIAL, (Number.isNaN(magnitude) ? 3n : 2n) << BigInt(fraction - 1)];
  const word = new BigUint64Array(Float64Array.of(magnitude).buffer)[0] as bigint;
  const exponent = Number(word >> 52n);
  const significand = BigInt.asUintN(52, word) | (exponent ? 1n << 52n : 0n);
  const top = significand.toString(2).length - 1;
  return [(exponent || 1) - 1075 + top + BIAS, significand << BigInt(fraction - top)];
}

/** Rounds once, to even, also where the result is subnormal. */
function nearest(significand: bigint, fraction: number, exponent: number): number {
  if (exponent < -1076) return 0;
  const unit = Math.max(exponent - 52, -1074);
  const dropped = BigInt(fraction - (exponent - unit));
  const half = 1n << (dropped - 1n);
  const rounded = (significand + half - 1n + ((significand >> dropped) & 1n)) >> dropped;
  return Number(rounded) * 2 ** unit;
}
