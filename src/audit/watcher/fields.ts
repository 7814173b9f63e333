// A borrowed struct is also used when one of its fields is read or written, which takes no call.
import { currentStack } from "../stack.js";
import { usedAfterFree } from "./blame.js";
import { addressOf } from "./call.js";
import { FREED } from "./observer.js";
import type { Watch } from "./watch.js";

/** The prototype of the run time's `ForeignStorage`. */
export interface Fields {
  argument(this: { address: bigint }, offset: number): bigint;
}

export function watchFields(storage: Fields, { ledger, observer, functionNames }: Watch): void {
  const { argument } = storage;
  storage.argument = function (offset) {
    const address = addressOf(this.address);
    const lending = ledger.lent.get(address);
    if (lending) {
      const code = observer.seam.backendErrno();
      const { kind, born, freedBy } = observer.look(address);
      if (kind === FREED && born === lending.born && !ledger.endedAt(address, born)?.isBlamed)
        usedAfterFree(lending, address, functionNames.get(freedBy), observer, currentStack);
      observer.seam.setBackendErrno(code);
    }
    return argument.call(this, offset);
  };
}
