// The one small instruction set that each processor's code is lowered to.
import type { Image, Import } from "../binary/image.js";

/**
 * A cell of 8 bytes. Below `GENERAL_REGISTERS` are the processor's general registers, its stack pointer among them.
 * From there on are each 8 bytes of a vector register, and a decoder's temporaries.
 */
export type Register = number;
export const GENERAL_REGISTERS = 32;
export const NONE: Register = -1;

/** Of the last `compare`, as signed numbers or, for `below` and `above`, as unsigned ones. */
export type Condition =
  | "equal"
  | "unequal"
  | "less"
  | "lessOrEqual"
  | "greater"
  | "greaterOrEqual"
  | "below"
  | "belowOrEqual"
  | "above"
  | "aboveOrEqual"
  | "other";

export type OpKind =
  /** `to = value`. One that needs more than 53 bits is a `number`. */
  | "constant"
  /** `to` = the address `value` in the image. */
  | "address"
  /** `to` = some number that is no pointer: a product, a shift, a float. */
  | "number"
  /** `to` = the low `size` bytes of `a`, with their sign if `value` is 1. */
  | "copy"
  /** `to = a + b * scale + value`, where `b` may be `NONE`. Setting low bits with a constant counts as adding them. */
  | "add"
  /** `to = a - b` */
  | "subtract"
  /** `to = a & value` */
  | "mask"
  /** `to` = a bitwise mixture of the 8-byte `a` and `b`, which may still be one of them. */
  | "blend"
  /** `to` = the `size` bytes at `a + b * scale + value`. With `a` as `NONE`, `value` is an address in the image. */
  | "load"
  /** Writes the low `size` bytes of `to` there. Nothing is wider than 8: a vector moves as its parts. */
  | "store"
  /** Compares `size` bytes of `a` with `b`, or with `value` where `b` is `NONE`. With `a` as `NONE`, the outcome is unknown. */
  | "compare"
  /** `to = condition ? a : b` */
  | "select"
  /** Copies `b * scale` bytes from the address `a` to the address `to`. */
  | "move"
  /** Writes `b * scale` bytes at the address `to`, each unit from `a`. */
  | "fill"
  /**
   * Calls `target`, or else the address in `a`. Arguments on the stack start `value` bytes above the stack pointer, which
   * the call leaves as it is. A tail call is a call at the end of a block that returns.
   */
  | "call";

/** Every op has every field, which keeps the analysis fast. `size` is 8 where nothing else applies. */
export interface Op {
  kind: OpKind;
  to: Register;
  a: Register;
  b: Register;
  scale: number;
  value: number;
  size: number;
  condition: Condition;
  /** An address in the image, or an import. Stubs and import tables are seen through. */
  target: number | Import | undefined;
}

export interface Block {
  ops: Op[];
  /**
   * A `branch` goes to the first of `next` if `condition` holds, and else to the second. A `jump` goes to any of `next`.
   * Nothing runs after a `stop`. At `lost`, the code could not be followed.
   */
  end: "branch" | "jump" | "return" | "stop" | "lost";
  condition: Condition;
  /** Indexes of blocks. */
  next: number[];
}

/** A function, with the parts that were split off it. It starts at its first block. */
export interface Code {
  blocks: Block[];
  instructions: number;
}

export interface Convention {
  stackPointer: Register;
  /** For integers and pointers, in order. */
  arguments: Register[];
  /** How far above the stack pointer the first argument on the stack lies when a function starts. */
  stackArguments: number;
  /** Holds the address for a large result, where that is no ordinary argument. */
  resultAddress: Register;
  /** The first and second 8 bytes of an integer result. */
  results: [Register, Register];
  /** The general registers that a call may change, as bits. */
  scratch: number;
}

export interface Decoder {
  convention: Convention;
  /** Never throws. Undefined where the address has no code, or the function has more than `limit` instructions. */
  decode(address: number, limit: number): Code | undefined;
  /** What the code at an address stands for, if it only jumps through an import table. */
  stubAt(address: number): number | Import | undefined;
}

export type DecoderFor = (image: Image) => Decoder;
