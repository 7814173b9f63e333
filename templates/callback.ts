/// <reference lib="esnext.disposable" preserve="true" />
// JavaScript functions that C can call, and C function pointers that JavaScript can.
import { bool, integer, memory, pointer, pointers, SCALAR_CHECKS, string, wide, wrongType } from "./check.js";
import type { Codec } from "./fields.js";
import { invoke, returned } from "./frames.js";
import type { Input } from "./input.js";
import { type Carrier, functionAt, type NativeFunction, type NativeType, type Scalar } from "./native.js";
import type { Pointer } from "./pointer.js";
import type { SlotHolder } from "./slot-pool.js";
import { type Slot, takeSlot } from "./slots.js";
import type { Kept, Storage } from "./storage.js";

export type AnyFunction = (...args: never[]) => unknown;

export type FunctionPointer<Fn> = Pointer<"function"> & { readonly __signature?: Fn };

/** What a function pointer takes. A plain function can be called only until the call that it is passed to returns. */
export type CallbackArg<Fn extends AnyFunction> = Fn | Callback<Fn> | FunctionPointer<Fn> | null;

type Callable<Fn> = Fn extends (...args: infer Args) => infer Result
  ? (...args: { [Index in keyof Args]: Input<Args[Index]> | FunctionFor<Args[Index]> }) => Result
  : never;

type FunctionFor<T> =
  T extends Pointer<infer Brand> ? (Brand extends "function" ? AnyFunction | Pick<Callback, "pointer"> : never) : never;

interface ByValue {
  toCarrier(value: unknown, where: string): unknown;
  fromCarrier(carrier: Carrier): unknown;
}

type Passed = NativeType | [record: ByValue, carrier: NativeType];

/** An integer that has 64 bits on another of the binding's platforms, so that it is a bigint on all of them. */
type Widened = `${"i" | "u"}${8 | 16 | 32} as bigint`;

function passedAs(type: Passed | Widened): Passed {
  if (typeof type !== "string" || !type.endsWith(" as bigint")) return type as Passed;
  const narrow = type.split(" ")[0] as Scalar;
  const [bits, signed] = [Number(narrow.slice(1)), narrow.startsWith("i")];
  const conversion: ByValue = {
    toCarrier: (value, where) => Number(integer(value, where, bits, signed, true)),
    fromCarrier: (value: unknown) => BigInt(value as number),
  };
  return [conversion, narrow];
}

function nativeOf(type: Passed): NativeType {
  return typeof type === "string" ? type : type[1];
}

function toC(type: Passed, value: unknown, where: string): unknown {
  if (typeof type !== "string") return type[0].toCarrier(value, where);
  if (type === "void") return undefined;
  return (type === "pointer" ? pointer : type === "bool" ? bool : SCALAR_CHECKS[type as Scalar])(value, where);
}

function fromC(type: Passed | undefined, value: unknown): unknown {
  if (typeof type === "object") return type[0].fromCarrier(value as Carrier);
  // A callback's unsigned argument comes from the back end as if it were signed.
  if (type === "u64") return BigInt.asUintN(64, wide(value as number | bigint));
  return type === "i64" ? wide(value as number | bigint) : value;
}

function zeroOf(type: Passed): unknown {
  if (nativeOf(type).endsWith("]")) return {};
  return type === "pointer" ? null : type === "bool" ? false : 0;
}

/** The type of a C function pointer. */
export class Signature<Fn extends AnyFunction = AnyFunction> implements Codec {
  /** For the type checker only. */
  declare readonly __signature?: Fn;
  readonly size: number = 8;
  readonly result: Passed;
  readonly params: Passed[];
  readonly #functions: (() => Record<number, Pick<Signature, "lend">>) | undefined;

  /** `functions` gives the signatures of the parameters that are function pointers, by position. */
  constructor(
    result: Passed | Widened,
    params: (Passed | Widened)[],
    functions?: () => Record<number, Pick<Signature, "lend">>,
  ) {
    this.#functions = functions;
    this.result = passedAs(result);
    this.params = params.map(passedAs);
  }

  /** Makes `fn` callable from C until it is disposed. */
  callback(fn: Fn, fallback?: ReturnType<Fn>): Callback<Fn> {
    return new Callback(this, fn, fallback);
  }

  /** The C function that `address` leads to. */
  at(address: FunctionPointer<Fn> | null): Callable<Fn> {
    if (typeof address !== "bigint" || address === 0n) wrongType(address, "at: address", "a pointer that is not NULL");
    // An array of pointers is another native type than an address, so each mix of them is bound apart.
    const calls = new Map<string, NativeFunction>();
    return ((...args: unknown[]) => {
      const loans: Callback[] = [];
      try {
        const passed = this.params.map((_, index) => this.#argument(index, args[index], loans));
        const types = this.params.map((type, index) => (Array.isArray(passed[index]) ? "pointers" : nativeOf(type)));
        const key = `${types}`;
        if (!calls.has(key)) calls.set(key, functionAt(address, nativeOf(this.result), types));
        return fromC(this.result, returned((calls.get(key) as NativeFunction)(...passed)));
      } finally {
        endLoans(loans);
      }
    }) as Callable<Fn>;
  }

  #argument(index: number, value: unknown, loans: Callback[]): unknown {
    const [type, where] = [this.params[index] as Passed, `argument ${index + 1}`];
    if (type !== "pointer") return toC(type, value, where);
    const signature = this.#functions?.()[index];
    if (signature) return signature.lend(value, where, loans);
    if (Array.isArray(value)) return pointers(value, where, true);
    return (typeof value === "string" ? string : memory)(value, where);
  }

