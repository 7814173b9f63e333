// A releaser that frees a counted object outright, though others still have references to it.
import type { Call, Passed } from "./call.js";
import { FIRST_ONLY, FREED, FROM_CLAIMS, LIVE } from "./observer.js";

/** Before a release: notes whether the count is still as high as the binding's own reference made it. */
export function noteSharing({ fn, observer }: Call, passed: Passed): void {
  const { counts, site } = passed.claim ?? {};
  if (!counts?.length || site?.slot.release !== fn.name) return;
  // What rose may be no count at all, so the function that the type's count is known by is not doubted.
  const [usual] = site.type?.releasers ?? [];
  if (usual === undefined || usual === fn.name || usual === fn.assumed.calls) return;
  passed.isShared = counts.every(({ at, value }) => observer.kindAt(at) === LIVE && observer.countAt(at) >= value);
}

/** Once a releaser has been caught at it, it is not called for that result again. */
export function wouldFreeShared({ fn }: Call, { claim }: Passed): boolean {
  return claim?.basis === "counted" && claim.site.ignoresCount && claim.site.slot.release === fn.name;
}

/** After a release, and before anything else is blamed for the object's end. */
export function blameIgnoredCounts({ fn, observer, passed }: Call): void {
  for (const { isShared, claim, entry, address } of passed) {
    if (!isShared || !claim || !entry || observer.kindAt(address) !== FREED) continue;
    if (entry.claims.length === 0 && !observer.search(address, address + 1, [], FIRST_ONLY | FROM_CLAIMS)?.length)
      continue;
    claim.site.fault("wrong-releaser", claim.stack, { by: fn.name });
    claim.site.ignoresCount = true;
    entry.isBlamed = entry.isFreedEarly = true;
  }
}
