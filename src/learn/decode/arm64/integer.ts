// Lowers arm64's arithmetic on general registers.
import { memoize } from "../../../memoize.js";
import { NONE, type Register } from "../../code.js";
import type { Lowering } from "../lowering.js";
import {
  bits,
  destination,
  extended,
  FIRST,
  isSet,
  outcomeOf,
  SECOND,
  signedBits,
  sizeIn,
  source,
  testOf,
} from "./fields.js";

const [AND, OR, AND_AND_TEST] = [0, 1, 3];

export function lowerImmediate(word: number, address: number, out: Lowering): void {
  const group = bits(word, 23, 3);
  if (group < 2) relativeAddress(word, address, out);
  else if (group === 2) addImmediate(word, out);
  else if (group === 4) logicalImmediate(word, out);
  else if (group === 5) moveWide(word, out);
  else if (group === 6) bitfield(word, out);
  else out.number(destination(word & 31));
}

/** `flags` are the processor's, where they are known. */
export function lowerRegister(word: number, out: Lowering, flags: number | undefined): void {
  const group = bits(word, 21, 4);
  if (!isSet(word, 28)) (isSet(word, 24) ? addRegister : logicalRegister)(word, out);
  else if (group === 4) select(word, out, flags);
  // Pointer authentication leaves an address what it is.
  else if (word >>> 16 !== 0xdac1) {
    const isFlagsOnly = group === 2 || (group === 0 && bits(word, 10, 6) !== 0);
    if (!isFlagsOnly) out.number(destination(word & 31));
    if (isSet(word, 29)) out.forgetFlags();
  }
}

/** The comparison that `ccmp` or `ccmn` makes if its condition holds. */
export function compareConditionally(word: number, out: Lowering): void {
  const [first, second, size] = [source(out, bits(word, 5, 5)), bits(word, 16, 5), sizeIn(word)];
  if (isSet(word, 11)) out.compare(first, NONE, isSet(word, 30) ? second : 0 - second, size);
  else if (isSet(word, 30)) out.compare(first, source(out, second), 0, size);
  else out.forgetFlags();
}

function relativeAddress(word: number, address: number, out: Lowering): void {
  const [to, distance] = [destination(word & 31), signedBits(word, 5, 19) * 4 + bits(word, 29, 2)];
  if (isSet(word, 31)) out.page(to, address - (address % 4096) + distance * 4096);
  else out.address(to, address + distance);
}

function addImmediate(word: number, out: Lowering): void {
  const [to, from, size] = [word & 31, bits(word, 5, 5), sizeIn(word)];
  const amount = bits(word, 10, 12) << (isSet(word, 22) ? 12 : 0);
  const step = isSet(word, 30) ? 0 - amount : amount;
  if (isSet(word, 29)) out.compare(from, NONE, 0 - step, size);
  if (isSet(word, 29) && to === 31) return;
  const page = out.hints.page(from);
  if (page !== undefined) out.taken.push(page + step);
  // An addition of nothing is kept, since it makes an address of a page.
  if (page !== undefined) out.emit("add", to, from, NONE, 1, step, size);
  else out.offset(to, from, step, size);
  // The sign of the result is read more often than the carry, unless something was taken away.
  if (isSet(word, 29) && !isSet(word, 30)) out.compareResult(to, size);
}

/** The pattern that N, immr and imms stand for, as a signed number of 8 bytes. */
const patternOf = memoize((fields: number): bigint => {
  const [rotation, ones] = [bits(fields, 6, 6), bits(fields, 0, 6)];
  const width = 1 << Math.max(31 - Math.clz32((fields & 0x1000 ? 64 : 0) | (~ones & 63)), 1);
  const run = (1n << BigInt((ones & (width - 1)) + 1)) - 1n;
  const turn = BigInt(rotation & (width - 1));
  let pattern = BigInt.asUintN(width, (run >> turn) | (run << (BigInt(width) - turn)));
  for (let filled = width; filled < 64; filled *= 2) pattern |= pattern << BigInt(filled);
  return BigInt.asIntN(64, pattern);
});

function logicalImmediate(word: number, out: Lowering): void {
  const [operation, from, size] = [bits(word, 29, 2), bits(word, 5, 5), sizeIn(word)];
  const to = operation === AND_AND_TEST ? destination(word & 31) : word & 31;
  const value = Number(BigInt.asIntN(size * 8, patternOf(bits(word, 10, 13))));
  if (operation === AND || operation === AND_AND_TEST) out.mask(to, source(out, from), value, size);
  else if (from === 31) out.constant(to, size === 4 ? value >>> 0 : value);
  else if (operation === OR) out.setBits(to, from, value, size);
  else out.mix(to, from, from, size);
  if (operation === AND_AND_TEST) out.compare(to, NONE, 0, size);
}

