// Lowers arm64's loads, stores and atomics.
import { THREAD_STORAGE } from "../../../binary/image.js";
import { NONE, type Register } from "../../code.js";
import type { Lowering } from "../lowering.js";
import {
  bits,
  destination,
  extended,
  FIRST,
  FOURTH,
  isSet,
  SECOND,
  signedBits,
  source,
  THIRD,
  vector,
} from "./fields.js";

/** Holds the address of the thread's block on Windows. */
const PLATFORM_REGISTER = 18;

export function lowerMemory(word: number, address: number, out: Lowering, isWindows: boolean): void {
  const group = bits(word, 28, 2);
  if (isWindows && group === 3 && bits(word, 5, 5) === PLATFORM_REGISTER)
    out.address(PLATFORM_REGISTER, THREAD_STORAGE);
  if (group === 3) single(word, out);
  else if (group === 2) pair(word, out);
  else if (group === 0) (isSet(word, 26) ? structures : exclusive)(word, out);
  else if (!isSet(word, 24)) literal(word, address, out);
  // Memory tags change no address.
  else if (isSet(word, 21)) out.flow = word >>> 24 === 0xd9 ? "next" : "invalid";
  else if (bits(word, 10, 2) === 1) copyOrSet(word, out);
  else transfer(word, out, bits(word, 5, 5), NONE, 1, signedBits(word, 12, 9));
}

/** The number of bytes that an instruction for one register moves. */
const widthIn = (word: number) => (isSet(word, 26) && isSet(word, 23) ? 16 : 1 << (word >>> 30));

function single(word: number, out: Lowering): void {
  const [base, mode] = [bits(word, 5, 5), bits(word, 10, 2)];
  if (isSet(word, 24)) transfer(word, out, base, NONE, 1, bits(word, 10, 12) * widthIn(word));
  else if (!isSet(word, 21)) {
    const offset = signedBits(word, 12, 9);
    transfer(word, out, base, NONE, 1, mode === 1 ? 0 : offset);
    if (mode & 1) out.offset(base, base, offset);
  } else if (mode === 2) {
    const index = extended(out, bits(word, 16, 5), bits(word, 13, 3), SECOND);
    transfer(word, out, base, index, isSet(word, 12) ? widthIn(word) : 1, 0);
  } else if (mode === 0) atomic(word, out);
  else {
    // `ldraa` authenticates the address first.
    const offset = (bits(word, 12, 9) - (isSet(word, 22) ? 512 : 0)) * 8;
    out.emit("load", destination(word & 31), base, NONE, 1, offset, 8);
    if (mode === 3) out.offset(base, base, offset);
  }
}

function transfer(word: number, out: Lowering, base: Register, index: Register, scale: number, offset: number): void {
  const [number, operation, width] = [word & 31, bits(word, 22, 2), widthIn(word)];
  if (isSet(word, 26)) moveVector(out, isSet(word, 22), number, base, index, scale, offset, width);
  else if (operation === 0) out.emit("store", source(out, number), base, index, scale, offset, width);
  // The rest of that size only prefetches.
  else if (operation === 1 || width < 8) {
    out.emit("load", destination(number), base, index, scale, offset, width);
    if (operation > 1) out.copy(destination(number), destination(number), width, true);
  }
}

function moveVector(
  out: Lowering,
  isLoad: boolean,
  number: number,
  base: Register,
  index: Register,
  scale: number,
  offset: number,
  width: number,
): void {
  const [kind, cell] = [isLoad ? ("load" as const) : ("store" as const), vector(number)];
  out.emit(kind, cell, base, index, scale, offset, Math.min(width, 8));
  if (width === 16) out.emit(kind, cell + 1, base, index, scale, offset + 8, 8);
  else if (isLoad) out.constant(cell + 1, 0);
}

function literal(word: number, address: number, out: Lowering): void {
  const [operation, place, to] = [word >>> 30, address + signedBits(word, 5, 19) * 4, destination(word & 31)];
  if (isSet(word, 26)) moveVector(out, true, word & 31, NONE, NONE, 1, place, Math.min(4 << operation, 16));
  else if (operation < 3) {
    out.emit("load", to, NONE, NONE, 1, place, operation === 1 ? 8 : 4);
    if (operation === 2) out.copy(to, to, 4, true);
  }
}

function pair(word: number, out: Lowering): void {
  const [base, mode, isLoad, operation] = [bits(word, 5, 5), bits(word, 23, 2), isSet(word, 22), word >>> 30];
  const width = isSet(word, 26) ? Math.min(4 << operation, 16) : operation === 2 ? 8 : 4;
  const step = signedBits(word, 15, 7) * width;
  const offset = mode === 1 ? 0 : step;
  if (isSet(word, 26)) {
    moveVector(out, isLoad, word & 31, base, NONE, 1, offset, width);
    moveVector(out, isLoad, bits(word, 10, 5), base, NONE, 1, offset + width, width);
  } else movePair(word, out, offset, width, operation === 1);
  if (mode & 1) out.offset(base, base, step);
}

function movePair(word: number, out: Lowering, offset: number, width: number, isSigned: boolean): void {
  const base = bits(word, 5, 5);
  // A load into the base comes last.
  const swap = (word & 31) === base && isSet(word, 22) ? 1 : 0;
  for (let turn = 0; turn < 2; turn++) {
    const [number, place] = turn === swap ? [word & 31, offset] : [bits(word, 10, 5), offset + width];
    if (!isSet(word, 22)) out.emit("store", source(out, number), base, NONE, 1, place, width);
    else {
      out.emit("load", destination(number), base, NONE, 1, place, width);
      if (isSigned) out.copy(destination(number), destination(number), width, true);
    }
  }
}

