// Calls on a worker thread.
import type { Callback } from "./callback.js";
import { principal, type Watcher, watch } from "./frames.js";
import { host, isWindows } from "./host.js";
import { clearingErrno } from "./linux-async.js";
import { backendErrno, MAX_ASYNC_CALLS, type NativeFunction, prepareAsync, startAsync } from "./native.js";
import { reportingErrors } from "./windows-async.js";

export interface AsyncResult<T> {
  value: T;
  /** As the call left it on its thread. */
  errno: number;
  /** What `GetLastError` gave there, on Windows. */
  lastError?: number;
}

let warningDue: (() => string | undefined) | undefined = prepareAsync();

let callsRunning = 0;
/** Each starts a call, or returns false if the back end has no room. */
const waiting = new Set<() => boolean>();

function startWaiting(): void {
  for (const start of waiting) {
    if (callsRunning >= MAX_ASYNC_CALLS) return;
    if (start()) {
      waiting.delete(start);
      continue;
    }
    // Other code has used up its queue, so no call of ours may end and bring us back here.
    if (callsRunning === 0) host.setTimeout(startWaiting, 1);
    return;
  }
}

/** `args` are checked already, and stay reachable until the call has ended. */
export function callAsync<Raw, T = Raw>(
  fn: NativeFunction<Raw>,
  args: unknown[],
  convert?: (result: Raw) => T,
): Promise<AsyncResult<T>> {
  // Under an audit, the watcher comes back here with the function itself.
  if ("onThread" in fn) return (fn.onThread as (...args: unknown[]) => never)(callAsync, args, convert);
  const warning = warningDue?.();
  if (warning) host.process.emitWarning(warning);
  warningDue = undefined;
  return new Promise((resolve, reject) => {
    const watcher: Watcher = {
      principal: principal(),
      claims: (source) => !(source as Callback).disposed && args.includes((source as Callback).pointer),
    };
    const call = isWindows
      ? reportingErrors(fn, args)
      : { fn: clearingErrno(fn), args, causes: () => ({ errno: backendErrno() }) };
    let unwatch: (() => void) | undefined;
    const end = (error: unknown, result?: Raw): void => {
      const causes = call.causes();
      callsRunning--;
      // An exception reaches the watcher in a microtask, which may not have run yet.
      host.queueMicrotask(() => {
        unwatch?.();
        if (error || watcher.thrown) reject(error || watcher.thrown?.error);
        else resolve({ value: convert ? convert(result as Raw) : (result as unknown as T), ...causes });
        startWaiting();
      });
    };
    waiting.add(() => {
      callsRunning++;
      if (!startAsync(call.fn, call.args, end)) {
        callsRunning--;
        return false;
      }
      unwatch = watch(watcher);
      return true;
    });
    if (waiting.size === 1) startWaiting();
  });
}
