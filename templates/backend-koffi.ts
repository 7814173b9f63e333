// The back end that calls through koffi. `native.ts` has the types of what it provides.

import { argumentWords, takingCarriers } from "./backend-argument-words.js";
import { type Arm64Slot, fromArm64Stack, onArm64Stack, toArm64Stack } from "./backend-koffi-arm64.js";
import { type Koffi, koffi } from "./backend-koffi-load.js";
import { resultWords, wordReader } from "./backend-result-words.js";
import { host } from "./host.js";
import type { Backend, NativeFunction, NativeLibrary, NativeType, OpenFlags, Scalar } from "./native.js";

export { fromArm64Stack, onArm64Stack } from "./backend-koffi-arm64.js";

export const MAX_PARAMETERS = 64;

/** koffi takes 256 calls from the whole process, and each has a stack from the moment it is accepted. */
export const MAX_ASYNC_CALLS = 64;

export const NO_CALLBACK_SLOT =
  "all of koffi's 8192 callback slots are in use; dispose of callbacks that C no longer calls";

interface KoffiFunction<Result = unknown> extends NativeFunction<Result> {
  /** The last argument is called with an error or null, and the result. */
  async(...args: unknown[]): void;
}

type KoffiType = Parameters<Koffi["pointer"]>[1] | ReturnType<Koffi["type"]>;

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
const STACK_SIZE = 8 * 1024 * 1024;

const isArm64 = host.process.arch === "arm64";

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
    if (type === "pointers") return koffi().inout("void **");
    if (!type.endsWith("]")) return NAMES[type as Scalar] ?? type;
    const [head, tail] = type.split(" ").map((part) => {
      const [element, length] = part.split(/\W/);
      return koffi().array(element === "v64" ? "double" : NAMES[element as Scalar], Number(length), "Typed");
    }) as [KoffiType, KoffiType?];
    return koffi().struct(tail ? { head, tail } : { head });
  });
}

/** Of a call to C. */
function resultType(type: NativeType): KoffiType {
  const [a, b, c] = resultWords(type)?.map(nativeType) ?? [];
  if (!a || !b) return a ?? nativeType(type);
  return interned(`words of ${type}`, () => koffi().struct(c ? { a, b, c } : { a, b }));
}

function prototype(result: NativeType, params: NativeType[], typeOfResult: typeof nativeType): KoffiType {
  const key = `${typeOfResult === nativeType ? "callback" : "call"} ${result}(${params})`;
  return interned(key, () => koffi().proto(typeOfResult(result), params.map(nativeType)));
}

/** Gives the stack size of async calls. koffi's sizes can be raised only until it has loaded a library. */
function raiseStacks(): number {
  const { sync_stack_size = 0, async_stack_size = 0 } = koffi().config();
  if (sync_stack_size >= STACK_SIZE && async_stack_size >= STACK_SIZE) return async_stack_size;
  try {
    const raised = koffi().config({
      sync_stack_size: Math.max(sync_stack_size, STACK_SIZE),
      async_stack_size: Math.max(async_stack_size, STACK_SIZE),
    });
    return raised.async_stack_size ?? 0;
  } catch {
    return async_stack_size;
  }
}

/** Raises the stacks if it still can. Gives a warning, if one is due. */
export function stackWarning(): string | undefined {
  return raiseStacks() < STACK_SIZE
    ? "async calls have only koffi's small default stack, since it loaded a library before this binding could raise that"
    : undefined;
}

/** `bind` gives one of koffi's functions. */
export function startOnThread<Result>(
  bind: () => NativeFunction,
  args: unknown[],
  end: (error: unknown, result?: Result) => void,
): boolean {
  try {
    (bind() as KoffiFunction).async(...args, end);
  } catch (error) {
    if (/too many asynchronous calls/i.test(String(error))) return false;
    end(error);
  }
  return true;
}

/** `declare` is given the parameters to tell koffi of, and tells it of the `resultType`. */
function exactly<Result>(
  result: NativeType,
  params: NativeType[],
  declare: (params: NativeType[]) => KoffiFunction,
): NativeFunction<Result> {
  const returned = resultWords(result);
  const read = returned && wordReader(returned);
  const words = argumentWords(result, params);
  const slots = isArm64 && !words ? onArm64Stack(params, 0) : undefined;
  const declared = slots?.some(({ piece }) => piece) ? inPieces(slots, declare) : declare(params);
  const whole = read ? givingCarrier(declared, read) : declared;
  if (!words) return whole as NativeFunction<Result>;
  const call = takingCarriers(words, declare(words.map(({ type }) => type)), () => whole, read);
  return Object.assign(call, { async: (...args: unknown[]) => whole.async(...args) }) as NativeFunction<Result>;
}

