import { decodeInteger } from "../text/literals.js";
import { fits, formatOf, wrap } from "./arithmetic.js";
import { type BasicTypes, DOUBLE, FLOAT, INT128 } from "./basic-types.js";
import type { CType, IntegerType } from "./model.js";
import type { Operand } from "./operand.js";
import { type Real, ratio, round, scaled } from "./real.js";
import { Refusal, SyntaxRefusal } from "./refusal.js";
import { followsGcc } from "./target.js";

const DECIMAL_FLOAT = /^(?=\d*\.|\d+e)(\d*)\.?(\d*)(?:e([+-]?\d+))?([a-z]\w*)?$/;
const HEX_FLOAT = /^0x([\da-f]*)\.?([\da-f]*)p([+-]?\d+)([a-z]\w*)?$/;
const SMALL_INT = /^(0|[1-9]\d{0,8}|0x[\da-f]{1,7})$/i;
const MAX_DIGITS = 20_000;

/** The value and type of an integer or floating constant. */
export function numberLiteral(spelling: string, types: BasicTypes): Operand {
  if (SMALL_INT.test(spelling)) return { type: types.int, integer: BigInt(spelling) };
  if (spelling.length > MAX_DIGITS) throw new Refusal(`a number is longer than the limit of ${MAX_DIGITS} digits`);
  const text = spelling.toLowerCase().replaceAll("'", "");
  const operand = integerLiteral(text, types) ?? floatLiteral(text, types);
  if (!operand) throw new SyntaxRefusal(`${spelling} is not an integer or a real floating constant`);
  return operand;
}

function integerLiteral(text: string, types: BasicTypes): Operand | undefined {
  const literal = decodeInteger(text);
  if (!literal) return undefined;
  const { value: integer, unsigned, bits } = literal;
  if (literal.bitPrecise) throw new Refusal("its type is a _BitInt, which is not supported");
  if (bits) {
    const type = types.sized((bits / 8) as IntegerType["size"], !unsigned);
    return { type, integer: wrap(integer, { bits, signed: !unsigned }) };
  }
  for (const name of (["int", "long", "long long"] as const).slice(literal.longs)) {
    if (!unsigned && fits(integer, types.integers[name])) return { type: types.integers[name], integer };
    const type = types.integers[`unsigned ${name}`];
    if ((unsigned || !literal.decimal) && fits(integer, type)) return { type, integer };
  }
  if (!fits(integer, types.size)) throw new Refusal("a number is too large for any integer type");
  return { type: followsGcc(types.target) ? INT128 : types.integers["unsigned long long"], integer };
}

function floatLiteral(text: string, types: BasicTypes): Operand | undefined {
  const hex = HEX_FLOAT.exec(text);
  const [, whole, fraction = "", power = "0", suffix = ""] = hex ?? DECIMAL_FLOAT.exec(text) ?? [];
  const type = floatType(suffix, types);
  const format = type && formatOf(type, types.target);
  if (!format || !(whole || fraction)) return undefined;
  // Past this every format has overflowed or underflowed, whatever the digits.
  const bound = hex ? 17_000 + 4 * text.length : 5_000 + text.length;
  const exponent = Math.max(-bound, Math.min(bound, Number(power)));
  const digits = BigInt(`${hex ? "0x" : ""}${whole}${fraction}`);
  const exact = hex ? scaled(digits, exponent - 4 * fraction.length) : decimal(digits, exponent - fraction.length);
  return { type, real: round(exact, format) };
}

function decimal(digits: bigint, exponent: number): Real {
  return exponent < 0 ? ratio(digits, 10n ** BigInt(-exponent)) : ratio(digits * 10n ** BigInt(exponent));
}

/** The type that a suffix such as `f`, `l` or `f128` gives. */
export function floatType(suffix: string, types: BasicTypes): CType | undefined {
  if (suffix === "" || suffix === "d") return DOUBLE;
  if (suffix === "f") return FLOAT;
  if (suffix === "l" || suffix === "w") return types.longDouble;
  return types.builtIn(suffix === "q" ? "_Float128" : suffix.replace(/^f/, "_Float"));
}
