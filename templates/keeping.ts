// Closures and data whose end is not simply that of one holder.
import type { Scope } from "./call.js";
import type { AnyFunction, FunctionPointer, Signature } from "./callback.js";
import { keptClosure } from "./closure.js";
import { anchorOf, type Given } from "./handle.js";
import { keep, keeperOf, unkeep } from "./kept.js";
import type { Anchor, Kept } from "./lifetime.js";
import { supersede } from "./slots.js";

/** For each keeper and key, what the last call gave. */
const latest = new WeakMap<Anchor, Map<string, Kept[]>>();

/**
 * As `keepWith`, where nothing says that a later call replaces an earlier. The earlier stays until slots run short.
 * The key starts with the name of the C function.
 */
export function keepBeside(call: Scope, holder: Given, ...key: unknown[]): void {
  const [anchor, items] = [anchorOf(holder), call.takeLasting()];
  const keeper = keeperOf(anchor);
  const byKey = latest.get(keeper) ?? new Map<string, Kept[]>();
  const name = [anchor?.resource.pointer, ...key].map(String).join("\0");
  const earlier = byKey.get(name);
  latest.set(keeper, byKey.set(name, items));
  keep(anchor, undefined, items);
  if (earlier) supersede(letGoLater(new WeakRef(keeper), new WeakRef(earlier)), String(key[0]));
}

function letGoLater(keeper: WeakRef<Anchor>, items: WeakRef<Kept[]>): () => void {
  return () => {
    const [anchor, slot] = [keeper.deref(), items.deref()];
    if (anchor && slot) unkeep(anchor, slot);
  };
}

/** As `keepWith`, where C stores the arguments in several objects. They last until all of those are gone. */
export function keepWithEach(call: Scope, holders: Given[], ...key: unknown[]): void {
  const items = call.takeLasting();
  const name = key.length > 0 ? key.map(String).join("\0") : undefined;
  // Nothing is stored in NULL.
  for (const anchor of holders.map(anchorOf)) if (anchor) keep(anchor, name, items);
}

interface Destruction {
  held?: Kept[] | undefined;
  isCalled?: boolean;
}

/** A closure by which C says that it has done with the call's data. That and the closures live at least until then. */
export function keptDestructor<Fn extends AnyFunction>(
  call: Scope,
  signature: Signature<Fn>,
  fn: NoInfer<Fn>,
  where: string,
  holder?: unknown,
): FunctionPointer<Fn> {
  const state: Destruction = {};
  call.whenKept = holdUnlessCalled.bind(undefined, state, call.whenKept);
  const notifying = (...args: never[]): unknown => {
    state.isCalled = true;
    if (state.held) unkeep(keeperOf(undefined), state.held);
    state.held = undefined;
    return fn(...args);
  };
  return keptClosure(call, signature, notifying as Fn, where, holder);
}

function holdUnlessCalled(state: Destruction, next: Scope["whenKept"], items: Kept[]): void {
  next?.(items);
  if (state.isCalled) return;
  state.held = items.filter(({ needs }) => !needs);
  keep(undefined, undefined, state.held);
}
