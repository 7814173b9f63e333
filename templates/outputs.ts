// An array that C may write any amount to, and does not keep. C gets a guarded copy, which is kept in step with the array.
import type { Guard, Scope } from "./call.js";
import { mirrors } from "./frames.js";
import { host } from "./host.js";
import { type Numbers, OutputCopy, SHORT_OUTPUT } from "./output-copy.js";
import { isPadded } from "./stand-ins.js";

/** A copy's memory is never given back. */
const LONGEST_GUARDED = 64 * 1024 * 1024;
/** The bytes of long arrays that a parameter may have copied before its calls have earned any. */
const FULL_ALLOWANCE = 256 * 1024 * 1024;
/** Roughly what is copied there and back in a millisecond. */
const BYTES_PER_MILLISECOND = 1024 * 1024;
const SHORTEST_INTERVAL = 10;

/** By parameter. A program may pass a long array to very many short calls, and copying would then be all that it does. */
const allowances = new Map<string, number>();

function addToAllowance(where: string, bytes: number): void {
  allowances.set(where, Math.min((allowances.get(where) ?? FULL_ALLOWANCE) + bytes, FULL_ALLOWANCE));
}

/** The call earns as much as a short array costs, and as much as could have been copied in the time that it takes. */
function timeCall(call: Scope, where: string): void {
  const start = host.performance.now();
  const check = (): undefined =>
    void addToAllowance(where, SHORT_OUTPUT + (host.performance.now() - start) * BYTES_PER_MILLISECOND);
  // It is checked before anything is copied back.
  call.guards = [{ check }, ...(call.guards ?? [])];
}

class GuardedOutput implements Guard {
  readonly copy: OutputCopy;
  readonly #data: Numbers;
  readonly #where: string;
  #timer: unknown;

  constructor(data: Numbers, where: string, isAsync: boolean, mayCallBack: boolean) {
    this.copy = new OutputCopy(data, where, isAsync);
    this.#data = data;
    this.#where = where;
    // The closures that run during an async call are mostly those of other calls.
    if (mayCallBack || !isAsync) mirrors.add(this.copy);
    if (isAsync) this.#reconcileLater();
  }

  /** The program may watch the array fill, or set a flag in it for C. */
  #reconcileLater(): void {
    const interval = Math.max(SHORTEST_INTERVAL, (50 * this.#data.byteLength) / BYTES_PER_MILLISECOND);
    this.#timer = host.setTimeout(() => {
      this.copy.reconcile();
      this.#reconcileLater();
    }, interval);
  }

  #stopReconciling(): void {
    mirrors.delete(this.copy);
    if (this.#timer !== undefined) host.clearTimeout(this.#timer);
  }

  check(): Error | undefined {
    this.#stopReconciling();
    if (this.copy.finish()) return undefined;
    const { byteLength, BYTES_PER_ELEMENT: width = 1 } = this.#data;
    const room = `${byteLength / width} ${width === 1 ? "bytes" : "elements"}`;
    const [fn, param] = this.#where.split(": ");
    return new RangeError(
      `${fn} wrote past the end of ${/^\d/.test(param as string) ? "parameter " : ""}${param}, which has only ${room}. Pass a longer array. To have that checked before the call, add to the config: functions: { ${fn}: { params: { ${param}: { minLength: … } } } }`,
    );
  }

  free(): void {
    this.#stopReconciling();
    this.copy.free();
  }
}

function guarded<T>(call: Scope, data: T, where: string, others: unknown[], mayCallBack: boolean): T {
  if (!ArrayBuffer.isView(data) || isPadded(data)) return data;
  const size = data.byteLength;
  const isShared = Reflect.get(data.buffer, Symbol.toStringTag) === "SharedArrayBuffer";
  if (isShared || others.some((other) => ArrayBuffer.isView(other) && overlap(data, other))) return data;
  const isLong = size > SHORT_OUTPUT;
  if (isLong && (mayCallBack || size > LONGEST_GUARDED)) return data;
  let passed = data;
  if (!isLong || size <= (allowances.get(where) ?? FULL_ALLOWANCE)) {
    if (isLong) addToAllowance(where, -size);
    const guard = new GuardedOutput(data, where, call.isAsync, mayCallBack);
    call.guard(guard);
    passed = guard.copy.like(data);
  }
  if (isLong) timeCall(call, where);
  return passed;
}

/**
 * `where` is the function and the parameter as the config names them. Memory that is shared between threads stays where
 * it is, and so does what one of the `others` overlaps. An async call asks for this when its turn has come.
 */
export function guardedOutput<T>(call: Scope, data: T, where: string, ...others: unknown[]): T {
  return guarded(call, data, where, others, false);
}

/** For a call that may run closures. A long array stays where it is, or it would be copied for each of them. */
export function guardedBesideClosures<T>(call: Scope, data: T, where: string, ...others: unknown[]): T {
  return guarded(call, data, where, others, true);
}

/** Has an async call wait as one with cells does, so that there are no more copies than calls that run. */
export function awaitRoom(call: Scope): void {
  call.guards ??= [];
}

function overlap(a: ArrayBufferView, b: ArrayBufferView): boolean {
  if (a.buffer !== b.buffer) return false;
  return a.byteOffset < b.byteOffset + b.byteLength && b.byteOffset < a.byteOffset + a.byteLength;
}

/** A pointer that C gave into such a copy, as one into the caller's array. */
export function inOriginal<P extends bigint | null>(call: Scope, pointer: P): P {
  for (const guard of call.guards ?? []) {
    const moved = pointer !== null && guard instanceof GuardedOutput ? guard.copy.inOriginal(pointer) : undefined;
    if (moved !== undefined) return moved as P;
  }
  return pointer;
}
