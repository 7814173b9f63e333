// Arithmetic, as far as it tells pointers from numbers.
import { type Atom, isInteger, NUMBER } from "../values/origin.js";
import { ANY_NUMBER, constant, constantOf, join, mapAtoms, shift, type Value } from "../values/value.js";

export function truncate(number: number, size: number, signed: boolean): number {
  if (size >= 8) return number;
  const unused = 32 - size * 8;
  return signed ? (number << unused) >> unused : (number << unused) >>> unused;
}

/** The low bytes of a value. An argument stays itself, since it may be a flag or a length. */
export function narrow(value: Value, size: number, signed: boolean): Value {
  if (size >= 8) return value;
  return mapAtoms(value, (atom) => {
    if (atom.kind === "number") return atom.exact ? NUMBER.at(truncate(atom.offset, size, signed)) : atom;
    if (atom.kind === "absent") return NUMBER.start;
    const stays =
      atom.kind === "counter" || atom.kind === "unset" || (atom.kind === "argument" && atom.exact && atom.offset === 0);
    return stays ? atom : NUMBER.within;
  });
}

function isSurelyPointer({ kind }: Atom): boolean {
  return kind === "stack" || kind === "image";
}

/** `a + b * scale`. Of two values that may each be the pointer, both are kept. */
export function add(a: Value, b: Value, scale: number): Value {
  const known = constantOf(b);
  // An index that is 0 now may be a loop's.
  if (known !== undefined && (a[0]?.kind === "counter" || (scale === 1 && known !== 0)))
    return shift(a, truncate(known, 4, true) * scale);
  if (scale !== 1 || b.every(isInteger)) return shift(a, undefined);
  const first = constantOf(a);
  if (first !== undefined && first !== 0) return shift(b, truncate(first, 4, true));
  if (a.every(isInteger) || b.every(isSurelyPointer)) return shift(b, undefined);
  if (a.every(isSurelyPointer)) return shift(a, undefined);
  return join(shift(a, undefined), shift(b, undefined));
}

export function subtract(a: Value, b: Value): Value {
  const known = constantOf(b);
  if (known !== undefined) return constantOf(a) === 0 ? constant(0 - known) : shift(a, -known);
  const isDistance = a.some((atom) => !isInteger(atom) && b.some(({ origin }) => origin === atom.origin));
  return isDistance ? ANY_NUMBER : shift(a, undefined);
}

/** Clearing a few low bits aligns a pointer, or takes a tag off it. */
export function mask(value: Value, bits: number, size: number): Value {
  const known = constantOf(value);
  if (known !== undefined && size <= 4) return constant((known & bits) >>> 0);
  if (known !== undefined && bits >= 0 && bits < 2 ** 31) return constant(known & bits);
  if (size < 8 || bits >= 0 || bits < -4096) return ANY_NUMBER;
  return mapAtoms(value, (atom) => (atom.kind === "number" || atom.kind === "counter" ? NUMBER.within : atom));
}
