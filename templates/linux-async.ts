// A pool thread's `errno` is whatever its last job left, and no JavaScript runs there to clear it. So on Linux an async
// call goes through a few instructions that clear it and then jump to the function.
import { cLibrary, copyBytes } from "./c-library.js";
import { host } from "./host.js";
import { declarations } from "./library.js";
import { functionAt, type NativeFunction } from "./native.js";

const EIGHT = [0, 1, 2, 3, 4, 5, 6, 7];

/** Each keeps the registers that hold arguments. Two addresses follow it: of `__errno_location`, and of the function. */
function x64Code(): Uint8Array {
  // movups [rsp+16n], xmmN, and back
  const vectors = (opcode: number) => EIGHT.flatMap((n) => [0x0f, opcode, 0x44 + 8 * n, 0x24, 16 * n]);
  const after = [
    ...[0xc7, 0x00, 0, 0, 0, 0], // mov dword ptr [rax], 0
    ...vectors(0x10),
    ...[0x48, 0x83, 0xec, 0x80], // sub rsp, -128
    ...[0x58, 0x41, 0x59, 0x41, 0x58, 0x59, 0x5a, 0x5e, 0x5f], // pop rax, r9, r8, rcx, rdx, rsi, rdi
    ...[0xff, 0x25, 8, 0, 0, 0], // jmp [second address]
  ];
  return Uint8Array.from([
    ...[0x57, 0x56, 0x52, 0x51, 0x41, 0x50, 0x41, 0x51, 0x50], // push rdi, rsi, rdx, rcx, r8, r9, rax
    ...[0x48, 0x83, 0xc4, 0x80], // add rsp, -128
    ...vectors(0x11),
    ...[0xff, 0x15, after.length, 0, 0, 0], // call [first address]
    ...after,
  ]);
}

function arm64Code(): Uint8Array {
  const pair = (opcode: number, slot: number, first: number, second: number) =>
    opcode + (slot << 15) + (second << 10) + (31 << 5) + first;
  // q0 to q7, x0 to x8 and the return address
  const registers = (vector: number, integer: number) => [
    ...[0, 2, 4, 6].map((n) => pair(vector, n, n, n + 1)),
    ...[0, 2, 4, 6, 8].map((n) => pair(integer, 16 + n, n, n === 8 ? 30 : n + 1)),
  ];
  const loadX16 = (wordsAhead: number) => 0x58000010 + (wordsAhead << 5);
  const after = [
    0xd63f0200, // blr x16
    0xb900001f, // str wzr, [x0]
    ...registers(0xad400000, 0xa9400000), // ldp
    0x910343ff, // add sp, sp, #208
    loadX16(4),
    0xd61f0200, // br x16
  ];
  const words = [
    0xd503201f, // nop, which aligns the addresses
    0xd10343ff, // sub sp, sp, #208
    ...registers(0xad000000, 0xa9000000), // stp
    loadX16(after.length + 1),
    ...after,
  ];
  return new Uint8Array(Uint32Array.from(words).buffer);
}

const [READ_WRITE, READ_EXECUTE, PRIVATE_ANONYMOUS] = [3, 5, 0x22];

/** Undefined where the process may not make code. */
function place(target: bigint): bigint | undefined {
  const libc = cLibrary();
  const { arch } = host.process;
  const code = arch === "x64" ? x64Code() : arch === "arm64" ? arm64Code() : undefined;
  const errnoLocation = libc.address("__errno_location");
  if (!code || errnoLocation === undefined) return undefined;
  const size = code.length + 16;
  const mmap = libc.bind<bigint | null>("mmap", "pointer", ["pointer", "u64", "i32", "i32", "i32", "i64"]);
  const start = mmap(null, size, READ_WRITE, PRIVATE_ANONYMOUS, -1, 0);
  if (start === null || BigInt.asIntN(64, start) === -1n) return undefined;
  copyBytes(start, code, code.length);
  copyBytes(start + BigInt(code.length), BigUint64Array.of(errnoLocation, target), 16);
  return libc.bind("mprotect", "i32", ["pointer", "u64", "i32"])(start, size, READ_EXECUTE) === 0 ? start : undefined;
}

const clearing = new WeakMap<NativeFunction, NativeFunction>();

/** The function to call in place of `fn`. */
export function clearingErrno<Result>(fn: NativeFunction<Result>): NativeFunction<Result> {
  const declared = host.process.platform === "linux" ? declarations.get(fn) : undefined;
  if (declared && !clearing.has(fn)) {
    const start = place(declared.address);
    clearing.set(fn, start === undefined ? fn : functionAt(start, declared.result, declared.params));
  }
  return (clearing.get(fn) ?? fn) as NativeFunction<Result>;
}
