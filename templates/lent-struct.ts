// A struct with pointers that a closure is given by value.

import { isHandle } from "./handle.js";
import type { Lender } from "./lifetime.js";
import type { View } from "./pointer.js";
import type { RecordType } from "./record.js";
import { tie } from "./sources.js";

/** Gone once the closure has returned, unless the struct turns out to point nowhere. */
class StructLoan<T extends View> implements Lender {
  readonly #closure: Lender;
  readonly #record: RecordType<T>;
  readonly #view: T;
  readonly #isPlain: boolean;

  constructor(closure: Lender, record: RecordType<T>, view: T, isPlain: boolean) {
    this.#closure = closure;
    this.#record = record;
    this.#view = view;
    this.#isPlain = isPlain;
  }

  get disposed(): boolean {
    return this.#closure.disposed && this.#record.viewMayPoint(this.#view, this.#isPlain);
  }
}

/** `struct` was made from `view`. Its pointers can be used until the closure returns, and its numbers for good. */
export function lentStruct<S extends object, T extends View>(
  struct: S,
  closure: Lender,
  record: RecordType<T>,
  view: T,
): S {
  const lender = new StructLoan(closure, record, view, !isHandle(struct));
  return tie(struct, { handles: [{ lender, owner: undefined }], data: [] });
}
