// Under a call that is not its own, koffi takes a stack for each callback. It keeps eight, makes a few hundred more, and
// then fails where nothing can catch that. So once callbacks are nested eight deep, it makes the calls too.
import type { NativeFunction } from "./native.js";
import { shared } from "./shared.js";

const KEPT_STACKS = 8;

export interface Nesting {
  depth: number;
  /** Apart from `depth`, since a field that has never changed costs compiled code nothing. */
  isDeep: boolean;
}

export function callbackNesting(): Nesting {
  return shared("callback nesting", () => ({ depth: 0, isDeep: false }));
}

export function countingNesting(fn: NativeFunction): NativeFunction {
  const nesting = callbackNesting();
  return (...args) => {
    if (++nesting.depth === KEPT_STACKS) nesting.isDeep = true;
    try {
      return fn(...args);
    } finally {
      if (nesting.depth-- === KEPT_STACKS) nesting.isDeep = false;
    }
  };
}
