import type { CFunction, CRecord } from "../../c/model.js";
import type { Bindings } from "../../infer/bindings/model.js";
import type { Imports } from "../imports.js";

/** How the file being written refers to the exports of `ffi.ts`, and to the run time. */
export interface TypeScope {
  bindings: Bindings;
  imports: Imports;
  /** The expression or type that stands for an export. */
  refer(name: string): string;
}

/** Whether `ffi.ts` has the record's fields. */
export function hasView(record: CRecord, scope: TypeScope): boolean {
  return scope.bindings.views.has(record);
}

/** The view's type, which is also the value that allocates one. */
export function recordName(record: CRecord, scope: TypeScope): string {
  const name = scope.bindings.names.records.get(record)?.[0];
  if (name === undefined) throw new Error(`${record.name} has no export in ffi.ts`);
  return scope.refer(name);
}

export function asyncName(fn: CFunction, bindings: Bindings): string {
  return bindings.names.async.get(fn) ?? `${fn.name}Async`;
}

/**
 * A twin of an export whose result is left as it arrives: a pointer for a string, `number | bigint` for 64 bits.
 * A record is a plain copy, and not a view. `ffi.ts` has those that `index.ts` calls.
 */
export function unconvertedName(name: string): string {
  return `${name}$raw`;
}

/** The export for a release function of another library, or one that a variable points to. */
export function releaserName(name: string): string {
  return `${name}$release`;
}
