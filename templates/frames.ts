// What happens around a JavaScript callback that C calls. An exception must not unwind through C, and nothing
// that C is working on may be freed under it, so both wait until the native call has returned.
import { host } from "./host.js";
import { shared } from "./shared.js";

interface Thrown {
  error: unknown;
  source: object;
  depth: number;
}

/** An async call that takes the exceptions of callbacks which have no synchronous caller. */
export interface Watcher {
  claims(source: object): boolean;
  /** The façade's call that it is part of. That one throws, once it has taken charge of the result. */
  principal?: Watcher | undefined;
  thrown?: { error: unknown };
  /** The callbacks that have thrown, and are not run again during it. */
  silenced?: object[];
}

const state = shared("frames", () => ({
  /** Whether `returned` has anything to do. */
  pending: false,
  /** How many callbacks are running. */
  depth: 0,
  /** Identifies the innermost running callback; 0 outside any. */
  frame: 0,
  frames: 0,
  /** The depth at which a façade method has asked for exceptions to wait. */
  heldAt: -1,
  principal: undefined as Watcher | undefined,
}));
const running = shared("running", (): object[] => []);
const silenced = shared("silenced", () => new Set<object>());
const thrown = shared("thrown", (): Thrown[] => []);
const deferred = shared("deferred", (): (() => void)[] => []);
const watchers = shared("watchers", () => new Set<Watcher>());

/** Copies of arrays that C is working on. A callback may use the arrays, so the two are made to agree before and after it. */
export const mirrors: Set<{ reconcile(): void }> = shared("mirrors", () => new Set());

function reconcileMirrors(): void {
  for (const mirror of mirrors) mirror.reconcile();
}

/** Runs a callback for C. When it throws, C gets `fallback`, as it does from further calls of it in that native call. */
export function invoke<T>(source: object, run: () => T, fallback: T): T {
  if (state.pending && thrown.some((each) => each.source === source && each.depth === state.depth)) return fallback;
  if (silenced.size > 0 && silenced.has(source)) return fallback;
  const outer = state.frame;
  state.frame = ++state.frames;
  state.depth++;
  running.push(source);
  try {
    if (mirrors.size > 0) reconcileMirrors();
    return run();
  } catch (error) {
    thrown.push({ error, source, depth: state.depth - 1 });
    markPending();
    return fallback;
  } finally {
    running.pop();
    state.depth--;
    state.frame = outer;
    if (mirrors.size > 0) reconcileMirrors();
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

/** Comes before a function that may `longjmp`. The jump would pass over the engine's frames, which ends the process. */
export function refuseInClosure(name: string): void {
  if (state.depth === 0) return;
  throw new Error(
    `${name} cannot be called inside a closure: it may leave by longjmp, which must not cross JavaScript. Throw an exception instead, or return a value that tells C of the failure`,
  );
}

export function isRunning(source: unknown): boolean {
  return running.includes(source as object);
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
  return () => {
    watchers.delete(watcher);
    for (const source of watcher.silenced ?? []) silenced.delete(source);
  };
}

/** The async calls that `start` makes leave their callbacks' exceptions to `watcher`. */
export function onBehalfOf<T>(watcher: Watcher, start: () => T): T {
  const outer = state.principal;
  state.principal = watcher;
  try {
    return start();
  } finally {
    state.principal = outer;
  }
}

export function principal(): Watcher | undefined {
  return state.principal;
}

function markPending(): void {
  if (!state.pending) host.queueMicrotask(settleWithoutCaller);
  state.pending = true;
}

function settle(): void {
  const index = thrown.findIndex(({ depth }) => depth >= state.depth);
  let failure: { error: unknown } | undefined = index < 0 ? undefined : thrown.splice(index)[0];
  const due = state.depth === 0 ? deferred.splice(0) : [];
  state.pending = thrown.length > 0 || deferred.length > 0;
  for (const action of due) {
    try {
      action();
    } catch (error) {
      failure ??= { error };
    }
  }
  if (failure) throw failure.error;
}

/** A callback from another thread has no caller on this one. */
function settleWithoutCaller(): void {
  const unclaimed = thrown.splice(0).filter(({ error, source }) => {
    const all = [...watchers];
    const claimant = all.find((each) => each.claims(source));
    const watcher = claimant ?? all[0];
    if (!watcher) return true;
    (watcher.principal ?? watcher).thrown ??= { error };
    if (claimant) {
      claimant.silenced = [...(claimant.silenced ?? []), source];
      silenced.add(source);
    }
    return false;
  });
  thrown.push(...unclaimed);
  settle();
}
