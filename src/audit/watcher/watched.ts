// The function that a binding calls in place of C's.
import { Call } from "./call.js";
import { blameIgnoredCounts } from "./counts.js";
import { readEvents } from "./events.js";
import { sweep } from "./leaks.js";
import { judgeLoans, lendMemory } from "./lent.js";
import { findHolders, judgeObjects, passObjects } from "./objects.js";
import { judgeOutputs, readOutputs, snapshotRoots } from "./outputs.js";
import { checkDangling } from "./releases.js";
import type { Declarations, NativeFunction } from "./seam.js";
import type { WatchedFunction } from "./site.js";

interface AsyncResult {
  value: unknown;
  errno: number;
}

type CallAsync = (fn: NativeFunction, args: unknown[]) => Promise<AsyncResult>;

export interface Watched extends NativeFunction {
  /** Takes the place of the run time's `callAsync`, which it is given. */
  onThread(callAsync: CallAsync, args: unknown[], convert?: (value: unknown) => unknown): Promise<AsyncResult>;
}

/** `thunk` is called with the function's own types, but gives a string as a pointer, which tells whose it is. */
export function watched(
  fn: WatchedFunction,
  thunk: bigint,
  result: string,
  params: string[],
  declarations?: Declarations,
): Watched {
  const { watch } = fn;
  const { seam } = watch.observer;
  const raw = result === "string" ? "pointer" : result;
  const native = seam.functionAt(thunk, raw, params);
  declarations?.set(native, { direct: native, address: thunk, result: raw, params });
  const nothing = result === "void" ? undefined : raw === "pointer" ? null : result === "bool" ? true : 0;
  const converted = (value: unknown): unknown =>
    result === "string" && value !== null ? seam.stringAt(value as bigint) : value;

  const call = (...args: unknown[]): unknown => {
    // Watching makes calls of its own, and the program must see the `errno` of this one.
    let code = seam.backendErrno();
    const made = start(fn, args, false);
    let value: unknown = nothing;
    try {
      seam.setBackendErrno(code);
      if (!made.isSkipped) value = native(...args);
      code = seam.backendErrno();
    } finally {
      end(made, value);
      seam.setBackendErrno(code);
    }
    return converted(value);
  };
  const onThread: Watched["onThread"] = async (callAsync, args, convert = (value) => value) => {
    const made = start(fn, args, true);
    let ended: AsyncResult = { value: nothing, errno: 0 };
    try {
      if (!made.isSkipped) ended = await callAsync(native, args);
    } finally {
      end(made, ended.value);
    }
    return { ...ended, value: convert(converted(ended.value)) };
  };
  return Object.assign(call, { onThread });
}

function start(fn: WatchedFunction, args: unknown[], isAsync: boolean): Call {
  const { watch } = fn;
  const { observer, running } = watch;
  fn.noteCall();
  watch.calls++;
  if (observer.hasEvents) readEvents(watch);
  const call = new Call(fn, args, isAsync);
  passObjects(call);
  if (fn.lent.length > 0 || watch.loose.length > 0) lendMemory(call);
  if (fn.outputs.length > Number(fn.result !== undefined)) call.held = readOutputs(call);
  if (call.isSampled && !fn.isReleaser) {
    findHolders(call);
    if (fn.outputs.length > 0 || fn.objects.some(({ type }) => type?.counted))
      call.snapshot = observer.snapshot(snapshotRoots(call));
  }
  const outer = running.at(-1);
  if (outer) outer.hasNested = true;
  running.push(call);
  return call;
}

function end(call: Call, result: unknown): void {
  const { fn } = call;
  const { watch } = fn;
  const { ledger, running } = watch;
  if (running.at(-1) === call) running.pop();
  else running.splice(running.indexOf(call), 1);
  call.result = result;
  call.hasResult = true;
  if (fn.outputs.length > 0) call.given = readOutputs(call);
  if (fn.isReleaser) blameIgnoredCounts(call);
  if (watch.observer.hasEvents) readEvents(watch, call);
  judgeObjects(call);
  judgeOutputs(call);
  judgeLoans(call);
  if (ledger.dangling.length > 0 && (call.isSampled || watch.calls % 64 === 0)) checkDangling(watch, call);
  if (fn.isReleaser && ledger.isWaiting && ledger.sweeps.takes()) sweep(watch);
}
