// Chooses the back end at its first use: the runtime's own FFI on Bun and Deno, and koffi elsewhere.
import { builtinBackend } from "./backend-builtin.js";
import { bunFfi } from "./backend-bun.js";
import { denoFfi, isGranted } from "./backend-deno.js";
import { koffiBackend, stackWarning, startOnThread } from "./backend-koffi.js";
import { host, isWindows } from "./host.js";
import type { Backend, NativeFunction, NativeLibrary, NativeType, OpenFlags, Scalar } from "./native.js";

const BACKEND_VARIABLE = "GEN_FACADE_BACKEND";

let chosenBackend: Backend | undefined;

function backend(): Backend {
  return chosenBackend ?? chooseBackend();
}

function chooseBackend(): Backend {
  const asked = isGranted({ name: "env", variable: BACKEND_VARIABLE }) && host.process.env[BACKEND_VARIABLE];
  if (asked && asked !== "koffi" && asked !== "auto")
    throw new Error(`${BACKEND_VARIABLE} must be "koffi" or "auto", not "${asked}"`);
  // Only koffi promises to keep what `GetLastError` gives from one call to the next.
  const ffi = asked === "koffi" || isWindows ? undefined : (bunFfi() ?? denoFfi());
  chosenBackend = ffi ? builtinBackend(ffi) : koffiBackend;
  return chosenBackend;
}

/** To be called at import, since other code may load a library first. The result gives a warning, if one is due. */
export function prepareAsync(): () => string | undefined {
  if (backend() === koffiBackend) stackWarning();
  return stackWarning;
}

/** Starts a call on another thread, or gives false while there is no room for one. `backendErrno` is its own in `end`. */
export function startAsync<Result>(
  fn: NativeFunction<Result>,
  args: unknown[],
  end: (error: unknown, result?: Result) => void,
): boolean {
  return startOnThread(() => backend().forThreads(fn), args, end);
}

export function openLibrary(path: string | null, flags: OpenFlags = {}): NativeLibrary {
  return backend().openLibrary(path, flags);
}

export function functionAt(address: bigint, result: NativeType, params: NativeType[]): NativeFunction {
  return backend().functionAt(address, result, params);
}

export function register(fn: NativeFunction, result: NativeType, params: NativeType[]): bigint | undefined {
  return backend().register(fn, result, params);
}

export function bufferAddress(buffer: ArrayBufferView): bigint {
  return backend().bufferAddress(buffer);
}

export function bufferAt(address: bigint, length: number): ArrayBuffer | undefined {
  return backend().bufferAt(address, length);
}

export function stringAt(address: bigint | Uint8Array, length?: number): string {
  return backend().stringAt(address, length);
}

export function peek(address: bigint, type: Scalar): number | bigint {
  return backend().peek(address, type);
}

export function poke(address: bigint, type: Scalar, value: number | bigint): void {
  backend().poke(address, type, value);
}

export function backendErrno(): number {
  return backend().errno();
}

export function setBackendErrno(value: number): void {
  backend().setErrno(value);
}
