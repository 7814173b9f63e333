// Each binding has a copy of the run time. Objects and closures pass between bindings, so the copies on one thread
// have one state. Raise the number when the shape of anything that they share changes: older copies then stay apart.
export const FAMILY = "gen-facade.1";

const KEY = Symbol.for(FAMILY);

/** What `make` gave in the first binding that asked for `name`. */
export function shared<T>(name: string, make: () => T): T {
  if (!(KEY in globalThis)) Object.defineProperty(globalThis, KEY, { value: new Map() });
  const values = Reflect.get(globalThis, KEY) as Map<string, T>;
  if (!values.has(name)) values.set(name, make());
  return values.get(name) as T;
}
