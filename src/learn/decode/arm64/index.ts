// The arm64 processor: its calling convention, and which lowering each instruction gets.
import type { Image } from "../../../binary/image.js";
import { memoize } from "../../../memoize.js";
import { type Convention, NONE } from "../../code.js";
import type { Lowering, Processor } from "../lowering.js";
import { farTarget, lowerControl } from "./control.js";
import { bits, outcomeOf, SP, testOf } from "./fields.js";
import { type Helper, helperAt } from "./helpers.js";
import { compareConditionally, lowerImmediate, lowerRegister } from "./integer.js";
import { lowerMemory } from "./memory.js";
import { lowerVector } from "./vector.js";

const CONVENTION: Convention = {
  stackPointer: SP,
  arguments: [0, 1, 2, 3, 4, 5, 6, 7],
  stackArguments: 0,
  resultAddress: 8,
  results: [0, 1],
  scratch: 0x4007_ffff,
};

/**
 * `ccmp` is lowered as the branch that it stands for, so that each of its tests tells something. The two ways have the
 * addresses between real ones. The way on which it sets fixed flags has its own copies of the instructions that read them.
 */
const [COMPARES, SETS_FLAGS, COPY] = [1, 2, 3];
const MOST_COPIES = 8;
/** `nop`, and the `bti j` that is all there is of a case that cannot occur. */
const PADDING = [0xd503201f, 0xd503249f];
const OUTSIDE = 0xffff_ffff;
const WINDOW = 4096;

const isConditionalCompare = (word: number) => (word & 0x3fe00410) === 0x3a400000;
const isCallOrJump = (word: number) => (word & 0x7c000000) === 0x14000000;

/** A `cbnz` on the status of the exclusive store before it. That store is taken to succeed, and the flags stay. */
function retriesStore(word: number, before: number): boolean {
  return word >>> 24 === 0x35 && (before & 0x3fc00000) === 0x08000000 && bits(before, 16, 5) === (word & 31);
}

export function arm64(image: Image): Processor {
  let [start, bytes] = [0, image.bytesAt(-1)];
  const wordAt = (address: number): number => {
    if (!(address >= start && address - start + 4 <= bytes.length)) {
      start = address;
      bytes = image.bytesAt(image.regionAt(address) === "code" ? address : -1).subarray(0, WINDOW);
      if (bytes.length < 4) return OUTSIDE;
    }
    return bytes.readUInt32LE(address - start);
  };

  const lowerWord = (word: number, address: number, out: Lowering, flags?: number): void => {
    const group = bits(word, 25, 4);
    if (word === OUTSIDE) out.flow = "invalid";
    else if ((group & 5) === 4) lowerMemory(word, address, out, image.os === "win32");
    else if ((group & 7) === 5) lowerRegister(word, out, flags);
    else if ((group & 7) === 7) lowerVector(word, out);
    else if (group >= 10) lowerControl(word, address, out, flags);
    else if (group >= 8) lowerImmediate(word, address, out);
    // `udf`, and then the scalable vectors, which are not followed.
    else out.flow = word >>> 16 === 0 ? "trap" : "invalid";
  };
  const lowerPlainly = (address: number, out: Lowering) => lowerWord(wordAt(address), address, out);
  const helperFor = memoize((address: number) =>
    helperAt(address, { wordAt, startBefore: image.startBefore, lowerPlainly }),
  );

  const putInPlace = (helper: Helper, isCall: boolean, out: Lowering): void => {
    for (const address of helper) {
      out.flow = "next";
      lowerPlainly(address, out);
    }
    if (!isCall && out.flow === "next") out.flow = "return";
    else if (isCall && out.flow === "jump") out.call(out.target, NONE);
    else if (isCall && out.flow === "indirect") out.call(0, out.target);
  };

  /** The flags that the last `ccmp` before a copy set, if it is near. */
  const flagsBefore = (address: number): number | undefined => {
    for (let back = 1; back <= MOST_COPIES; back++) {
      const word = wordAt(address - back * 4);
      if (isConditionalCompare(word)) return word & 15;
    }
    return undefined;
  };

  return {
    convention: CONVENTION,
    outgoingArguments: 0,
    alignment: 4,
    lower(place, out) {
      const [way, address] = [place & 3, place - (place & 3)];
      const word = wordAt(address);
      const flags = way === COPY ? flagsBefore(address) : undefined;
      out.next = address + 4;
      if (way === COPY && flags === undefined) out.next = address;
      else if (way === COMPARES) compareConditionally(word, out);
      else if (way === SETS_FLAGS) {
        out.forgetFlags();
        out.next += COPY;
      } else if (isConditionalCompare(word)) {
        const outcome = outcomeOf(bits(word, 12, 4), flags);
        out.next = address + (outcome ? COMPARES : SETS_FLAGS);
        if (outcome === undefined) out.leave("branch", address + COMPARES, testOf(bits(word, 12, 4)));
      } else {
        const [from, isCall] = [out.ops.length, word >>> 31 === 1];
        const target = isCallOrJump(word) ? farTarget(word, address) : undefined;
        const helper = target !== undefined && (isCall || image.startsFunction(target)) ? helperFor(target) : undefined;
        if (helper) putInPlace(helper, isCall, out);
        else if (!retriesStore(word, wordAt(address - 4))) lowerWord(word, address, out, flags);
        const goesOn = way === COPY && out.flow === "next" && out.next === address + 4;
        if (goesOn && !out.ops.slice(from).some(({ kind }) => kind === "compare")) out.next += COPY;
      }
    },
    paddingAt: (address) => (PADDING.includes(wordAt(address)) ? 4 : 0),
  };
}