/** An exclusive store or a compare-and-swap is taken to store, as it does in the end. */
function exclusive(word: number, out: Lowering): void {
  const [base, status, number, width] = [bits(word, 5, 5), bits(word, 16, 5), word & 31, 1 << (word >>> 30)];
  const [isOrdered, isLoad, isPaired] = [isSet(word, 23), isSet(word, 22), isSet(word, 21)];
  if (isPaired && (isOrdered || width < 4)) {
    const size = isOrdered ? width : width * 4;
    for (let part = 0; part < (isOrdered ? 1 : 2); part++) {
      out.emit("load", FIRST, base, NONE, 1, part * size, size);
      out.emit("store", source(out, (number + part) & 31), base, NONE, 1, part * size, size);
      out.copy(destination((status + part) & 31), FIRST);
    }
    return;
  }
  if (isPaired) movePair(word, out, 0, width, false);
  else if (isLoad) out.emit("load", destination(number), base, NONE, 1, 0, width);
  else out.emit("store", source(out, number), base, NONE, 1, 0, width);
  if (!isOrdered && !isLoad) out.constant(destination(status), 0);
}

function atomic(word: number, out: Lowering): void {
  const [ADD, SWAP, LOAD_ACQUIRE] = [0, 8, 12];
  const [base, operation, width] = [bits(word, 5, 5), bits(word, 12, 4), 1 << (word >>> 30)];
  out.emit("load", FIRST, base, NONE, 1, 0, width);
  if (operation !== LOAD_ACQUIRE) {
    const operand = source(out, bits(word, 16, 5));
    if (operation === ADD) out.emit("add", SECOND, FIRST, operand, 1, 0, width);
    else if (operation !== SWAP) out.mix(SECOND, FIRST, operand, width);
    out.emit("store", operation === SWAP ? operand : SECOND, base, NONE, 1, 0, width);
  }
  if ((word & 31) !== 31) out.copy(word & 31, FIRST);
}

/** `cpy` and `set` each come as three instructions, of which the first stands for all. */
function copyOrSet(word: number, out: Lowering): void {
  const [to, from, count] = [destination(word & 31), source(out, bits(word, 16, 5)), destination(bits(word, 5, 5))];
  const isFill = bits(word, 22, 2) === 3;
  if (bits(word, isFill ? 14 : 22, 2) !== 0) return;
  out.emit(isFill ? "fill" : "move", to, from, count, 1, 0, 8);
  for (const pointer of isFill ? [to] : [to, from]) out.emit("add", pointer, pointer, count, 1, 0, 8);
  out.constant(count, 0);
  out.forgetFlags();
}

/** `ld1` to `ld4` and their stores. */
function structures(word: number, out: Lowering): void {
  const [base, step] = [bits(word, 5, 5), bits(word, 16, 5)];
  const length = isSet(word, 24) ? oneStructure(word, out) : wholeVectors(word, out);
  if (!isSet(word, 23)) return;
  if (step === 31) out.offset(base, base, length);
  else out.emit("add", base, base, step, 1, 0, 8);
}

/** By the opcode. The multiples of four are those that interleave. */
const REGISTER_COUNTS = [4, 0, 4, 0, 3, 0, 3, 1, 2, 0, 2];

function wholeVectors(word: number, out: Lowering): number {
  const [opcode, lanes] = [bits(word, 12, 4), isSet(word, 30) ? 2 : 1];
  const [count, interleaves] = [REGISTER_COUNTS[opcode] ?? 0, opcode % 4 === 0];
  for (let index = 0; index < count; index++) {
    const cell = vector((word & 31) + index);
    for (let lane = 0; lane < lanes; lane++) {
      const offset = (interleaves ? lane * count + index : index * lanes + lane) * 8;
      moveLane(word, out, cell + lane, offset, 8, !interleaves || bits(word, 10, 2) === 3);
    }
    if (lanes === 1 && isSet(word, 22)) out.constant(cell + 1, 0);
  }
  return count * lanes * 8;
}

function oneStructure(word: number, out: Lowering): number {
  const [kind, count] = [bits(word, 14, 2), (bits(word, 13, 1) << 1) + bits(word, 21, 1) + 1];
  const isReplicated = kind === 3;
  const width = isReplicated ? 1 << bits(word, 10, 2) : kind === 2 && isSet(word, 10) ? 8 : 1 << kind;
  for (let index = 0; index < count; index++) {
    const cell = vector((word & 31) + index);
    moveLane(word, out, isReplicated ? cell : cell + bits(word, 30, 1), index * width, width, width === 8);
    if (isReplicated) out.copy(cell + 1, cell);
  }
  return count * width;
}

/** Unless the lane moves `asItIs`, what arrives is a number. */
function moveLane(word: number, out: Lowering, cell: Register, offset: number, width: number, asItIs: boolean): void {
  const isLoad = isSet(word, 22);
  if (!asItIs) out.number(isLoad ? cell : THIRD);
  out.emit(
    isLoad ? "load" : "store",
    asItIs ? cell : isLoad ? FOURTH : THIRD,
    bits(word, 5, 5),
    NONE,
    1,
    offset,
    width,
  );
}
