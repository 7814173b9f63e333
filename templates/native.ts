// The only module that knows koffi.
import koffi from "koffi";
import { host } from "./host.js";

export type Scalar = `${"i" | "u"}${8 | 16 | 32 | 64}` | "f32" | "f64";

/**
 * How a value is passed. `pointers` is an array that is copied in and written back. The last form carries a record by
 * value, as a struct of one or two arrays named `head` and `tail`, such as `f64[1] u8[8]`.
 */
export type NativeType = Scalar | "void" | "bool" | "pointer" | "pointers" | "string" | "..." | `${string}]`;

export interface NativeFunction<Result = unknown> {
  (...args: unknown[]): Result;
  /** The last argument is called with an error or null, and the result. */
  async(...args: unknown[]): void;
}

export interface NativeLibrary {
  /** Undefined if the library has no such symbol. */
  address(symbol: string): bigint | undefined;
  bind<Result>(symbol: string, result: NativeType, params: NativeType[]): NativeFunction<Result>;
}

type KoffiType = Parameters<typeof koffi.pointer>[1] | ReturnType<typeof koffi.type>;

const NAMES = {
  i8: "int8",
  u8: "uint8",
  i16: "int16",
  u16: "uint16",
  i32: "int32",
  u32: "uint32",
  i64: "int64",
  u64: "uint64",
  f32: "float",
  f64: "double",
} as const;

/** As much as the main thread of a C program has. Only the pages that are used cost memory. */
export const STACK_SIZE: number = 8 * 1024 * 1024;

// Type names are global to the process, so every type made here is anonymous.
const types = new Map<string, KoffiType>();

function interned(key: string, make: () => KoffiType): KoffiType {
  let type = types.get(key);
  if (type === undefined) {
    type = make();
    types.set(key, type);
  }
  return type;
}

export function nativeType(type: NativeType): KoffiType {
  return interned(type, () => {
    if (type === "pointer") return "void *";
    if (type === "pointers") return koffi.inout("void **");
    if (!type.endsWith("]")) return NAMES[type as Scalar] ?? type;
    const [head, tail] = type.split(" ").map((part) => {
      const [element, length] = part.split(/\W/);
      return koffi.array(NAMES[element as Scalar], Number(length), "Typed");
    }) as [KoffiType, KoffiType?];
    return koffi.struct(tail ? { head, tail } : { head });
  });
}

function prototype(result: NativeType, params: NativeType[]): KoffiType {
  return interned(`${result}(${params})`, () => koffi.proto(nativeType(result), params.map(nativeType)));
}

/** Gives the stack size of async calls. koffi's sizes can be raised only until it has loaded a library. */
export function raiseStacks(): number {
  const { sync_stack_size = 0, async_stack_size = 0 } = koffi.config();
  if (sync_stack_size >= STACK_SIZE && async_stack_size >= STACK_SIZE) return async_stack_size;
  try {
    const raised = koffi.config({
      sync_stack_size: Math.max(sync_stack_size, STACK_SIZE),
      async_stack_size: Math.max(async_stack_size, STACK_SIZE),
    });
    return raised.async_stack_size ?? 0;
  } catch {
    return async_stack_size;
  }
}

/** `null` stands for all that the process has loaded. */
export function openLibrary(path: string | null, deep = false): NativeLibrary {
  raiseStacks();
  const library = koffi.load(path, { deep });
  return {
    address(symbol) {
      try {
        return library.symbol(symbol);
      } catch {
        return undefined;
      }
    },
    bind: (symbol, result, params) => library.func(symbol, nativeType(result), params.map(nativeType)),
  };
}

let libc: NativeLibrary | undefined;

export function cLibrary(): NativeLibrary {
  libc ??= openLibrary(host.process.platform === "win32" ? "ucrtbase.dll" : null);
  return libc;
}

export function functionAt(address: bigint, result: NativeType, params: NativeType[]): NativeFunction {
  raiseStacks();
  return koffi.decode(address, prototype(result, params));
}

/** Undefined when every slot is taken. */
export function register(
  fn: (...args: unknown[]) => unknown,
  result: NativeType,
  params: NativeType[],
): bigint | undefined {
  if (types.size === 0) raiseStacks();
  const type = interned(`${result}(*)(${params})`, () => koffi.pointer(prototype(result, params)));
  try {
    return koffi.register(fn, type);
  } catch (error) {
    if (/too many callbacks/i.test(String(error))) return undefined;
    throw error;
  }
}

export function unregister(address: bigint): void {
  koffi.unregister(address);
}

export function bufferAddress(buffer: ArrayBufferView): bigint {
  return koffi.address(buffer);
}

export function bufferAt(address: bigint, length: number): ArrayBuffer {
  return koffi.view(address, length);
}

export function stringAt(address: bigint | Uint8Array, length?: number): string {
  return length === undefined ? koffi.decode.string(address) : koffi.decode.string(address, length);
}

export function peek(address: bigint, type: Scalar): number | bigint {
  return koffi.decode[NAMES[type]](address);
}

export function poke(address: bigint, type: Scalar, value: number | bigint): void {
  koffi.encode(address, koffi.types[NAMES[type]], value);
}

/** The C library's `errno` on this thread. Read it straight after the call. */
export function errno(): number {
  return koffi.errno();
}

export function setErrno(value: number): void {
  koffi.errno(value);
}
