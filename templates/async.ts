// Calls on a worker thread.
import type { Callback } from "./callback.js";
import { principal, type Watcher, watch } from "./frames.js";
import { host } from "./host.js";
import { errno, type NativeFunction, raiseStacks, STACK_SIZE } from "./native.js";

export interface AsyncResult<T> {
  value: T;
  /** As the call left it on its thread. */
  errno: number;
}

/** koffi takes 256 calls from the whole process, and each has a stack from the moment it is accepted. */
const MAX_RUNNING = 64;

// This runs at import since other code may load a library before the first call.
let warning =
  raiseStacks() < STACK_SIZE &&
  "async calls have only koffi's small default stack, since it loaded a library before this binding was imported";

let callsRunning = 0;
/** Each starts a call, or returns false if koffi has no room. */
const waiting = new Set<() => boolean>();

function startWaiting(): void {
  for (const start of waiting) {
    if (callsRunning >= MAX_RUNNING) return;
    if (start()) {
      waiting.delete(start);
      continue;
    }
    // Other code has used up koffi's queue, so no call of ours may end and bring us back here.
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
  if (warning) host.process.emitWarning(warning);
  warning = "";
  return new Promise((resolve, reject) => {
    const watcher: Watcher = {
      principal: principal(),
      claims: (source) => !(source as Callback).disposed && args.includes((source as Callback).pointer),
    };
    let unwatch: (() => void) | undefined;
    const end = (error: unknown, result?: Raw): void => {
      const code = errno();
      callsRunning--;
      // An exception reaches the watcher in a microtask, which may not have run yet.
      host.queueMicrotask(() => {
        unwatch?.();
        if (error || watcher.thrown) reject(error || watcher.thrown?.error);
        else resolve({ value: convert ? convert(result as Raw) : (result as unknown as T), errno: code });
        startWaiting();
      });
    };
    waiting.add(() => {
      callsRunning++;
      try {
        fn.async(...args, end);
      } catch (error) {
        if (/too many asynchronous calls/i.test(String(error))) {
          callsRunning--;
          return false;
        }
        end(error);
      }
      unwatch = watch(watcher);
      return true;
    });
    if (waiting.size === 1) startWaiting();
  });
}