function inPieces(slots: Arm64Slot[], declare: (params: NativeType[]) => KoffiFunction): KoffiFunction {
  const call = declare(slots.map(({ type }) => type));
  return Object.assign((...args: unknown[]) => call(...toArm64Stack(slots, args)), {
    async: (...args: unknown[]) => call.async(...toArm64Stack(slots, args), args.at(-1)),
  });
}

function givingCarrier(call: KoffiFunction, read: (given: unknown) => unknown): KoffiFunction {
  return Object.assign((...args: unknown[]) => read(call(...args)), {
    async(...args: unknown[]) {
      const end = args.pop() as NativeFunction;
      call.async(...args, (error: unknown, given: unknown) => end(error, read(given)));
    },
  });
}

function openWithKoffi(path: string | null, flags: OpenFlags): NativeLibrary {
  raiseStacks();
  const library = koffi().load(path, flags);
  return {
    address(symbol) {
      try {
        return library.symbol(symbol);
      } catch {
        return undefined;
      }
    },
    bind: (symbol, result, params) =>
      exactly(result, params, (declared) => library.func(symbol, resultType(result), declared.map(nativeType))),
  };
}

function koffiFunctionAt(address: bigint, result: NativeType, params: NativeType[]): NativeFunction {
  raiseStacks();
  return exactly(result, params, (declared) => koffi().decode(address, prototype(result, declared, resultType)));
}

function registerWithKoffi(fn: NativeFunction, result: NativeType, params: NativeType[]): bigint | undefined {
  if (!isArm64 || !onArm64Stack(params, 0)) return registerAsItIs(fn, result, params);
  stackLag ??= measureStackLag();
  const slots = stackLag === undefined ? undefined : onArm64Stack(params, stackLag);
  if (!slots) return undefined;
  const declared = slots.map(({ type }) => type);
  return registerAsItIs((...args) => fn(...fromArm64Stack(slots, args)), result, declared);
}

let stackLag: number | undefined;

/** By how many words koffi reads a callback's stack too early: 1 in version 3.3. Undefined when every slot is taken. */
function measureStackLag(): number | undefined {
  const sent = Array.from({ length: 11 }, (_, index) => 0x5eed_0000_0000 + index);
  const params = sent.map((): NativeType => "i64");
  const got: unknown[] = [];
  const probe = registerAsItIs((...args) => got.push(...args), "void", params);
  if (probe === undefined) return undefined;
  koffiFunctionAt(probe, "void", params)(...sent);
  unregister(probe);
  const lag = got
    .slice(8)
    .map(Number)
    .indexOf(sent[8] as number);
  if (lag < 0) throw new Error("this version of koffi loses the arguments that a callback gets on the stack");
  return lag;
}

function registerAsItIs(fn: NativeFunction, result: NativeType, params: NativeType[]): bigint | undefined {
  if (types.size === 0) raiseStacks();
  const type = interned(`${result}(*)(${params})`, () => koffi().pointer(prototype(result, params, nativeType)));
  try {
    return koffi().register(fn, type);
  } catch (error) {
    if (/too many callbacks/i.test(String(error))) return undefined;
    throw error;
  }
}

/** In the whole process. */
export function freeCallbackSlots(): number {
  return 8192 - koffi().stats().callbacks;
}

export function unregister(address: bigint): void {
  koffi().unregister(address);
}

let hasViews = true;

function koffiView(address: bigint, length: number): ArrayBuffer | undefined {
  if (!hasViews || host.process.versions.electron) return undefined;
  try {
    return koffi().view(address, length);
  } catch (error) {
    // With a view of one byte, the fault was in the length.
    if (length !== 1 && koffiView(address, 1)) throw error;
    hasViews = false;
    return undefined;
  }
}

export const koffiBackend: Backend = {
  openLibrary: openWithKoffi,
  functionAt: koffiFunctionAt,
  register: registerWithKoffi,
  forThreads: (fn) => fn,
  bufferAddress: (buffer) => koffi().address(buffer),
  bufferAt: koffiView,
  stringAt: (address, length) =>
    length === undefined ? koffi().decode.string(address) : koffi().decode.string(address, length),
  peek: (address, type) => koffi().decode[NAMES[type]](address),
  poke: (address, type, value) => koffi().encode(address, koffi().types[NAMES[type]], value),
  errno: () => koffi().errno(),
  setErrno: (value) => void koffi().errno(value),
};
