// Floating values of any precision. A double cannot hold a `long double`, and rounding twice can change the last bit.

/** A non-zero fraction with a positive denominator. */
export interface Ratio {
  top: bigint;
  bottom: bigint;
}
export type Real = number | Ratio;

export interface FloatFormat {
  /** Bits in the significand. */
  precision: number;
  maxExponent: number;
}

export const SINGLE: FloatFormat = { precision: 24, maxExponent: 127 };
export const DOUBLE_FORMAT: FloatFormat = { precision: 53, maxExponent: 1023 };

const bitLength = (value: bigint) => value.toString(2).length;

export function ratio(top: bigint, bottom = 1n): Real {
  if (top === 0n) return 0;
  return bottom < 0n ? { top: -top, bottom: -bottom } : { top, bottom };
}

/** `value` times two to the power of `exponent`. */
export function scaled(value: bigint, exponent: number): Real {
  return exponent < 0 ? ratio(value, 1n << BigInt(-exponent)) : ratio(value << BigInt(exponent));
}

/** Undefined for zero, infinity and NaN. */
function exactly(real: Real): Ratio | undefined {
  if (typeof real !== "number") return real;
  if (real === 0 || !Number.isFinite(real)) return undefined;
  let whole = real;
  let shift = 0n;
  for (; !Number.isInteger(whole); shift++) whole *= 2;
  return { top: BigInt(whole), bottom: 1n << shift };
}

/** To nearest, ties to even. The result is a number for any format that a double can hold. */
export function round(real: Real, { precision, maxExponent }: FloatFormat): Real {
  if (typeof real === "number" && precision >= 53) return real;
  const exact = exactly(real);
  if (!exact) return real;
  const sign = exact.top < 0n ? -1n : 1n;
  const magnitude = scale(exact.top * sign, exact.bottom);
  let exponent = bitLength(exact.top * sign) - bitLength(exact.bottom);
  if (magnitude(exponent).quotient === 0n) exponent--;
  const unit = Math.max(exponent, 1 - maxExponent) - precision + 1;
  const { quotient, excess } = magnitude(unit);
  const significand = excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
  if (significand === 0n) return Number(sign) * 0;
  if (bitLength(significand) + unit > maxExponent + 1) return Number(sign) * Infinity;
  return precision > 53 ? scaled(sign * significand, unit) : Number(sign * significand) * 2 ** unit;
}

/** Divides a fraction by a power of two; `excess` has the sign of the remainder less one half. */
function scale(top: bigint, bottom: bigint) {
  return (exponent: number) => {
    const [dividend, divisor] = exponent < 0 ? [top << BigInt(-exponent), bottom] : [top, bottom << BigInt(exponent)];
    return { quotient: dividend / divisor, excess: 2n * (dividend % divisor) - divisor };
  };
}

export function toNumber(real: Real): number {
  return round(real, DOUBLE_FORMAT) as number;
}

export function negate(real: Real): Real {
  return typeof real === "number" ? -real : { top: -real.top, bottom: real.bottom };
}

const MAX_POWER = 1100;

/** Unrounded. Undefined unless the exponent is a small integer and the base is finite and not zero. */
export function power(base: Real, exponent: number): Real | undefined {
  const exact = exactly(base);
  if (!exact || !Number.isInteger(exponent) || Math.abs(exponent) > MAX_POWER) return undefined;
  const [top, bottom] = exponent < 0 ? [exact.bottom, exact.top] : [exact.top, exact.bottom];
  return ratio(top ** BigInt(Math.abs(exponent)), bottom ** BigInt(Math.abs(exponent)));
}

/** Cut toward zero. */
export function truncate(real: Real): bigint | undefined {
  if (typeof real !== "number") return real.top / real.bottom;
  return Number.isFinite(real) ? BigInt(Math.trunc(real)) : undefined;
}

/** Beside zero, infinity or NaN only the sign of a fraction matters. */
const standIn = (real: Real) => (typeof real === "number" ? real : real.top < 0n ? -1 : 1);

/** Negative, zero or positive; NaN where the two are unordered. */
export function compare(left: Real, right: Real): number {
  const [a, b] = [exactly(left), exactly(right)];
  if (a && b) return Math.sign(Number(a.top * b.bottom - b.top * a.bottom));
  return standIn(left) === standIn(right) ? 0 : standIn(left) - standIn(right);
}

export function calculate(operator: "+" | "-" | "*" | "/", left: Real, right: Real, format: FloatFormat): Real {
  if (operator === "-") return calculate("+", left, negate(right), format);
  const [a, b] = [exactly(left), exactly(right)];
  if (a && b) {
    if (operator === "+") return round(ratio(a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom), format);
    const [top, bottom] = operator === "*" ? [b.top, b.bottom] : [b.bottom, b.top];
    return round(ratio(a.top * top, a.bottom * bottom), format);
  }
  if (operator === "*") return standIn(left) * standIn(right);
  if (operator === "/") return standIn(left) / standIn(right);
  if (a && right === 0) return left;
  return b && left === 0 ? right : standIn(left) + standIn(right);
}
