// Closures that C calls.
import { dropAll, type Scope } from "./call.js";
import { type AnyFunction, Callback, type FunctionPointer, Signature } from "./callback.js";
import { wrongType } from "./check.js";
import { afterNativeCalls } from "./frames.js";
import { anchorOf, type Given, type Handle } from "./handle.js";
import { keep, keeperOf } from "./kept.js";
import type { Kept, Lender } from "./lifetime.js";
import { onlyNullptr } from "./null.js";
import type { Pointer } from "./pointer.js";
import type { SlotHolder } from "./slot-pool.js";

export function assertFunction(value: unknown, where: string): void {
  if (typeof value !== "function") wrongType(value, where, "a function");
}

/** False for NULL. Anything else is refused. */
export function isClosure(value: unknown, where: string, nullable = false): value is AnyFunction {
  if (typeof value === "function") return true;
  if (!nullable || value !== null) onlyNullptr(value, where, "a function");
  return false;
}

/** C can call it until the call ends. */
export function transientClosure<Fn extends AnyFunction>(
  call: Scope,
  signature: Signature<Fn>,
  fn: NoInfer<Fn>,
  where: string,
): FunctionPointer<Fn> {
  const callback = new Callback(signature, fn, undefined, where, true);
  call.during({ data: callback, drop: callback.dispose.bind(callback) });
  return callback.pointer;
}

/** C can call it for as long as the holder that the call names. That is given here too if a later call may replace it. */
export function keptClosure<Fn extends AnyFunction>(
  call: Scope,
  signature: Signature<Fn>,
  fn: NoInfer<Fn>,
  where: string,
  holder?: unknown,
): FunctionPointer<Fn> {
  const [pointer, kept] = weakCallback(signature, fn, where, holder as Given);
  call.lasting(kept);
  return pointer;
}

/** For a function pointer in a struct. Null removes it. */
export function fieldClosure<Fn extends AnyFunction>(
  holder: Handle,
  field: string,
  signature: Signature<Fn>,
  fn: NoInfer<Fn> | null,
): FunctionPointer<Fn> | null {
  const [pointer, kept] = fn ? weakCallback(signature, fn, `${holder.constructor.name}.${field}`, holder) : [null, {}];
  keep(anchorOf(holder), field, [kept]);
  return pointer;
}

/** The slot holds the closure weakly, or one that uses its own handle would keep that from ever being collected. */
function weakCallback<Fn extends AnyFunction>(
  signature: Signature<Fn>,
  fn: Fn,
  where: string,
  holder: Given,
): [FunctionPointer<Fn>, Kept] {
  const weak = relay(new WeakRef(fn), signature.result) as Fn;
  const callback = new Callback(signature, weak, undefined, where, false, slotHolder(holder));
  return [callback.pointer, { data: callback, reachable: fn, drop: callback.end.bind(callback) }];
}

function slotHolder(handle: Given): SlotHolder | undefined {
  const anchor = anchorOf(handle);
  if (!anchor) return undefined;
  const keeper = keeperOf(anchor).resource;
  return { address: anchor.resource.pointer, keeper: keeper.pointer === null ? undefined : keeper };
}

function relay(reference: WeakRef<AnyFunction>, result: unknown): AnyFunction {
  const nothing = result === "pointer" ? null : result === "bool" ? false : 0;
  return (...args) => {
    const fn = reference.deref();
    return fn ? fn(...args) : nothing;
  };
}

const awaitingNotice = new Map<bigint, Kept[]>();
let lastTicket = 0n;
let notice: Callback<(ticket: Pointer | null) => void> | undefined;

/** The destroy notification that goes with `keepUntilNotified`. */
export function notification(): Pointer<"function"> {
  notice ??= new Callback(new Signature("void", ["pointer"]), (given) => letGoOf(given ?? 0n));
  return notice.pointer;
}

function letGoOf(ticket: bigint): void {
  const items = awaitingNotice.get(ticket) ?? [];
  awaitingNotice.delete(ticket);
  afterNativeCalls(() => dropAll(items));
}

/** Gives the user data to pass. The call's closures live until C hands that to the notification. */
export function keepUntilNotified(call: Scope): Pointer {
  const given = ++lastTicket as Pointer;
  awaitingNotice.set(given, call.takeLasting());
  call.offer({ drop: letGoOf.bind(undefined, given) });
  return given;
}

/** The handles that a closure is given can be used until it returns. */
export function lending<T>(run: (lender: Lender) => T): T {
  const lender = { disposed: false };
  try {
    return run(lender);
  } finally {
    lender.disposed = true;
  }
}

/** A closure that returns nothing gives C a 0. */
// biome-ignore lint/suspicious/noConfusingVoidType: only `void` admits a function with no return statement
export function orZero<T>(result: T | void): T | 0 {
  return (result ?? 0) as T | 0;
}
