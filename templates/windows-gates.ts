// Gates on Windows, where arguments go by their position. The part that a page's gates share makes a call of its own,
// with the gate's address as the first argument on the stack. The caller's own stack arguments come five words later.
import { copyBytes } from "./c-library.js";
import type { GateSystem } from "./gate-code.js";
import type { NativeType } from "./native.js";
import { kernel32 } from "./windows.js";

export function windowsGates(result: NativeType, params: NativeType[]): GateSystem {
  const inRegisters = comesByPointer(result) ? 3 : 4;
  const [first, others] = [params.slice(0, inRegisters), params.slice(inRegisters)];
  const unused = (count: number): NativeType[] => Array(count).fill("i32");
  return {
    params: [...first, ...unused(inRegisters - first.length), "f64", ...(others[0] ? unused(5) : []), ...others],
    dispatch:
      (relayOf) =>
      (...args) =>
        relayOf(args[inRegisters] as number)(...args.slice(0, first.length), ...args.slice(inRegisters + 6)),
    start: (targetAt) => [
      ...[0xf2, 0x49, 0x0f, 0x2a, 0xeb], // cvtsi2sd xmm5, r11
      ...[0x48, 0x83, 0xec, 0x28], // sub rsp, 40
      ...[0xf2, 0x0f, 0x11, 0x6c, 0x24, 0x20], // movsd [rsp + 32], xmm5
      ...[0xff, 0x15, targetAt - 21, 0, 0, 0], // call [target]
      ...[0x48, 0x83, 0xc4, 0x28, 0xc3], // add rsp, 40; ret
    ],
    map: mapSection,
  };
}

/** Such a result takes the first register. */
function comesByPointer(result: NativeType): boolean {
  const arrays = [...result.matchAll(/(\d+)\[(\d+)/g)];
  const bits = arrays.reduce((sum, [, width, length]) => sum + Number(width) * Number(length), 0);
  return arrays.length > 0 && ![8, 16, 32, 64].includes(bits);
}

function mapSection(code: Uint8Array): ReturnType<GateSystem["map"]> {
  const [pagingFile, executeReadWrite, write, readExecute] = [-1, 0x40, 2, 0x24];
  const create = kernel32<bigint | null>("CreateFileMappingW", "pointer", ["i64", "u64", "u32", "u32", "u32", "u64"]);
  const section = create(pagingFile, 0, executeReadWrite, 0, code.length, 0);
  const view = (access: number): bigint | null =>
    kernel32<bigint | null>("MapViewOfFile", "pointer", ["pointer", "u32", "u32", "u32", "u64"])(
      section,
      access,
      0,
      0,
      0,
    );
  const writable = section && view(write);
  if (!writable) return undefined;
  copyBytes(writable, code, code.length);
  kernel32("UnmapViewOfFile", "i32", ["pointer"])(writable);
  return (former) => {
    // For pages that are not locked, this takes them out of the working set.
    if (former) kernel32("VirtualUnlock", "i32", ["u64", "u64"])(former, code.length);
    return Number(view(readExecute));
  };
}
