import type { CFunction } from "../../c/model.js";
import type { OwnershipModel } from "../ownership/model.js";

/** Leaves out the functions that exist only for a macro to call, such as `deflateInit_` and `__gmpz_add`. */
export function publicFunctions(bound: CFunction[]): CFunction[] {
  const hidden = new Set<CFunction>();
  for (const { name, call } of bound) {
    const behind = call?.callee.name ?? "";
    const isDetail = behind.startsWith("_") || (behind.startsWith(name) && /^_\d*$/.test(behind.slice(name.length)));
    if (call && isDetail) hidden.add(call.callee);
  }
  return bound.filter((fn) => !hidden.has(fn));
}

/** Leaves out the functions that `dispose()` stands for. */
export function withoutReleasers(functions: CFunction[], ownership: OwnershipModel): CFunction[] {
  const releasers = new Set([...ownership.handles.values()].flatMap((handle) => handle.releasers));
  return functions.filter((fn) => !releasers.has(fn) && !(fn.call && releasers.has(fn.call.callee)));
}
