// Gates on Linux. The part that a page's gates share moves each floating-point argument up a register, puts the gate's
// address first, and jumps on. Where no such register is left it makes a call of its own, with the address on the stack.
import { cLibrary, copyBytes } from "./c-library.js";
import type { GateSystem } from "./gate-code.js";
import { type CarrierBytes, fromArm64Stack, type NativeType, onArm64Stack } from "./native.js";

const FLOAT_REGISTERS = [7, 6, 5, 4, 3, 2, 1];

export function linuxGates(params: NativeType[], isForArm: boolean): GateSystem {
  if (params.reduce((sum, type) => sum + mostFloatRegisters(type), 0) > FLOAT_REGISTERS.length)
    return isForArm ? armStackGates(params) : systemVStackGates(params);
  return {
    params: ["f64", ...params],
    dispatch:
      (relayOf) =>
      (gate, ...args) =>
        relayOf(gate as number)(...args),
    start: isForArm ? armStart : systemVStart,
    map: mapCode,
  };
}

function mostFloatRegisters(type: NativeType): number {
  const parts = [...type.matchAll(/[fv]\d\d(?:\[(\d+))?/g)];
  return parts.reduce((sum, [, length = 1]) => sum + Math.min(Number(length), 4), 0);
}

function systemVStart(targetAt: number): number[] {
  return [
    ...FLOAT_REGISTERS.flatMap((to) => [0x0f, 0x28, 0xc0 | (to << 3) | (to - 1)]), // movaps xmm(to), xmm(to - 1)
    ...[0xf2, 0x49, 0x0f, 0x2a, 0xc3], // cvtsi2sd xmm0, r11
    ...[0xff, 0x25, targetAt - 32, 0, 0, 0], // jmp [target]
  ];
}

function armStart(targetAt: number): number[] {
  const words = Uint32Array.of(
    ...FLOAT_REGISTERS.map((to) => 0x4ea01c00 | ((to - 1) << 16) | ((to - 1) << 5) | to), // mov v(to), v(to - 1)
    0x9e630220, // ucvtf d0, x17
    0x58000010 | (((targetAt - 32) / 4) << 5), // ldr x16, target
    0xd61f0200, // br x16
  );
  return [...new Uint8Array(words.buffer)];
}

/** A record of four words always goes on the stack. Its first is the gate's address, and its last the return address. */
function systemVStackGates(params: NativeType[]): GateSystem {
  return {
    params: ["f64[4]", ...params],
    dispatch:
      (relayOf) =>
      (record, ...args) =>
        relayOf(((record as CarrierBytes).head as Float64Array)[0] as number)(...args),
    start: (targetAt) => [
      ...[0xf2, 0x4d, 0x0f, 0x2a, 0xc3], // cvtsi2sd xmm8, r11
      ...[0x48, 0x83, 0xec, 0x18], // sub rsp, 24
      ...[0xf2, 0x44, 0x0f, 0x11, 0x04, 0x24], // movsd [rsp], xmm8
      ...[0xff, 0x15, targetAt - 21, 0, 0, 0], // call [target]
      ...[0x48, 0x83, 0xc4, 0x18, 0xc3], // add rsp, 24; ret
    ],
    map: mapCode,
  };
}

/** The gate's address and the return address come before the arguments on the stack. */
function armStackGates(params: NativeType[], declared: NativeType[] = params): GateSystem {
  const slots = onArm64Stack(declared, 2);
  // Parameters that C does not pass fill the registers, until one reaches the stack.
  if (!slots) return armStackGates(params, [...declared, "f64"]);
  const at = slots.findIndex(({ word }) => word === 0);
  const isDouble = slots[at]?.type === "f64";
  return {
    params: slots.map(({ type }) => type),
    dispatch:
      (relayOf) =>
      (...args) =>
        relayOf(Number(args[at]))(...fromArm64Stack(slots, args).slice(0, params.length)),
    start(targetAt) {
      const words = Uint32Array.of(
        0x9e630230, // ucvtf d16, x17
        isDouble ? 0x9e660211 : 0xd503201f, // fmov x17, d16, or nop
        0xa9bf7bf1, // stp x17, x30, [sp, -16]!
        0x58000010 | (((targetAt - 12) / 4) << 5), // ldr x16, target
        0xd63f0200, // blr x16
        0xa8c17bf1, // ldp x17, x30, [sp], 16
        0xd65f03c0, // ret
      );
      return [...new Uint8Array(words.buffer)];
    },
    map: mapCode,
  };
}

/** 0 for a failure. */
function mappedAt(name: "mmap" | "mremap", ...args: number[]): number {
  const address = cLibrary().bind<number | bigint>(name, "i64", Array(args.length).fill("i64"))(...args);
  return Math.max(Number(address), 0);
}

function onCodePages(name: "mprotect" | "madvise" | "munmap", start: number, size: number, how = 0): unknown {
  return cLibrary().bind(name, "i32", ["u64", "u64", "i32"])(start, size, how);
}

function mapCode(code: Uint8Array, isRepeated: boolean): ReturnType<GateSystem["map"]> {
  // Only a shared mapping can be mapped again, and only private ones side by side count as one.
  const [readWrite, readExecute, anonymous, mayMove, dontNeed] = [3, 5, isRepeated ? 0x21 : 0x22, 1, 4];
  const size = code.length;
  const start = mappedAt("mmap", 0, size, readWrite, anonymous, -1, 0);
  if (!start) return undefined;
  copyBytes(BigInt(start), code, size);
  if (onCodePages("mprotect", start, size, readExecute) !== 0) return void onCodePages("munmap", start, size);
  return (former) => {
    if (!former) return start;
    // The pages stay valid, and count as resident there only when C calls one of their gates.
    onCodePages("madvise", former, size, dontNeed);
    return mappedAt("mremap", start, 0, size, mayMove);
  };
}
