// The seam between the run time and the FFI that makes its calls. Only this module imports a `backend-` one, and
// what it exports is all that a back end has to provide.
export {
  backendErrno,
  bufferAddress,
  bufferAt,
  freeCallbackSlots,
  functionAt,
  MAX_ASYNC_CALLS,
  MAX_PARAMETERS,
  NO_CALLBACK_SLOT,
  nativeType,
  openLibrary,
  peek,
  poke,
  prepareAsync,
  register,
  setBackendErrno,
  startAsync,
  stringAt,
  unregister,
} from "./backend-koffi.js";

export type Scalar = `${"i" | "u"}${8 | 16 | 32 | 64}` | "f32" | "f64";

/**
 * How a value is passed. `pointers` is an array that is copied in and written back. The last form is a `Carrier`, by
 * the type and length of its one or two arrays, such as `f64[1] u8[8]`. After `...`, each argument follows its
 * `nativeType`.
 */
export type NativeType = Scalar | "void" | "bool" | "pointer" | "pointers" | "string" | "..." | `${string}]`;

/** The bytes of a record that goes by value. `tail` starts at the ninth, and counts only where the type has two arrays. */
export interface Carrier {
  head: ArrayBufferView;
  tail?: ArrayBufferView;
}

/** It checks nothing. A 64-bit result may come as a number while it is small, and NULL comes as null. */
export type NativeFunction<Result = unknown> = (...args: unknown[]) => Result;

export interface NativeLibrary {
  /** Undefined if the library has no such symbol. */
  address(symbol: string): bigint | undefined;
  bind<Result>(symbol: string, result: NativeType, params: NativeType[]): NativeFunction<Result>;
}

/** `RTLD_GLOBAL`, `RTLD_LAZY` and `RTLD_DEEPBIND`, where the system has them. */
export interface OpenFlags {
  global?: boolean;
  lazy?: boolean;
  deep?: boolean;
}
