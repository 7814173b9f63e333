// The functions that compilers compute while compiling, as far as the result can be had exactly.
import { formatOf, wrap } from "./arithmetic.js";
import type { BasicTypes } from "./basic-types.js";
import type { CType, IntegerName, IntegerType } from "./model.js";
import { floatType } from "./number-literal.js";
import { convert, type Operand } from "./operand.js";
import { compare, negate, power, type Real, round } from "./real.js";

/** `name` is without `__builtin_`. Undefined where the function is another, or an argument is no constant. */
export function foldCall(name: string, args: Operand[], types: BasicTypes): Operand | undefined {
  const [first] = args;
  return onReals(name, args, types) ?? (first && (onString(name, first, types) ?? onInteger(name, first, types)));
}

const ON_DOUBLES = new Map([Math.sqrt, Math.floor, Math.ceil, Math.trunc].map((compute) => [compute.name, compute]));
const REAL_FUNCTION = /^(inf|huge_val|nans?|fabs|pow|sqrt|floor|ceil|trunc)(f\d*x?|l|q)?$/;

function onReals(spelled: string, args: Operand[], types: BasicTypes): Operand | undefined {
  const [, name, suffix = ""] = REAL_FUNCTION.exec(spelled) ?? [];
  const type = name && floatType(suffix, types);
  const format = type && formatOf(type, types.target);
  if (!name || !type || !format) return undefined;
  if (name === "inf" || name === "huge_val") return { type, real: Infinity };
  if (name.startsWith("nan")) return { type, real: Number.NaN };
  const [x, y] = args.map((arg) => convert(arg, type, types).real);
  if (x === undefined) return undefined;
  let real: Real | undefined;
  if (name === "fabs") real = typeof x === "number" ? Math.abs(x) : compare(x, 0) < 0 ? negate(x) : x;
  else if (name === "pow") real = typeof y === "number" ? power(x, y) : undefined;
  else if (typeof x === "number") real = ON_DOUBLES.get(name)?.(x);
  return real === undefined || Number.isNaN(real) ? undefined : { type, real: round(real, format) };
}

function onString(name: string, { string }: Operand, types: BasicTypes): Operand | undefined {
  if (name !== "strlen" || string?.unitSize !== 1) return undefined;
  return { type: types.size, integer: BigInt([...string.units, 0].indexOf(0)) };
}

/** Each takes binary digits, and gives -1 where the result is undefined. */
const BIT_COUNTS: Record<string, (digits: string) => number> = {
  clz: (digits) => digits.indexOf("1"),
  ctz: (digits) => (digits.includes("1") ? digits.length - 1 - digits.lastIndexOf("1") : -1),
  ffs: (digits) => (digits.includes("1") ? digits.length - digits.lastIndexOf("1") : 0),
  popcount: (digits) => digits.replaceAll("0", "").length,
  parity: (digits) => digits.replaceAll("0", "").length % 2,
};

function onInteger(name: string, argument: Operand, types: BasicTypes): Operand | undefined {
  if (argument.integer === undefined) return undefined;
  const as = (type: CType) => convert(argument, type, types).integer as bigint;
  const digits = (type: IntegerType, base: 2 | 16) =>
    as(type)
      .toString(base)
      .padStart((type.size * 8) / Math.log2(base), "0");
  const sized = (sign: string, longs: string) =>
    types.integers[`${sign}${["int", "long", "long long"][longs.length]}` as IntegerName];

  const bits = /^bswap(16|32|64)$/.exec(name)?.[1];
  if (bits) {
    const type = types.sized((Number(bits) / 8) as IntegerType["size"], false);
    return { type, integer: BigInt(`0x${Buffer.from(digits(type, 16), "hex").reverse().toString("hex")}`) };
  }
  if (/^l{0,2}abs$/.test(name)) {
    const type = sized("", name.slice(0, -"abs".length));
    return { type, integer: wrap(as(type) < 0n ? -as(type) : as(type), { bits: type.size * 8, signed: true }) };
  }
  const [, count = "", longs = ""] = /^(clz|ctz|ffs|popcount|parity)(l{0,2})$/.exec(name) ?? [];
  const result = BIT_COUNTS[count]?.(digits(sized("unsigned ", longs), 2)) ?? -1;
  return result < 0 ? undefined : { type: types.int, integer: BigInt(result) };
}
