// The debug mode: remembers where each owned object was made, and reports those that were never disposed.
import { oneOfClass } from "./check.js";
import { host } from "./host.js";
import { observer, type Resource } from "./lifetime.js";

const VARIABLE = "GEN_FACADE_DEBUG";

export interface Leak {
  className: string;
  /** The stack at the time it was made. */
  stack: string;
  /** Whether the garbage collector has released it since. */
  collected: boolean;
}

export const tracking: { made: Map<Resource, Leak> | undefined } = { made: undefined };
const collected: Leak[] = [];
let report: (leak: Leak) => void = print;

/**
 * From now on, reports each object that is garbage-collected, or still there at exit, without having been disposed.
 * Setting the environment variable `GEN_FACADE_DEBUG=1` does the same. By default reports go to standard error.
 */
export function trackLeaks(onLeak: (leak: Leak) => void = print): void {
  report = onLeak;
  if (tracking.made) return;
  const made = new Map<Resource, Leak>();
  tracking.made = made;
  observer.settled = (resource) => made.delete(resource);
  observer.collected = (resource) => {
    const leak = made.get(resource);
    if (!leak) return;
    made.delete(resource);
    leak.collected = true;
    collected.push(leak);
    report(leak);
  };
  host.process.on("exit", () => {
    for (const leak of made.values()) report(leak);
  });
}

/** The objects made since `trackLeaks` that have not been disposed. */
export function undisposed(): Leak[] {
  return [...collected, ...(tracking.made?.values() ?? [])];
}

export function noteMade(resource: Resource, className: string): void {
  const stack = (new Error().stack ?? "").split("\n").slice(2);
  const outside = stack.filter((line) => !/[\\/]runtime[\\/]\w+\.[jt]s/.test(line));
  tracking.made?.set(resource, { className, stack: outside.join("\n"), collected: false });
}

function print({ className, stack }: Leak): void {
  host.process.stderr.write(`gen-facade: ${oneOfClass(className)} was never disposed. It was made\n${stack}\n`);
}

if (!/^(0|false)?$/.test(host.process.env[VARIABLE] ?? "")) trackLeaks();
