// Gates on Linux. The part that a page's gates share moves each floating-point argument up a register, puts the gate's
// address first, and jumps on.
import { cLibrary, copyBytes } from "./c-library.js";
import type { GateSystem } from "./gate-code.js";
import type { NativeType } from "./native.js";

const FLOAT_REGISTERS = [7, 6, 5, 4, 3, 2, 1];

/** Undefined where no floating-point register is left. */
export function linuxGates(params: NativeType[], isForArm: boolean): GateSystem | undefined {
  if (params.reduce((sum, type) => sum + mostFloatRegisters(type), 0) > FLOAT_REGISTERS.length) return undefined;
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