  toString(): string {
    return `${nativeOf(this.result)}(${this.params.map(nativeOf).join(", ")})`;
  }

  // The rest serves generated code.

  /** A plain function is added to `loans`, which `endLoans` takes after the call. */
  lend(value: unknown, where: string, loans: Callback[]): bigint | null {
    return typeof value === "bigint" ? value : this.#lendOther(value, where, loans);
  }

  #lendOther(value: unknown, where: string, loans: Callback[]): bigint | null {
    if (typeof value === "function") {
      const callback = new Callback<AnyFunction>(this, value as AnyFunction, undefined, where, true);
      loans.push(callback);
      return callback.pointer;
    }
    if (!isCallback(value)) return pointer(value, where, "a function, a Callback, a pointer or null");
    if (value.disposed) throw new TypeError(`${where} is a Callback that has been disposed`);
    if (value.signature === this || `${value.signature}` === `${this}`) return value.pointer;
    throw new TypeError(`${where} must be a Callback of the type ${this}, not ${value.signature}`);
  }

  read(storage: Storage, offset: number): unknown {
    return storage.get("u64", offset) || null;
  }

  write(storage: Storage, offset: number, value: unknown, where: string): void {
    const [address, kept] =
      typeof value === "function" ? this.#hold(value as Fn, where) : [this.lend(value, where, [])];
    storage.set("u64", offset, address ?? 0n);
    storage.keep(offset, kept);
  }

  /** The record holds the function and the slot does not, or a function that uses the record would keep both for ever. */
  #hold(fn: Fn, where: string): [bigint, Kept] {
    const callback = new Callback<AnyFunction>(this, weakly(new WeakRef(fn), where), undefined, where);
    const kept = { value: fn, release: callback.dispose.bind(callback) };
    unheld ??= new FinalizationRegistry((each) => each.dispose());
    unheld.register(kept, callback);
    return [callback.pointer, kept];
  }
}

/** Of any binding. */
function isCallback(value: unknown): value is Callback {
  return typeof value === "object" && value !== null && Object.hasOwn(value, "signature");
}

let unheld: FinalizationRegistry<Callback> | undefined;

function weakly(reference: WeakRef<AnyFunction>, where: string): AnyFunction {
  return (...args) => {
    const fn = reference.deref();
    if (!fn) throw new Error(`C called ${where} after its record was garbage-collected`);
    return fn(...args);
  };
}

function lateCall(where: string): Error {
  return new Error(`C called ${where} after its life had ended; keep a Callback for as long as C may call it`);
}

function lateRelay(result: Passed): NativeFunction {
  const zero = toC(result, zeroOf(result), "the fallback of a callback");
  const report = (): never => {
    throw lateCall("a callback");
  };
  return () => invoke(report, report, zero);
}

export function endLoans(loans: Callback[]): void {
  // An iterator is too much code to inline in each caller.
  for (let index = 0; index < loans.length; index++) (loans[index] as Callback).dispose();
}

/** A JavaScript function that C can call until it is disposed. */
export class Callback<Fn extends AnyFunction = AnyFunction> {
  readonly signature: Signature<Fn>;
  readonly #slot: Slot;
  readonly #isLent: boolean;
  #fn: Fn | undefined;

  /** When `fn` throws, C gets `fallback`, by default 0 or NULL, and the call that led there throws afterwards. */
  constructor(
    signature: Signature<Fn>,
    fn: NoInfer<Fn>,
    fallback?: ReturnType<Fn>,
    place?: string,
    isLent = false,
    holder?: SlotHolder,
  ) {
    const where = place ?? "a callback";
    if (typeof fn !== "function") wrongType(fn, where, "a function");
    const { result, params } = signature;
    const onError = toC(result, fallback ?? zeroOf(result), `the fallback of ${where}`);
    const whereResult = `the result of ${where}`;
    const run = (args: unknown[]): unknown => {
      const current = this.#fn;
      if (!current) {
        this.#slot.noteLateCall?.();
        throw lateCall(where);
      }
      for (let index = 0; index < args.length; index++) args[index] = fromC(params[index], args[index]);
      return toC(result, current(...(args as never[])), whereResult);
    };
    this.signature = signature;
    this.#fn = fn;
    this.#isLent = isLent;
    const relay: NativeFunction = (...args) => invoke(this, () => run(args), onError);
    const late = lateRelay.bind(undefined, result);
    this.#slot = takeSlot(relay, nativeOf(result), params.map(nativeOf), late, place, holder);
  }

  get pointer(): FunctionPointer<Fn> {
    if (this.disposed) throw new TypeError("this Callback has been disposed");
    return this.#slot.address as FunctionPointer<Fn>;
  }

  get disposed(): boolean {
    return this.#fn === undefined;
  }

  dispose(): void {
    this.end(false);
  }

  /** For generated code. `isReplaced`: a later call is only taken to have replaced it, so C may still have it. */
  end(isReplaced = false): void {
    if (this.disposed) return;
    this.#fn = undefined;
    this.#slot.retire(isReplaced ? "replaced" : this.#isLent ? "lent" : "released");
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}
