// Objects that the binding will never release. While C holds one, it waits; once nothing leads to it, it has leaked.
import type { Entry, Orphan } from "./ledger.js";
import { FIRST_ONLY, FROM_CLAIMS, type Hit, LIVE } from "./observer.js";
import type { Watch } from "./watch.js";

const MAX_WAITING = 8;
/** One leak makes leaks of all that it holds, so the likeliest cause is taken first, and of two alike the later. */
const ORDER = ["unreleased", "unreleased-reference", "not-taken", "wrong-releaser"];

export function awaitHolder({ ledger }: Watch, entry: Entry, orphan: Orphan): void {
  if (entry.orphan || entry.leak) return;
  if (orphan.site.waiting >= MAX_WAITING) return void (entry.claims.length === 0 && ledger.drop(entry));
  orphan.site.waiting++;
  entry.orphan = orphan;
  ledger.orphans.add(entry);
}

/** It is claimed, so that what it leads to is not reported too, and so that freeing it takes the report back. */
export function reportLeak({ ledger, observer }: Watch, entry: Entry, orphan: Orphan): void {
  const { site, stack, fault, by } = orphan;
  ledger.adopt(entry);
  const isAllocated = observer.look(entry.address).start === entry.address;
  entry.leak = site.fault(fault, stack, { by, isAllocated });
  entry.leakedBy = orphan;
  observer.claim(entry.address, true);
}

/** The first pointer that leads to it, if any does. Blocks that were born by `olderThan` are taken to be in use. */
export function firstHolder({ observer }: Watch, address: number, roots: number[], olderThan = 0): Hit[] | undefined {
  const { start, size } = observer.look(address);
  return observer.search(start, start + Math.max(size, 1), roots, FIRST_ONLY | FROM_CLAIMS, olderThan);
}

export function isUnheld(watch: Watch, address: number, roots: number[], olderThan = 0): boolean {
  return firstHolder(watch, address, roots, olderThan)?.length === 0;
}

/** Looks at those that wait. A call that is under way may hold one on its stack. */
export function sweep(watch: Watch): void {
  const { ledger, observer } = watch;
  if (watch.running.length > 0) return;
  for (const entry of ledger.orphans) {
    const { kind, born } = observer.look(entry.address);
    if (kind !== LIVE || born !== entry.born) ledger.end(entry, "the library");
  }
  if (ledger.skipped.length > 0 && observer.search(0, 0, [], FROM_CLAIMS)) {
    ledger.skipped = ledger.skipped.filter(({ address, born, withdraw }) => {
      const block = observer.look(address);
      const isLive = block.kind === LIVE && block.born === born;
      if (isLive && !observer.wasReached(address)) withdraw();
      return isLive && observer.wasReached(address);
    });
  }
  const rank = ({ orphan }: Entry): number => ORDER.indexOf(orphan?.fault ?? "");
  let lost = [...ledger.orphans]
    .reverse()
    .filter(({ claims, orphan }) => claims.length === 0 && !(orphan?.heldAt && observer.stillPoints(orphan.heldAt)))
    .sort((a, b) => rank(a) - rank(b));
  while (lost.length > 0 && observer.search(0, 0, [], FROM_CLAIMS)) {
    const [first, ...rest] = lost.filter(({ address }) => !observer.wasReached(address));
    if (first) reportLeak(watch, first, first.orphan as Orphan);
    lost = rest;
  }
}
