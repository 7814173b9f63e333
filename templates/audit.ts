// Under `gen-facade audit`, the environment names a module that watches every call. It is asked when a library is
// opened and when a function is bound, so a call in an ordinary run is what it would be without it.
import { host } from "./host.js";
import {
  backendErrno,
  bufferAddress,
  bufferAt,
  functionAt,
  type NativeFunction,
  type NativeType,
  openLibrary,
  setBackendErrno,
  stringAt,
} from "./native.js";

export interface Auditor {
  load<T>(open: () => T): T;
  /** Every access to a field in C's memory goes through `argument`. */
  watchFields(storage: { argument(offset: number): bigint }): void;
  /** What to call in place of the function at `address`. `variable` tells the binding; a bare releaser has none. */
  bind<Result>(
    symbol: string,
    address: bigint,
    result: NativeType,
    params: NativeType[],
    variable?: string,
    declarations?: object,
  ): NativeFunction<Result>;
}

const AUDIT_VARIABLE = "GEN_FACADE_AUDIT";

let found: Auditor | null | undefined;

export function auditor(): Auditor | null {
  if (found !== undefined) return found;
  // Deno would ask for leave to read the variable.
  const path = host.Deno ? undefined : host.process.env[AUDIT_VARIABLE];
  const load = path && host.process.getBuiltinModule("node:module").createRequire(path);
  const watcher = load && (load(path) as { attach(seam: object): Auditor | null });
  found = watcher
    ? watcher.attach({ backendErrno, setBackendErrno, bufferAddress, bufferAt, functionAt, openLibrary, stringAt })
    : null;
  return found;
}
