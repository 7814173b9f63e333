// How a function is called through the C shim, which both the shim and `ffi.ts` are written from.
import type { CFunction, CType } from "../c/model.js";
import { abiOf } from "../c/types.js";
import { backend } from "./index.js";

/** The shim adds a parameter for the result and one for the callee's address. */
export const MAX_SHIM_PARAMETERS: number = backend.maxParameters - 2;

export function shimSymbol({ name }: CFunction): string {
  return `gen_facade_shim_${name}`;
}

/** A boxed value goes through a pointer. A boxed result is the shim's last parameter. */
export function isBoxed(type: CType): boolean {
  const abi = abiOf(type);
  return abi === "record" || abi === "exotic";
}

/**
 * Whether the shim is given the callee's address, as its first parameter. It then needs no link to it, so one symbol
 * that the library lacks does not keep the whole shim from loading.
 */
export function takesAddress({ linkage }: CFunction): boolean {
  return linkage === "external";
}
