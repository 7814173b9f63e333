// What may be written to a field, and what a copy of it is, worked out from what reading it gives.
import type { FixedArray } from "./fields.js";
import type { MemoryArg, Pointer, StringArg, View } from "./pointer.js";

type Field<T> = Exclude<keyof T, keyof View>;

/** A record as a plain object. Fields that are left out are zero in a new record. */
export type Init<T> = { [Name in Field<T>]?: Input<T[Name]> | undefined };

export type Input<T> = T extends string
  ? StringArg
  : T extends Pointer<infer Brand>
    ? T | (T extends { __signature?: infer Fn } ? FunctionInput<Fn> : PointerInput<Brand>)
    : T extends bigint
      ? number | bigint
      : T extends View
        ? T | Init<T>
        : T extends Uint8Array
          ? ArrayLike<number> | string
          : T extends FixedArray<infer Element>
            ? ArrayLike<Input<Element>>
            : T;

type FunctionInput<Fn> = unknown extends Fn ? never : Fn | { readonly pointer: { __signature?: Fn } };

type NumberName =
  `${"" | "signed " | "unsigned "}${"char" | "short" | "int" | "long" | "long long"}` | "float" | "double" | "bool";

type PointerInput<Brand extends string> = string extends Brand
  ? MemoryArg
  : Brand extends `${string}*`
    ? readonly (MemoryArg | string)[] | BigUint64Array
    : Brand extends NumberName
      ? ArrayBufferView | (Brand extends "char" ? string : never)
      : View<Brand>;

/** A copy of a record that no longer depends on its memory. */
export type Plain<T> = T extends View
  ? { [Name in Field<T>]: Plain<T[Name]> }
  : T extends string | ArrayBufferView
    ? T
    : T extends FixedArray<infer Element>
      ? Plain<Element>[]
      : T;
