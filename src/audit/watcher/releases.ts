// What a release has done: whether it freed all that it should, and nothing that C still points to.
import { blame } from "./blame.js";
import type { Call, Passed } from "./call.js";
import { noteSharing } from "./counts.js";
import { awaitHolder, isUnheld, reportLeak } from "./leaks.js";
import type { Claim, Entry, Orphan } from "./ledger.js";
import { FREED, type Hit, LIVE } from "./observer.js";
import type { Watch } from "./watch.js";

const SAVED_BYTES = 4096;
const MAX_PARTS = 32;
const MAX_DANGLING = 16;

export function saveBeforeRelease(call: Call, passed: Passed): void {
  const { entry, claim } = passed;
  if (!entry?.born || !claim) return;
  noteSharing(call, passed);
  const isPlain = claim.site.slot.type !== undefined && call.fn.objects[0]?.slot.type === undefined;
  if (isPlain && claim.basis === "fresh" && call.fn.name === "free" && hasOtherReleaser(call, claim))
    entry.freedPlainly = claim;
  const isShared = entry.claims.length > 0 && claim.basis === "older";
  if (!claim.site.whenReleased.takes() && !isShared) return;
  if (call.fn.name === "free" && claim.basis === "fresh" && call.observer.isFromNew(entry.address)) {
    entry.freedPlainly = claim;
    blame(entry, call.observer, "free", true);
  }
  const { start, size } = call.observer.look(entry.address);
  passed.saved = { start, bytes: call.observer.read(start, Math.min(size, SAVED_BYTES)) };
}

export function judgeRelease(call: Call, passed: Passed): void {
  const { entry, claim, saved } = passed;
  const { observer } = call;
  const { watch } = call.fn;
  if (!entry || call.isSkipped) return;
  const isFreed = entry.freedBy !== undefined || observer.kindAt(entry.address) === FREED;
  if (!isFreed) {
    if (claim && saved && !call.hasMisfreed) judgeSurvivor(call, passed, entry, claim);
    if (entry.claims.length === 0 && !entry.orphan && !entry.leak) watch.ledger.retire(entry);
    return;
  }
  watch.ledger.end(entry, call.fn.name);
  if (!claim || !saved) return;
  // C may go on to use it, and its destructor may have cleared it.
  if (entry.isInDoubt || entry.claims.length > 0) observer.write(saved.start, saved.bytes);
  if (entry.claims.length === 0 && !entry.isBlamed) judgeFreed(call, entry, claim, saved.bytes);
  if (!entry.isBlamed || !claim.site.has("wrong-releaser")) return;
  observer.write(saved.start, saved.bytes);
  observer.haunt(entry.address);
}

function judgeFreed(call: Call, entry: Entry, claim: Claim, bytes: Uint8Array): void {
  const { observer } = call;
  if (entry.freedPlainly && entry.bornHeld?.hits.some((hit) => observer.stillPoints(hit)))
    blame(entry, observer, call.fn.name, true);
  else if (!call.hasMisfreed && hasLostParts(call, entry, claim, bytes)) entry.isBlamed = true;
  else if (!noteDangling(call, entry) && !call.hasMisfreed && claim.basis === "fresh") claim.site.see("released");
}

/** It may have other references, or wait in a pool. If it has neither, its releaser has done nothing to it. */
function judgeSurvivor(call: Call, { site, saved }: Passed, entry: Entry, claim: Claim): void {
  const { start, bytes } = saved as NonNullable<Passed["saved"]>;
  if (claim.basis !== "fresh" || entry.claims.length > 0 || entry.orphan || entry.leak || call.hasFailed) return;
  const [before, now] = [countsIn(bytes), countsIn(call.observer.read(start, bytes.length))];
  if (claim.site.type?.counted || before.some((count, index) => count > 1 && now[index] === count - 1)) return;
  const isItsReleaser = claim.site.slot.release === call.fn.name || !call.fn.folder;
  // It may have refused, or left the work to a thread.
  const mayBeRight = (typeof call.result === "number" && call.result !== 0) || call.observer.hasLibraryThreads;
  if (isItsReleaser && mayBeRight) return;
  const orphan: Orphan = isItsReleaser
    ? { site: claim.site, stack: claim.stack, fault: "wrong-releaser", by: call.fn.name }
    : { site, stack: call.stack(), fault: "not-taken" };
  const { watch } = call.fn;
  if (isUnheld(watch, entry.address, call.roots(entry.address).roots)) reportLeak(watch, entry, orphan);
  else if (!entry.stores && !call.hasOwnStruct && hasOtherReleaser(call, claim)) awaitHolder(watch, entry, orphan);
}

