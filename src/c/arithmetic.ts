// C's rules for the types of arithmetic.
import { type BasicTypes, INT128, UINT128 } from "./basic-types.js";
import type { CType, IntegerName } from "./model.js";
import { DOUBLE_FORMAT, type FloatFormat, SINGLE } from "./real.js";
import { Refusal } from "./refusal.js";
import { spellType } from "./spell.js";
import type { Target } from "./target.js";
import { integerOf, resolve } from "./types.js";

export interface Width {
  bits: number;
  signed: boolean;
}

/** Of an integer, enum or `bool` type. */
export function widthOf(type: CType): Width | undefined {
  const integer = integerOf(type);
  if (integer) return { bits: integer.size * 8, signed: integer.signed };
  const resolved = resolve(type);
  if (resolved.kind === "bool") return { bits: 1, signed: false };
  if (resolved.kind !== "exotic" || (resolved.name !== INT128.name && resolved.name !== UINT128.name)) return undefined;
  return { bits: 128, signed: resolved.name === INT128.name };
}

export function wrap(value: bigint, { bits, signed }: Width): bigint {
  return signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
}

export function fits(value: bigint, type: CType): boolean {
  const width = widthOf(type);
  return width !== undefined && wrap(value, width) === value;
}

export function formatOf(type: CType, target: Target): FloatFormat | undefined {
  const resolved = resolve(type);
  if (resolved.kind === "float") return resolved.size === 4 ? SINGLE : DOUBLE_FORMAT;
  if (resolved.kind !== "exotic") return undefined;
  if (resolved.name === "_Float128") return { precision: 113, maxExponent: 16383 };
  if (resolved.name !== "long double") return undefined;
  return resolved.size === 8 ? DOUBLE_FORMAT : { precision: target.arch === "x64" ? 64 : 113, maxExponent: 16383 };
}

export function promoted(type: CType, types: BasicTypes): CType {
  const width = widthOf(type);
  if (width) return width.bits < 32 ? types.int : (integerOf(type) ?? resolve(type));
  if (formatOf(type, types.target)) return resolve(type);
  throw new Refusal(`it does arithmetic on a value of type ${spellType(type)}`);
}

const RANKS = ["int", "long", "long long", "__int128"];
const nameOf = (type: CType) => ("name" in type ? type.name : "");
const rankOf = (type: CType) => RANKS.indexOf(nameOf(type).replace("unsigned ", ""));

/** The result of the usual arithmetic conversions. */
export function commonType(leftType: CType, rightType: CType, types: BasicTypes): CType {
  const [left, right] = [promoted(leftType, types), promoted(rightType, types)];
  const [a, b] = [widthOf(left), widthOf(right)];
  if (!a || !b) {
    const precision = (type: CType) => formatOf(type, types.target)?.precision ?? 0;
    return precision(left) >= precision(right) ? left : right;
  }
  const [higher, high, low] = rankOf(left) >= rankOf(right) ? [left, a, b] : [right, b, a];
  if (!high.signed || low.signed || high.bits > low.bits) return higher;
  return high.bits === 128 ? UINT128 : types.integers[`unsigned ${nameOf(higher)}` as IntegerName];
}
