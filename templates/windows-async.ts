// On Windows, a DLL's `errno` can be read only on the thread that the call ran on, where no JavaScript runs. So an async
// call goes through a few instructions that clear it, call the function, and write it down.
import { copyBytes, errnoPlaces, lastError } from "./c-library.js";
import { host } from "./host.js";
import { declarations } from "./library.js";
import { functionAt, MAX_PARAMETERS, type NativeFunction, type NativeType } from "./native.js";
import { kernel32 } from "./windows.js";

/**
 * x64 code, with its source. It takes the function's arguments, with the address of these words put in as the fifth:
 * the function, the even number of its arguments on the stack, room for `errno` and for the last error, and the
 * `_errno` function of each C runtime, up to a 0.
 */
const RELAY_CODE = [
  "55 4889e5 53 56 4883ec40", // push rbp; mov rbp, rsp; push rbx; push rsi; sub rsp, 64
  "48894d10 48895518", // mov [rbp+16], rcx; mov [rbp+24], rdx
  "4c894520 4c894d28", // mov [rbp+32], r8; mov [rbp+40], r9
  "660fd645e8 660fd64de0", // movq [rbp-24], xmm0; movq [rbp-32], xmm1
  "660fd655d8 660fd65dd0", // movq [rbp-40], xmm2; movq [rbp-48], xmm3
  "488b5d30 488d7320", // mov rbx, [rbp+48]; lea rsi, [rbx+32]
  "48ad 4885c0 7407", // clear: lodsq; test rax, rax; jz cleared
  "ffd0 832000 ebf2", // call rax; and dword ptr [rax], 0; jmp clear
  "658324256800000000", // cleared: and dword ptr gs:[0x68], 0
  "488b4b08 e306", // mov rcx, [rbx+8]; jrcxz copied
  "ff74cd30 e2fa", // copy: push qword ptr [rbp+48+rcx*8]; loop copy
  "4883ec20", // copied: sub rsp, 32
  "488b4d10 488b5518", // mov rcx, [rbp+16]; mov rdx, [rbp+24]
  "4c8b4520 4c8b4d28", // mov r8, [rbp+32]; mov r9, [rbp+40]
  "f30f7e45e8 f30f7e4de0", // movq xmm0, [rbp-24]; movq xmm1, [rbp-32]
  "f30f7e55d8 f30f7e5dd0", // movq xmm2, [rbp-40]; movq xmm3, [rbp-48]
  "ff13 48894510 660fd64518", // call [rbx]; mov [rbp+16], rax; movq [rbp+24], xmm0
  "658b042568000000 894318", // mov eax, gs:[0x68]; mov [rbx+24], eax
  "488d7320", // lea rsi, [rbx+32]
  "48ad 4885c0 740b", // next: lodsq; test rax, rax; jz done
  "ffd0 8b00 85c0 74f1 894310", // call rax; mov eax, [rax]; test eax, eax; jz next; mov [rbx+16], eax
  "488b4510 f30f7e4518", // done: mov rax, [rbp+16]; movq xmm0, [rbp+24]
  "488b5df8 488b75f0 c9 c3", // mov rbx, [rbp-8]; mov rsi, [rbp-16]; leave; ret
];

const [MEM_COMMIT_AND_RESERVE, PAGE_READWRITE, PAGE_EXECUTE_READ] = [0x3000, 0x4, 0x20];
const REGISTER_ARGUMENTS = 4;

let relayAddress: bigint | null | undefined;
const relays = new WeakMap<NativeFunction, NativeFunction>();

/** Null on arm64, and where the process may not make code. */
function placeRelay(): bigint | null {
  if (host.process.arch !== "x64") return null;
  const code = Uint8Array.from(RELAY_CODE.join("").match(/\w\w/g) ?? [], (byte) => Number.parseInt(byte, 16));
  const allocate = kernel32<bigint | null>("VirtualAlloc", "pointer", ["pointer", "u64", "u32", "u32"]);
  const protect = kernel32("VirtualProtect", "i32", ["pointer", "u64", "u32", "pointer"]);
  const address = allocate(null, code.length, MEM_COMMIT_AND_RESERVE, PAGE_READWRITE);
  if (address === null) return null;
  copyBytes(address, code, code.length);
  return protect(address, code.length, PAGE_EXECUTE_READ, new Uint32Array(1)) ? address : null;
}

export interface ReportingCall<Result> {
  fn: NativeFunction<Result>;
  args: unknown[];
  /** To be asked as soon as the call has ended. */
  causes(): { errno: number; lastError?: number };
}

/** The call to make in place of `fn(...args)`. */
export function reportingErrors<Result>(fn: NativeFunction<Result>, args: unknown[]): ReportingCall<Result> {
  if (relayAddress === undefined) relayAddress = placeRelay();
  const declared = declarations.get(fn);
  // The words, padding and the function that hears of the end are three more arguments.
  if (!declared || relayAddress === null || args.length + 3 > MAX_PARAMETERS) {
    const direct = (declared?.direct ?? fn) as NativeFunction<Result>;
    return { fn: direct, args, causes: () => ({ errno: 0, lastError: lastError() }) };
  }
  const { address, result, params } = declared;
  // The address of a record that is returned in memory takes the first register.
  const inRegisters = REGISTER_ARGUMENTS - Number(result.endsWith("]") && !/\[[1248]\]/.test(result));
  // An even number of them keeps the stack aligned.
  const onStack = Math.ceil(Math.max(params.length - inRegisters, 0) / 2) * 2;
  const withWords = <T>(list: T[], padding: T, words: T): T[] => {
    const padded = [...list, ...Array<T>(inRegisters + onStack - list.length).fill(padding)];
    padded.splice(inRegisters, 0, words);
    return padded;
  };
  const relayed = relays.get(fn) ?? functionAt(relayAddress, result, withWords<NativeType>(params, "u64", "pointer"));
  relays.set(fn, relayed);
  const getters = Array.from(errnoPlaces.values(), ({ getter }) => getter);
  const words = BigUint64Array.of(address, BigInt(onStack), 0n, 0n, ...getters, 0n);
  return {
    fn: relayed as NativeFunction<Result>,
    args: withWords(args, 0, words),
    causes: () => ({ errno: Number(words[2]) | 0, lastError: Number(words[3]) }),
  };
}
