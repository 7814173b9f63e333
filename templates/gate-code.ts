// The machine code of gates. Each loads its own address and goes to the start of its page, so it works at any address.
import type { NativeFunction, NativeType } from "./native.js";

export const GATE_PAGE = 4096;
export const GATE_SIZE = 16;
export const FIRST_GATE = 64;
const TARGET_AT = 56;

/** How one system passes a gate's address on, for one signature. */
export interface GateSystem {
  /** The signature's parameters, and those that bring the address. */
  params: NativeType[];
  /** A function with those parameters. */
  dispatch(relayOf: (gate: number) => NativeFunction): NativeFunction;
  /** The start of a page. It goes on to the address that is stored at `targetAt`. */
  start(targetAt: number): number[];
  /**
   * Memory with the code, which is never writable where it is executable. The result gives an address of it, and a new
   * one after `former` if it `isRepeated`; 0 for a failure.
   */
  map(code: Uint8Array, isRepeated: boolean): ((former: number) => number) | undefined;
}

export function gateCode(system: GateSystem, target: bigint, size: number, isForArm: boolean): Uint8Array {
  const code = new Uint8Array(size);
  const data = new DataView(code.buffer);
  code.set(system.start(TARGET_AT));
  data.setBigUint64(TARGET_AT, target, true);
  for (let at = FIRST_GATE; at < GATE_PAGE; at += GATE_SIZE) {
    if (isForArm) {
      data.setUint32(at, 0x10000011, true); // adr x17, this gate
      data.setUint32(at + 4, 0x14000000 | (-(at / 4 + 1) & 0x3ffffff), true); // b start
    } else {
      // endbr64; lea r11, [this gate]; jmp start
      code.set([0xf3, 0x0f, 0x1e, 0xfa, 0x4c, 0x8d, 0x1d, 0xf5, 0xff, 0xff, 0xff, 0xe9], at);
      data.setInt32(at + 12, -(at + GATE_SIZE), true);
    }
  }
  for (let at = GATE_PAGE; at < size; at += GATE_PAGE) code.copyWithin(at, 0, GATE_PAGE);
  return code;
}
