// Lowers arm64's branches, traps and system instructions.
import { THREAD_STORAGE } from "../../../binary/image.js";
import { NONE } from "../../code.js";
import type { Lowering } from "../lowering.js";
import { bits, destination, FIRST, isSet, outcomeOf, signedBits, sizeIn, source, testOf } from "./fields.js";

const [READ_THREAD_POINTER, READ_CONSTANT_THREAD_POINTER] = [0xd53bd040, 0xd53bd060];
const WRITE_FLAGS = 0xd51b4200;

/** `flags` are the processor's, where they are known. */
export function lowerControl(word: number, address: number, out: Lowering, flags: number | undefined): void {
  const group = bits(word, 25, 6);
  const near = address + signedBits(word, 5, 19) * 4;
  if ((group & 0b111110) === 0b001010) {
    if (isSet(word, 31)) out.call(farTarget(word, address), NONE);
    else out.leave("jump", farTarget(word, address));
  } else if (group === 0b011010) {
    out.compare(source(out, word & 31), NONE, 0, sizeIn(word));
    out.leave("probe", near, isSet(word, 24) ? "unequal" : "equal");
  } else if (group === 0b011011) testBit(word, address + signedBits(word, 5, 14) * 4, out);
  else if (word >>> 24 === 0x54) {
    const outcome = outcomeOf(word & 15, flags);
    if (outcome === undefined) out.leave("branch", near, testOf(word & 15));
    else if (outcome) out.next = near;
  } else if (word >>> 24 === 0xd4) {
    if (bits(word, 21, 3) === 0) out.number(0);
    else out.flow = "trap";
  } else if (word >>> 24 === 0xd5) system(word, out);
  else if (word >>> 25 === 0b1101011) throughRegister(word, out);
  else out.flow = "invalid";
}

/** Of `b` or `bl`. */
export function farTarget(word: number, address: number): number {
  return address + signedBits(word, 0, 26) * 4;
}

function testBit(word: number, target: number, out: Lowering): void {
  const [bit, from, ifSet] = [(word >>> 31) * 32 + bits(word, 19, 5), source(out, word & 31), isSet(word, 24)];
  if (bit === 31 || bit === 63) {
    out.compare(from, NONE, 0, sizeIn(word));
    out.leave("probe", target, ifSet ? "less" : "greaterOrEqual");
    return;
  }
  out.mask(FIRST, from, 2 ** bit, sizeIn(word));
  out.compare(FIRST, NONE, 0, sizeIn(word));
  out.leave("probe", target, ifSet ? "unequal" : "equal");
}

/** Hints, barriers, pointer authentication and BTI change nothing that is followed. */
function system(word: number, out: Lowering): void {
  const operation = (word & ~31) >>> 0;
  if (operation === READ_THREAD_POINTER || operation === READ_CONSTANT_THREAD_POINTER) {
    out.address(destination(word & 31), THREAD_STORAGE);
  } else if (operation === WRITE_FLAGS) out.forgetFlags();
  else if (isSet(word, 21)) out.number(destination(word & 31));
}

function throughRegister(word: number, out: Lowering): void {
  const [JUMP, CALL, RETURN] = [0, 1, 2];
  const operation = bits(word, 21, 3);
  if (operation === JUMP) out.leave("indirect", source(out, bits(word, 5, 5)));
  else if (operation === CALL) out.call(0, source(out, bits(word, 5, 5)));
  else out.flow = operation === RETURN ? "return" : "invalid";
}
