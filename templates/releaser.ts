// A release function that the binding does not export: another library's, or one that a variable points to.
import { auditor } from "./audit.js";
import { returned } from "./frames.js";
import type { Library } from "./library.js";
import { functionAt, type NativeFunction, peek } from "./native.js";
import type { Pointer } from "./pointer.js";

export type Releaser = (pointer: Pointer | null) => void;

export function releaser(library: Library, symbol: string): Releaser {
  let bound: NativeFunction | undefined;
  return (pointer) => {
    bound ??= library.bind(symbol, "void", ["pointer"]);
    returned(bound(pointer));
  };
}

/** The variable is read at each call, since a program may install an allocator of its own. */
export function releaserIn(library: Library, variable: string): Releaser {
  let bound: { address: bigint; call: NativeFunction } | undefined;
  return (pointer) => {
    const address = BigInt(peek(library.address(variable), "u64"));
    if (address === 0n) throw new Error(`${variable} is NULL, so there is nothing to release memory with`);
    if (bound?.address !== address) {
      const watched = auditor()?.bind(variable, address, "void", ["pointer"]);
      bound = { address, call: watched ?? functionAt(address, "void", ["pointer"]) };
    }
    returned(bound.call(pointer));
  };
}
