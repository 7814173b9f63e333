import { orThrow } from "./errors.js";
import { type Handle, type HandleClass, isLike } from "./handle.js";
import { isNullptr } from "./null.js";

type Factory<T> = (...args: never[]) => T;

/**
 * Makes an object from a `step` that exists only for that. When `args` does not start with one, its first `count`
 * make one, which is disposed at once, whether or not `make` succeeds.
 */
export function folded<T, Step extends Handle>(
  args: unknown[],
  step: HandleClass<Step>,
  count: number,
  makeStep: Factory<Step | null>,
  make: Factory<T>,
): T {
  if (isLike(args[0], step) || isNullptr(args[0])) return make(...(args as never[]));
  const made = orThrow(makeStep(...(args.slice(0, count) as never[])), step.name);
  try {
    return make(...([made, ...args.slice(count)] as never[]));
  } finally {
    made.dispose();
  }
}