function moveWide(word: number, out: Lowering): void {
  const [to, size, part] = [destination(word & 31), sizeIn(word), bits(word, 5, 16)];
  const weight = 2 ** (bits(word, 21, 2) * 16);
  if (!isSet(word, 30)) out.constant(to, size === 4 ? ~(part * weight) >>> 0 : -1 - part * weight);
  else if (!isSet(word, 29)) out.constant(to, part * weight);
  else {
    // `movk` replaces bits that the move before it left all clear or all set.
    const old = out.hints.constant(to);
    if (old === undefined) out.mix(to, to, to, size);
    else out.offset(to, to, (part - (Math.floor(old / weight) & 0xffff)) * weight, size);
  }
}

function bitfield(word: number, out: Lowering): void {
  const [to, from, size] = [destination(word & 31), source(out, bits(word, 5, 5)), sizeIn(word)];
  const [operation, rotation, top] = [bits(word, 29, 2), bits(word, 16, 6), bits(word, 10, 6)];
  const isSigned = operation === 0;
  if (operation === 1) out.mix(to, to, from, size);
  else if (rotation === 0 && (top === 7 || top === 15 || top === 31)) out.copy(to, from, (top + 1) / 8, isSigned);
  else if (rotation === 0 && !isSigned) out.mask(to, from, 2 ** (top + 1) - 1, size);
  else if (top < rotation) out.product(to, from, 2 ** (size * 8 - rotation));
  else out.number(to);
}

function logicalRegister(word: number, out: Lowering): void {
  const [to, first, second, size] = [destination(word & 31), bits(word, 5, 5), bits(word, 16, 5), sizeIn(word)];
  const [operation, isShifted, isInverted] = [bits(word, 29, 2), bits(word, 10, 6) !== 0, isSet(word, 21)];
  if (operation === OR && first === 31) {
    if (isShifted) out.number(to);
    else if (second === 31) out.constant(to, !isInverted ? 0 : size === 4 ? 2 ** 32 - 1 : -1);
    else if (isInverted) complement(out, to, second, -1, size);
    else out.copy(to, second, size);
  } else if (isShifted) out.mix(to, source(out, first), source(out, first), size);
  else if (first === second && !isInverted && operation !== 2) out.copy(to, source(out, first), size);
  else out.mix(to, source(out, first), source(out, second), size);
  if (operation === AND_AND_TEST) out.compare(to, NONE, 0, size);
}

/** `to = minuend - from`, which inverts for -1 and negates for 0. */
function complement(out: Lowering, to: Register, from: Register, minuend: number, size: number): void {
  out.constant(FIRST, minuend);
  out.emit("subtract", to, FIRST, from, 1, 0, size);
}

function addRegister(word: number, out: Lowering): void {
  const [size, isSubtraction, setsFlags, isExtended] = [
    sizeIn(word),
    isSet(word, 30),
    isSet(word, 29),
    isSet(word, 21),
  ];
  const to = isExtended && !setsFlags ? word & 31 : destination(word & 31);
  const first = isExtended ? bits(word, 5, 5) : source(out, bits(word, 5, 5));
  const shift = bits(word, 10, isExtended ? 3 : 6);
  let second = extended(out, bits(word, 16, 5), isExtended ? bits(word, 13, 3) : 3, SECOND);
  let scale = 2 ** shift;
  if (shift > 16 || (!isExtended && shift > 0 && bits(word, 22, 2) !== 0)) {
    out.number(SECOND);
    [second, scale] = [SECOND, 1];
  }
  if (setsFlags && isSubtraction) {
    if (scale === 1) out.compare(first, second, 0, size);
    else out.forgetFlags();
    if ((word & 31) === 31) return;
  }
  if (isSubtraction && scale === 1) out.emit("subtract", to, first, second, 1, 0, size);
  else out.emit("add", to, first, second, isSubtraction ? -scale : scale, 0, size);
  if (setsFlags && !isSubtraction) out.compareResult(to, size);
}

function select(word: number, out: Lowering, flags: number | undefined): void {
  const [to, second, size] = [destination(word & 31), bits(word, 16, 5), sizeIn(word)];
  const [isInverted, isIncremented] = [isSet(word, 30), isSet(word, 10)];
  const chosen = source(out, bits(word, 5, 5));
  let other = SECOND;
  if (second === 31) out.constant(other, isInverted === isIncremented ? 0 : isIncremented ? 1 : -1);
  else if (isInverted) complement(out, other, second, isIncremented ? 0 : -1, size);
  else if (isIncremented) out.offset(other, second, 1, size);
  else other = second;
  const outcome = outcomeOf(bits(word, 12, 4), flags);
  if (outcome === undefined) out.select(to, testOf(bits(word, 12, 4)), chosen, other, size);
  else out.copy(to, outcome ? chosen : other, size);
}
