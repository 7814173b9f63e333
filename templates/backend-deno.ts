// `Deno.dlopen`, as the built-in back end needs it.
import type { BuiltinFfi } from "./backend-builtin.js";
import { host } from "./host.js";
import type { NativeFunction } from "./native.js";

interface DenoPermission {
  name: "env" | "ffi";
  variable?: string;
}

interface DenoApi {
  permissions: { querySync(permission: DenoPermission): { state: string } };
  dlopen(file: string, symbols: object): { symbols: { call: NativeFunction; address: unknown }; close(): void };
  UnsafeFnPointer: new (pointer: unknown, signature: object) => { call: NativeFunction };
  UnsafePointer: { create(address: bigint): unknown; value(pointer: unknown): bigint };
  UnsafePointerView: {
    getArrayBuffer(pointer: unknown, length: number): ArrayBuffer;
    getCString(pointer: unknown): string;
  };
}

function denoApi(): DenoApi | undefined {
  return host.process.versions.deno ? (host.Deno as unknown as DenoApi) : undefined;
}

function denoStruct(carrier: string): object {
  const members = carrier.split(" ").flatMap((part) => {
    const [element, length] = part.split(/\W/);
    return Array<unknown>(Number(length)).fill(element === "v64" ? "f64" : element);
  });
  return { struct: members };
}

/** It asks the user nothing. Other runtimes grant everything. */
export function isGranted(permission: DenoPermission): boolean {
  return (denoApi()?.permissions.querySync(permission).state ?? "granted") === "granted";
}

/** Undefined on another runtime, and where `--allow-ffi` is missing or limited to some paths, as pointers need it whole. */
export function denoFfi(): BuiltinFfi | undefined {
  const deno = denoApi();
  if (!deno || !isGranted({ name: "ffi" })) return undefined;
  const { UnsafePointer, UnsafePointerView } = deno;
  /** Only a function that Deno has looked up itself gets the engine's fast call. */
  const lookUp = (file: string, name: string, signature: object, address: bigint | undefined) => {
    try {
      const library = deno.dlopen(file, { call: { name, ...signature }, address: { name, type: "pointer" } });
      if (address === undefined || UnsafePointer.value(library.symbols.address) === address)
        return library.symbols.call;
      library.close();
    } catch (error) {
      if (address === undefined) throw error;
    }
    return undefined;
  };
  return {
    givesRecords: true,
    link({ address, file, symbol }, returned, parameters) {
      const result = returned.endsWith("]") ? denoStruct(returned) : returned;
      const found = symbol === undefined ? undefined : lookUp(file ?? "", symbol, { result, parameters }, address);
      if (found) return found;
      const pointer = new deno.UnsafeFnPointer(UnsafePointer.create(address as bigint), { result, parameters });
      return (...args) => pointer.call(...args);
    },
    // The fast call takes no other typed array, and no number for 64 bits.
    passedView: (view) => `(${view} instanceof Uint8Array ? ${view} : asBytes(${view}))`,
    helpers: { asBytes: (view: ArrayBufferView) => new Uint8Array(view.buffer, view.byteOffset, view.byteLength) },
    passedWide: (integer) => `(typeof ${integer} === "bigint" ? ${integer} : BigInt(${integer}))`,
    bufferAt: (address, length) => UnsafePointerView.getArrayBuffer(UnsafePointer.create(address), length),
    stringAt: (address) => UnsafePointerView.getCString(UnsafePointer.create(address)),
  };
}
