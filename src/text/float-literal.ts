export interface FloatLiteral {
  /** Rounded once, from the exact value: to `float` under `f` or `f32`, else to `double`. */
  value: number;
  /** In lower case: "", "f", "l", or an extension such as "f128", "q" or "if". */
  suffix: string;
}

const DECIMAL = /^(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?([a-z]\w*)?$/;
const HEXADECIMAL = /^0x([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)([a-z]\w*)?$/;
const SUFFIX = /^[ij]?(?:[fldwq]|f(?:16|32|64|128)x?|bf16|d[fdl])?[ij]?$/;
const FLOAT = { precision: 24, leastExponent: -149 };
const DOUBLE = { precision: 53, leastExponent: -1074 };
/** Past this, every literal that the lexer accepts is zero or infinite. */
const EXPONENT_BOUND = 20_000;

/** Undefined for text that is not a floating literal. */
export function decodeFloat(literal: string): FloatLiteral | undefined {
  const text = literal.replaceAll("'", "").toLowerCase();
  const hexadecimal = text.startsWith("0x");
  const [, whole = "", fraction, power, suffix = ""] = (hexadecimal ? HEXADECIMAL : DECIMAL).exec(text) ?? [];
  const digits = whole + (fraction ?? "");
  if (digits === "" || (fraction ?? power) === undefined || !SUFFIX.test(suffix)) return undefined;
  const written = Math.max(-EXPONENT_BOUND, Math.min(EXPONENT_BOUND, Number(power ?? 0)));
  const exponent = written - (fraction?.length ?? 0) * (hexadecimal ? 4 : 1);
  const scale = (hexadecimal ? 2n : 10n) ** BigInt(Math.abs(exponent));
  const mantissa = BigInt(hexadecimal ? `0x${digits}` : digits);
  const format = suffix === "f" || suffix === "f32" ? FLOAT : DOUBLE;
  const value = exponent < 0 ? nearest(mantissa, scale, format) : nearest(mantissa * scale, 1n, format);
  return { value: format === FLOAT ? Math.fround(value) : value, suffix };
}

/** The nearest value of a format to a fraction, with ties to even. */
function nearest(numerator: bigint, denominator: bigint, { precision, leastExponent }: typeof FLOAT): number {
  const estimate = numerator.toString(2).length - denominator.toString(2).length - precision;
  for (let exponent = Math.max(estimate, leastExponent); ; exponent++) {
    const top = exponent < 0 ? numerator << BigInt(-exponent) : numerator;
    const bottom = exponent < 0 ? denominator : denominator << BigInt(exponent);
    const quotient = top / bottom;
    if (quotient >> BigInt(precision) !== 0n) continue;
    const twiceRest = (top % bottom) * 2n;
    const up = twiceRest > bottom || (twiceRest === bottom && quotient % 2n === 1n);
    // In two steps, since `2 ** exponent` is not exact among the subnormal numbers.
    const half = Math.trunc(exponent / 2);
    return Number(quotient + (up ? 1n : 0n)) * 2 ** half * 2 ** (exponent - half);
  }
}
