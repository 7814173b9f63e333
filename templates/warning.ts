// For what may be wrong, but cannot throw since programs rely on it where it is right.
import { host } from "./host.js";

const warned = new Set<string>();

export function warnOnce(message: string): void {
  if (warned.has(message)) return;
  warned.add(message);
  host.process.emitWarning(message);
}
