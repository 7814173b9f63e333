// An object was freed twice, or while the binding still had it. This finds the earlier call that the binding misjudged.
import type { Entry, Lending, Store } from "./ledger.js";
import { FREED, type Observer } from "./observer.js";

/** `isCertain`: the binding has gone on to use or release it. Tells whether a call has been blamed. */
export function blame(entry: Entry, observer: Observer, by: string | undefined, isCertain: boolean): boolean {
  const claim = entry.isBlamed ? undefined : entry.freedPlainly;
  claim?.site.fault("wrong-releaser", claim.stack, { by: "free" });
  entry.isBlamed ||=
    claim !== undefined ||
    blameDoubt(entry, by) ||
    blameStore(entry, observer, by) ||
    (isCertain && blameMaker(entry, by));
  return entry.isBlamed;
}

/** A result was taken for the caller's, though the call neither made it nor added to its count. */
export function blameDoubt({ claims, doubted, born }: Entry, by: string | undefined): boolean {
  if (claims.some(({ refuted }) => refuted)) return true;
  const older =
    claims.length > 1 || claims[0]?.site.type?.counted ? claims.findLast(({ basis }) => basis === "older") : undefined;
  const claim = doubted ?? older;
  if (!claim || born === 0) return false;
  claim.site.see("part");
  claim.site.fault(claim.site.type?.counted ? "no-reference" : "held", claim.stack, { by });
  return true;
}

/** Of the calls that left a pointer to it, the likeliest took from its count, or put it in something that is gone now. */
function blameStore({ stores = [], bornHeld }: Entry, observer: Observer, by: string | undefined): boolean {
  const isGone = ({ hits }: Store): boolean => hits.some(({ at }) => observer.kindAt(at) === FREED);
  const uncounted = stores.filter(({ count }) => count !== "rose");
  const store =
    stores.findLast(({ count }) => count === "fell") ??
    uncounted.findLast(isGone) ??
    uncounted.at(-1) ??
    // What rose may have been no count of references.
    (bornHeld ? undefined : stores.at(-1));
  if (!store) return false;
  store.site.see("freed");
  store.site.fault(store.count === "fell" ? "freed" : "taken-over", store.stack, { by, holder: store.holder });
  return true;
}

function blameMaker(entry: Entry, by: string | undefined): boolean {
  const claim = entry.claims.at(-1) ?? entry.bornHeld?.claim;
  if (!claim) return false;
  claim.site.see("part");
  claim.site.fault(entry.claims.length > 0 ? "freed-with-parent" : "held", claim.stack, {
    by,
    holder: entry.bornHeld?.holder,
  });
  return true;
}

/** An argument of the call that lent it, which is gone too, is what it was really borrowed from. */
export function usedAfterFree(
  { site, lenders }: Lending,
  address: number,
  by: string | undefined,
  observer: Observer,
  stack: () => string,
): void {
  const gone = lenders?.findIndex((lender) => lender !== address && observer.kindAt(lender) === FREED) ?? -1;
  site.fault("used-after-free", stack, { by, holder: site.fn.objects[gone]?.at });
}