function countsIn(bytes: Uint8Array): Uint32Array {
  return new Uint32Array(bytes.buffer, 0, bytes.length >> 2);
}

function hasOtherReleaser({ fn }: Call, { site }: Claim): boolean {
  return site.type?.releasers.some((name) => name !== fn.name && name !== fn.assumed.calls && name !== "free") === true;
}

/** As when `free` is given an object that has a releaser of its own. With no other releaser, the leak is the library's. */
function hasLostParts(call: Call, entry: Entry, claim: Claim, bytes: Uint8Array): boolean {
  const { watch } = call.fn;
  if (claim.basis !== "fresh" || !hasOtherReleaser(call, claim) || (!claim.site.slot.type && !claim.site.slot.copied))
    return false;
  const words = [...new BigUint64Array(bytes.buffer, 0, bytes.length >> 3)]
    .map(Number)
    .filter((word) => word > 0xffff && word < 2 ** 48);
  for (const address of words.slice(0, MAX_PARTS)) {
    const { kind, start, born } = call.observer.look(address);
    if (kind !== LIVE || start !== address || watch.ledger.live.has(address)) continue;
    if (!isUnheld(watch, address, call.roots(entry.address).roots)) continue;
    const part = watch.ledger.entryFor(address, born);
    reportLeak(watch, part, { site: claim.site, stack: claim.stack, fault: "wrong-releaser", by: call.fn.name });
    return true;
  }
  return false;
}

/** Tells whether a pointer that C was seen to store is still there. */
function noteDangling(call: Call, entry: Entry): boolean {
  const { ledger } = call.fn.watch;
  const stillPoints = (hit: Hit): boolean => call.observer.stillPoints(hit);
  const { claim, hits = [], holder } = entry.bornHeld ?? {};
  const before = ledger.dangling.length;
  if (claim && hits.some(stillPoints)) {
    const withdraw = claim.site.fault("held", claim.stack, { holder });
    const store = { ...claim, hits, holder: undefined, through: undefined, count: undefined };
    ledger.dangling.push({ entry, store, withdraw });
  }
  for (const store of entry.stores ?? []) {
    if (!store.hits.some(stillPoints) || entry.doubted) continue;
    const withdraw =
      store.holder === "library" ? store.site.fault("still-needed", store.stack, { holder: "library" }) : undefined;
    ledger.dangling.push({ entry, store, withdraw });
  }
  const isHeld = ledger.dangling.length > before;
  if (isHeld) call.observer.pin(entry.address);
  if (ledger.dangling.length > MAX_DANGLING)
    ledger.dangling.splice(MAX_DANGLING / 2, ledger.dangling.length - MAX_DANGLING);
  return isHeld;
}

/**
 * A pointer that C drops, with its holder or for another, was never used: its report is taken back. One that a holder
 * still has after a call on that holder is in use.
 */
export function checkDangling({ ledger, observer }: Watch, call: Call): void {
  ledger.dangling = ledger.dangling.filter(({ entry, store, withdraw }) => {
    if (!store.hits.some((hit) => observer.stillPoints(hit))) {
      if (!entry.isBlamed || store.holder) withdraw?.();
      return false;
    }
    const isUsed = !call.fn.isReleaser && call.passed.some(({ address }) => address === store.through);
    if (withdraw || !isUsed) return true;
    store.site.fault("still-needed", store.stack, { by: call.fn.name, holder: store.holder });
    return false;
  });
}
