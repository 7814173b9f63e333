// The fields of an arm64 instruction, and the registers that they name.
import type { Register } from "../../code.js";
import { type Lowering, TEMPORARY, type Test, VECTORS } from "../lowering.js";

export const SP: Register = 31;
export const [FIRST, SECOND, THIRD, FOURTH] = [TEMPORARY, TEMPORARY + 1, TEMPORARY + 2, TEMPORARY + 3];
const [ZERO, DISCARDED] = [TEMPORARY + 9, TEMPORARY + 10];

/** By the four bits of a condition. The last two always hold. */
const TESTS: Test[] = [
  "equal",
  "unequal",
  "aboveOrEqual",
  "below",
  "negative",
  "notNegative",
  "other",
  "other",
  "above",
  "belowOrEqual",
  "greaterOrEqual",
  "less",
  "greater",
  "lessOrEqual",
];

export const bits = (word: number, low: number, count: number): number => (word >>> low) & ((1 << count) - 1);
export const signedBits = (word: number, low: number, count: number): number =>
  (word << (32 - low - count)) >> (32 - count);
export const isSet = (word: number, bit: number): boolean => ((word >>> bit) & 1) === 1;

/** Of the general registers that an instruction works on. */
export const sizeIn = (word: number): number => (word >>> 31 ? 8 : 4);

/** The first of a vector register's two cells. */
export const vector = (number: number): Register => VECTORS + (number & 31) * 2;

/** Where number 31 reads as zero. */
export function source(out: Lowering, number: number): Register {
  if (number !== 31) return number;
  out.constant(ZERO, 0);
  return ZERO;
}

/** Where number 31 keeps nothing. */
export const destination = (number: number): Register => (number === 31 ? DISCARDED : number);

export const testOf = (condition: number): Test => TESTS[condition] ?? "other";

/** Whether a condition holds, where that is known. `flags` are N, Z, C and V from the high bit down. */
export function outcomeOf(condition: number, flags: number | undefined): boolean | undefined {
  if (condition >= 14) return true;
  if (flags === undefined) return undefined;
  const [n, z, c, v] = [isSet(flags, 3), isSet(flags, 2), isSet(flags, 1), isSet(flags, 0)];
  return [z, c, n, v, c && !z, n === v, n === v && !z][condition >> 1] !== isSet(condition, 0);
}

/** A register's low bytes, as the three bits of an extension select them. */
export function extended(out: Lowering, number: number, extension: number, spare: Register): Register {
  const from = source(out, number);
  if ((extension & 3) === 3) return from;
  out.copy(spare, from, 1 << (extension & 3), extension > 3);
  return spare;
}
