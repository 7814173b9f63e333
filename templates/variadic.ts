// The arguments behind `...`, whose C types no declaration gives.
import type { Callback } from "./callback.js";
import { f32, i64, memory, pointers, SCALAR_CHECKS, string, u64 } from "./check.js";
import { host } from "./host.js";
import { type NativeType, nativeType, type Scalar } from "./native.js";
import type { MemoryArg, Pointer } from "./pointer.js";

/** A number with the C type to pass it as. */
export interface TypedArg {
  readonly cType: Scalar;
  readonly value: number | bigint;
}

/** A bare bigint is passed as 64 bits and a boolean as `int`. A number could be of any type, so it goes through `vararg`. */
export type Vararg = TypedArg | string | bigint | boolean | MemoryArg | Pick<Callback, "pointer"> | (Pointer | null)[];

type Tag<T> = (value: T) => TypedArg;

export interface VarargTags
  extends Record<Exclude<Scalar, "i64" | "u64"> | "int" | "uint" | "float" | "double", Tag<number>>,
    Record<"i64" | "u64" | "long" | "ulong" | "size", Tag<number | bigint>> {}

function tag(cType: Scalar): Tag<number | bigint> {
  return (value) => ({ cType, value });
}

function tags(): VarargTags {
  const scalars = Object.fromEntries(Object.keys(SCALAR_CHECKS).map((type) => [type, tag(type as Scalar)]));
  const { i32, u32, i64, u64, f32, f64 } = scalars as Record<Scalar, Tag<number | bigint>>;
  const [long, ulong] = host.process.platform === "win32" ? [i32, u32] : [i64, u64];
  return { ...scalars, int: i32, uint: u32, float: f32, double: f64, long, ulong, size: u64 } as VarargTags;
}

/** Gives a number its C type: `printf("%d %g", vararg.int(1), vararg.double(2))`. */
export const vararg: VarargTags = /* @__PURE__ */ tags();

/** For each a type, then a value. `first` is the position of the first among all the arguments. */
export function varargs(args: readonly unknown[], fn: string, first: number): unknown[] {
  const passed: unknown[] = [];
  for (const [index, arg] of args.entries()) {
    const [type, value] = promote(arg, `${fn}: argument ${first + index}`);
    passed.push(nativeType(type), value);
  }
  return passed;
}

function promote(arg: unknown, where: string): [NativeType, unknown] {
  if (typeof arg === "number")
    throw new TypeError(`${where} needs a C type: write vararg.int(${arg}), vararg.double(${arg}) or the like`);
  if (typeof arg === "string") return ["string", string(arg, where)];
  if (typeof arg === "boolean") return ["i32", Number(arg)];
  if (typeof arg === "bigint") return arg < 0n ? ["i64", i64(arg, where)] : ["u64", u64(arg, where)];
  if (Array.isArray(arg)) return ["pointers", pointers(arg, where)];
  const own = (name: string): boolean => typeof arg === "object" && arg !== null && Object.hasOwn(arg, name);
  if (own("signature")) return ["pointer", (arg as Callback).pointer];
  if (!own("cType")) return ["pointer", memory(arg, where)];
  const { cType, value } = arg as TypedArg;
  if (cType === "f32") return ["f64", Math.fround(f32(value, where))];
  return [/8|16/.test(cType) ? "i32" : cType, SCALAR_CHECKS[cType](value, where)];
}
