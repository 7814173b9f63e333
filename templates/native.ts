// The seam between the run time and the FFIs that make its calls. Only this module imports a `backend-` one.
export {
  backendErrno,
  bufferAddress,
  bufferAt,
  functionAt,
  openLibrary,
  peek,
  poke,
  prepareAsync,
  register,
  setBackendErrno,
  startAsync,
  stringAt,
} from "./backend-choice.js";
export {
  freeCallbackSlots,
  fromArm64Stack,
  MAX_ASYNC_CALLS,
  MAX_PARAMETERS,
  NO_CALLBACK_SLOT,
  nativeType,
  onArm64Stack,
  unregister,
} from "./backend-koffi.js";

export type Scalar = `${"i" | "u"}${8 | 16 | 32 | 64}` | "f32" | "f64";

/**
 * How a value is passed. `pointers` is an array that is copied in and written back. The last form is a `Carrier`, by
 * the type and length of its one or two arrays, such as `f64[1] u8[8]`; there `v64` is eight bytes that go where a
 * double does, and may be no number. After `...`, each argument follows its `nativeType`.
 */
export type NativeType = Scalar | "void" | "bool" | "pointer" | "pointers" | "string" | "..." | `${string}]`;

/** A record that goes by value. */
export type Carrier = CarrierBytes | CarrierWords;

/** `tail` starts at the ninth byte, and counts only where the type has two arrays. */
export interface CarrierBytes {
  readonly head: ArrayBufferView;
  readonly tail?: ArrayBufferView;
}

/** What a call is given. */
export interface CarrierToC extends CarrierBytes {
  /** Its bytes as a number. They go on to a multiple of eight. */
  word(type: Scalar, offset: number): number | bigint;
  /** The call has returned, and nothing will use this again. */
  recycle(): void;
}

/** A result may also come in this form. */
export interface CarrierWords {
  readonly size: number;
  copyTo(data: DataView, offset: number): void;
}

/** It checks nothing. A 64-bit result comes as a number while it is small, and NULL comes as null. */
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

/** What differs from one runtime to the next. The limits on callbacks and async calls are the same on all. */
export interface Backend {
  /** `null` stands for all that the process has loaded. */
  openLibrary(path: string | null, flags: OpenFlags): NativeLibrary;
  functionAt(address: bigint, result: NativeType, params: NativeType[]): NativeFunction;
  /** Makes `fn` callable from C. Undefined when every slot is taken. A freed slot is handed out again at once. */
  register(fn: NativeFunction, result: NativeType, params: NativeType[]): bigint | undefined;
  /** The same function in a form that can be called on another thread. */
  forThreads(fn: NativeFunction): NativeFunction;
  bufferAddress(buffer: ArrayBufferView): bigint;
  /** The memory itself. Undefined where the engine allows no buffer outside its own memory, as in Electron. */
  bufferAt(address: bigint, length: number): ArrayBuffer | undefined;
  stringAt(address: bigint | Uint8Array, length?: number): string;
  peek(address: bigint, type: Scalar): number | bigint;
  poke(address: bigint, type: Scalar, value: number | bigint): void;
  /** The `errno` of the C library that the back end is linked to, which on Windows no other DLL shares. */
  errno(): number;
  setErrno(value: number): void;
}
