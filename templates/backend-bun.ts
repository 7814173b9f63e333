// `bun:ffi`, as the built-in back end needs it.
import type { BuiltinFfi } from "./backend-builtin.js";
import { host } from "./host.js";
import type { NativeFunction } from "./native.js";

interface BunSignature {
  returns: string;
  args: string[];
}

interface BunFfiModule {
  FFIType: { buffer_length?: number };
  dlopen(file: string, symbols: Record<string, BunSignature>): { symbols: Record<string, NativeFunction> };
  CFunction(signature: BunSignature & { ptr: bigint }): NativeFunction;
  CString(address: bigint): string;
  toArrayBuffer(address: bigint, offset: number, length: number): ArrayBuffer;
}

/** Undefined on another runtime. */
export function bunFfi(): BuiltinFfi | undefined {
  const bun = host.process.versions.bun && (host.process.getBuiltinModule("bun:ffi") as BunFfiModule | undefined);
  // That type came with the FFI that is part of the engine. The one before it rounds a pointer to a number.
  if (!bun || bun.FFIType.buffer_length === undefined) return undefined;
  const settled = new WeakSet<ArrayBufferView>();
  return {
    givesRecords: false,
    link({ address, file, symbol }, result, params) {
      const signature = { returns: result, args: params };
      if (address !== undefined) return bun.CFunction({ ...signature, ptr: address });
      return bun.dlopen(file as string, { [symbol as string]: signature }).symbols[symbol as string] as NativeFunction;
    },
    // A small typed array moves when its buffer is first asked for, which would leave C with a stale address. Asking
    // again would cost as much as the call.
    passedView: (view) => `(settled.has(${view}) ? ${view} : settle(${view}))`,
    helpers: {
      settled,
      settle(view: ArrayBufferView): ArrayBufferView {
        if (view.byteOffset === 0 && view.buffer) settled.add(view);
        return view;
      },
    },
    passedWide: (integer) => integer,
    bufferAt: (address, length) => bun.toArrayBuffer(address, 0, length),
    stringAt: (address) => bun.CString(address),
  };
}
