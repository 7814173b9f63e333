// What happens around a JavaScript callback that C calls. An exception must not unwind through C, and nothing
// that C is working on may be freed under it, so both wait until the native call has returned.
import { host } from "./host.js";

interface Thrown {
  error: unknown;
  source: object;
  depth: number;
}

/** An async call that takes the exceptions of callbacks which have no synchronous caller. */
export interface Watcher {
  claims(source: object): boolean;
  thrown?: { error: unknown };
}

const state = {
  /** Whether `returned` has anything to do. */
  pending: false,
  /** How many callbacks are running. */
  depth: 0,
  /** Identifies the innermost running callback; 0 outside any. */
  frame: 0,
  frames: 0,
  /** The depth at which a façade method has asked for exceptions to wait. */
  heldAt: -1,
};
const thrown: Thrown[] = [];
const deferred: (() => void)[] = [];
const watchers = new Set<Watcher>();

/** Runs a callback for C. When it throws, C gets `fallback`, as it does from further calls of it in that native call. */
export function invoke<T>(source: object, run: () => T, fallback: T): T {
  if (state.pending && thrown.some((each) => each.source === source && each.depth === state.depth)) return fallback;
  const outer = state.frame;
  state.frame = ++state.frames;
  state.depth++;
  try {
    return run();
  } catch (error) {
    thrown.push({ error, source, depth: state.depth - 1 });
    markPending();
    return fallback;
  } finally {
    state.depth--;
    state.frame = outer;
  }
}

/** Follows each native call that may have run a callback: throws what the callback threw. */
export function returned<T>(result: T): T {
  if (state.pending && state.heldAt !== state.depth) settle();
  return result;
}

/** Makes exceptions wait for `resume`, so that the caller can first take charge of what the call handed out. */
export function suspend(): number {
  const outer = state.heldAt;
  state.heldAt = state.depth;
  return outer;
}

export function resume(outer: number): void {
  state.heldAt = outer;
  returned(undefined);
}

export function currentFrame(): number {
  return state.frame;
}

/** Runs `action` once no native call that has called back is under way. */
export function afterNativeCalls(action: () => void): void {
  if (state.depth === 0) {
    action();
    return;
  }
  deferred.push(action);
  markPending();
}

/** Call the result when the async call has finished. */
export function watch(watcher: Watcher): () => void {
  watchers.add(watcher);
  return () => watchers.delete(watcher);
}

function markPending(): void {
  if (!state.pending) host.queueMicrotask(settleWithoutCaller);
  state.pending = true;
}

function settle(): void {
  const index = thrown.findIndex(({ depth }) => depth >= state.depth);
  const [first] = index < 0 ? [] : thrown.splice(index);
  const due = state.depth === 0 ? deferred.splice(0) : [];
  state.pending = thrown.length > 0 || deferred.length > 0;
  for (const action of due) action();
  if (first) throw first.error;
}

/** A callback from another thread has no caller on this one. */
function settleWithoutCaller(): void {
  const unclaimed = thrown.splice(0).filter(({ error, source }) => {
    const all = [...watchers];
    const watcher = all.find((each) => each.claims(source)) ?? all[0];
    if (watcher) watcher.thrown ??= { error };
    return !watcher;
  });
  thrown.push(...unclaimed);
  settle();
}
