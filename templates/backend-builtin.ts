// The back end that calls through a runtime's own FFI. It opens libraries with the system's `dlopen`, as koffi does, so
// both find the same code. What that FFI cannot pass goes to koffi, which is loaded only then.
import { argumentWords, takingCarriers } from "./backend-argument-words.js";
import { builtinFunction, type Linker, passesExactly, type Word } from "./backend-builtin-call.js";
import { Loans } from "./backend-builtin-loans.js";
import { callbackNesting, countingNesting } from "./backend-builtin-nesting.js";
import { koffiBackend } from "./backend-koffi.js";
import { koffiLoading } from "./backend-koffi-load.js";
import { resultWords, wordReader } from "./backend-result-words.js";
import { host } from "./host.js";
import type { Backend, NativeFunction, NativeLibrary, NativeType, OpenFlags } from "./native.js";
import { readScalar, scalarSize, writeScalar } from "./scalars.js";

/** A function by its address, by its name, or both. With no `file`, the name is looked up in the whole process. */
export interface Callee {
  address?: bigint;
  file?: string | undefined;
  symbol?: string;
}

/** What differs between Bun and Deno. */
export interface BuiltinFfi {
  /** Whether a result may be a record, which then comes as a `Uint8Array`. */
  givesRecords: boolean;
  link(callee: Callee, result: Word, params: Word[]): NativeFunction;
  /** The code to pass for the typed array that has this name. As a function it would be one too many to inline. */
  passedView(view: string): string;
  /** The same for a number or bigint, as 64 bits. */
  passedWide(integer: string): string;
  /** What that code refers to. */
  helpers: object;
  bufferAt(address: bigint, length: number): ArrayBuffer;
  /** Up to the first NUL. */
  stringAt(address: bigint): string;
}

interface Loader {
  /** The library that has `dlsym`. */
  file: string;
  /** `RTLD_DEFAULT`. */
  everything: bigint;
  errnoLocation: string;
  global: number;
  local: number;
  deep: number;
}

function systemLoader(): Loader {
  return host.process.platform === "darwin"
    ? { file: "/usr/lib/libSystem.B.dylib", everything: -2n, errnoLocation: "__error", global: 8, local: 4, deep: 0 }
    : { file: "libdl.so.2", everything: 0n, errnoLocation: "__errno_location", global: 0x100, local: 0, deep: 8 };
}

/** Undefined where the FFI cannot make the call, even with its records taken apart. */
function withCarriers(
  linker: Linker,
  callee: Callee,
  result: NativeType,
  params: NativeType[],
  inKoffi: () => NativeFunction,
): NativeFunction | undefined {
  const words = argumentWords(result, params);
  const returned = resultWords(result);
  const passed = words?.map(({ type }) => type) ?? params;
  const given = returned?.length === 1 ? (returned[0] as NativeType) : result;
  if (!passesExactly(linker.ffi, given, passed)) return undefined;
  const isPlain = !words && !result.endsWith("]");
  const direct = builtinFunction(linker, callee, given, passed, isPlain ? inKoffi : undefined);
  if (isPlain) return direct;
  const read = returned?.length === 1 ? wordReader(returned) : (head: unknown) => ({ head });
  const giving: NativeFunction = result.endsWith("]") ? (...args) => read(direct(...args)) : direct;
  const call = words ? takingCarriers(words, giving, inKoffi) : giving;
  const nesting = callbackNesting();
  return (...args) => (nesting.isDeep ? inKoffi() : call)(...args);
}

export function builtinBackend(ffi: BuiltinFfi): Backend {
  const loader = systemLoader();
  // Until its address is known, there is no `errno` to keep.
  let errnoCell: Int32Array = new Int32Array(1);
  const keepingErrno = <T>(action: () => T): T => {
    const code = errnoCell[0] as number;
    const result = action();
    errnoCell[0] = code;
    return result;
  };
  koffiLoading.around = keepingErrno;
  const bufferAddress = (buffer: ArrayBufferView): bigint => addressInC(buffer, buffer, 0) ?? 0n;
  const linker: Linker = { ffi, loans: new Loans(bufferAddress), keepingErrno };

  const dlsymAsItIs = ffi.link({ file: loader.file, symbol: "dlsym" }, "u64", ["u64", "buffer"]);
  const encoder = new host.TextEncoder();
  const dlsym = (handle: bigint, symbol: string): bigint | undefined =>
    (dlsymAsItIs(handle, encoder.encode(`${symbol}\0`)) as bigint) || undefined;
  const fromLibc = <Result>(symbol: string, result: NativeType, params: NativeType[]) =>
    builtinFunction(
      linker,
      { address: dlsym(loader.everything, symbol) as bigint, symbol },
      result,
      params,
    ) as NativeFunction<Result>;

  errnoCell = new Int32Array(ffi.bufferAt(fromLibc<bigint>(loader.errnoLocation, "pointer", [])(), 4));
  const addressInC = fromLibc<bigint | null>("memmove", "pointer", ["pointer", "pointer", "u64"]);
  const move = fromLibc("memmove", "void", ["pointer", "pointer", "u64"]);
  const dlopen = fromLibc<bigint | null>("dlopen", "pointer", ["string", "i32"]);
  const dlerror = fromLibc<string | null>("dlerror", "string", []);
  const word = new DataView(new ArrayBuffer(8));
  const wordAddress = bufferAddress(new Uint8Array(word.buffer));
  const decoder = new host.TextDecoder("utf-8", { ignoreBOM: true });

  /** Writing a function's code costs as much as thousands of calls, and some callers bind at each one. */
  const functions = new Map<string, NativeFunction>();
  const twins = new WeakMap<NativeFunction, () => NativeFunction>();
  const functionOf = (callee: Callee, result: NativeType, params: NativeType[], byKoffi: () => NativeFunction) => {
    const key = `${callee.address} ${callee.symbol} ${result}(${params})`;
    const known = functions.get(key);
    if (known) return known;
    let twin: NativeFunction | undefined;
    const inKoffi = (): NativeFunction => (twin ??= keepingErrno(byKoffi));
    const fn = withCarriers(linker, callee, result, params, inKoffi) ?? inKoffi();
    twins.set(fn, inKoffi);
    functions.set(key, fn);
    return fn;
  };

  const handleOf = (path: string, { lazy, global, deep }: OpenFlags): bigint => {
    const handle = dlopen(path, (lazy ? 1 : 2) | (global ? loader.global : loader.local) | (deep ? loader.deep : 0));
    if (handle !== null) return handle;
    const reason = dlerror() ?? "it did not load";
    throw new Error(reason.startsWith(path) ? reason.slice(path.length).replace(/^[: ]+/, "") : reason);
  };

  return {
    openLibrary(path, flags): NativeLibrary {
      const handle = path === null ? loader.everything : handleOf(path, flags);
      let inKoffi: NativeLibrary | undefined;
      return {
        address: (symbol) => dlsym(handle, symbol),
        bind<Result>(symbol: string, result: NativeType, params: NativeType[]) {
          const address = dlsym(handle, symbol);
          if (address === undefined) throw new Error(`the symbol "${symbol}" is not in ${path ?? "this process"}`);
          return functionOf({ address, file: path ?? undefined, symbol }, result, params, () => {
            inKoffi ??= koffiBackend.openLibrary(path, flags);
            return inKoffi.bind(symbol, result, params);
          }) as NativeFunction<Result>;
        },
      };
    },
    functionAt: (address, result, params) =>
      functionOf({ address }, result, params, () => koffiBackend.functionAt(address, result, params)),
    register: (fn, result, params) => koffiBackend.register(countingNesting(fn), result, params),
    forThreads: (fn) => twins.get(fn)?.() ?? fn,
    bufferAddress,
    bufferAt: (address, length) => (length === 0 ? new ArrayBuffer(0) : ffi.bufferAt(address, length)),
    stringAt(source, length) {
      if (length === undefined) return ffi.stringAt(typeof source === "bigint" ? source : bufferAddress(source));
      if (length === 0) return "";
      return decoder.decode(
        typeof source === "bigint" ? new Uint8Array(ffi.bufferAt(source, length)) : source.subarray(0, length),
      );
    },
    peek(address, type) {
      move(wordAddress, address, scalarSize(type));
      return readScalar(word, type, 0);
    },
    poke(address, type, value) {
      writeScalar(word, type, 0, value);
      move(address, wordAddress, scalarSize(type));
    },
    errno: () => errnoCell[0] as number,
    setErrno(value) {
      errnoCell[0] = value;
    },
  };
}
