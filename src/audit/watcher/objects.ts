// Arguments that are C's memory, against the verdict on them.
import { blame, usedAfterFree } from "./blame.js";
import { addressesIn, addressOf, type Call, holderOf, isTelling, type Passed } from "./call.js";
import { wouldFreeShared } from "./counts.js";
import { awaitHolder, firstHolder, reportLeak } from "./leaks.js";
import type { Entry, Store } from "./ledger.js";
import { COUNT_FELL, COUNT_ROSE, FREED, type Hit, LIVE, MAX_HITS } from "./observer.js";
import { judgeRelease, saveBeforeRelease } from "./releases.js";
import type { Site } from "./site.js";

const MAX_STORES = 4;

function handsOver(flag: bigint, { has, is }: Pick<Site["slot"], "has" | "is">): boolean {
  if (has !== undefined) return (flag & BigInt(has)) !== 0n;
  return is === undefined ? flag !== 0n : flag === BigInt(is);
}

export function passObjects(call: Call): void {
  const { fn, args } = call;
  for (const site of fn.objects) {
    const value = args[site.arg];
    const { takes, when, byValue } = site.slot;
    const isGiven = when === undefined ? takes !== "borrowed" : handsOver(BigInt(args[when] as number), site.slot);
    if (typeof value === "bigint" && !byValue) pass(call, site, addressOf(value), isGiven);
    else for (const address of addressesIn(value, site, call.observer)) pass(call, site, address, isGiven);
  }
  // A pointer to plain memory may be an object's too, and so may what stands behind `...`.
  for (const site of fn.lent) {
    const address = site.slot.gives ? 0 : addressOf(args[site.arg]);
    if (address && fn.watch.ledger.live.has(address)) pass(call, site, address, false);
  }
  const [first] = fn.objects;
  if (fn.assumed.endsAll && first)
    for (const value of args.slice(fn.assumed.params.length)) pass(call, first, addressOf(value), true);
}

function pass(call: Call, site: Site, address: number, isGiven: boolean): void {
  if (!address) return;
  const entry = call.fn.watch.ledger.live.get(address);
  const passed: Passed = { site, address, entry, isGiven, claim: undefined, hits: undefined, saved: undefined };
  call.passed.push(passed);
  const isClaimed = entry !== undefined && entry.claims.length > 0;
  if (call.isSampled) site.see("given");
  if (call.isSampled && isClaimed) site.see("claimed");
  const isFreed = isClaimed
    ? entry.freedBy !== undefined
    : !site.slot.byValue && call.observer.kindAt(address) === FREED;
  if (isFreed) blameFreed(call, passed);
  if (isGiven && entry) giveUp(call, passed, entry);
  if (site.slot.does === "release" && (isFreed || passed.claim?.refuted || wouldFreeShared(call, passed)))
    call.isSkipped = true;
  else if (site.slot.does === "release") saveBeforeRelease(call, passed);
  else if (site.slot.does === "refer" && isClaimed) entry.claims.push({ site, stack: "", basis: "counted" });
}

/** Which claim a release is for cannot be told. The last to come goes first, and one that is refuted before all. */
function giveUp(call: Call, passed: Passed, entry: Entry): void {
  const { ledger } = call.fn.watch;
  const { claims } = entry;
  const refuted = claims.length > 1 ? claims.findIndex((each) => each.refuted) : -1;
  const claim = refuted < 0 ? claims.pop() : claims.splice(refuted, 1)[0];
  passed.claim = claim;
  if (claim && claim.site.slot.release === call.fn.name) claim.site.see("disposed");
  if (!claim) takeCharge(call, entry);
  else if (claim.basis === "older" && !claim.refuted) entry.doubted = claim;
  if (claims.length > 0) return;
  if (entry.freedBy !== undefined || (claim?.refuted && !entry.orphan)) ledger.drop(entry);
  else if (!entry.leak) call.observer.claim(entry.address, false);
}

function blameFreed(call: Call, { site, address, isGiven }: Passed): void {
  const { observer } = call;
  const { ledger, functionNames } = call.fn.watch;
  const { born, freedBy, tag } = observer.look(address);
  const by = functionNames.get(freedBy);
  const entry = ledger.endedAt(address, born);
  if (tag || entry?.isBlamed || entry?.claims.some(({ refuted }) => refuted)) return;
  if (entry && (entry.claims.length > 0 || entry.doubted) && blame(entry, observer, by, true)) return;
  const lending = ledger.lent.get(address);
  if (lending?.born !== born || isGiven) return void site.fault("given-freed", () => call.stack(), { by });
  usedAfterFree(lending, address, by, observer, () => call.stack());
}

/** For a call that is looked at closely: what points to each object so far. */
export function findHolders(call: Call): void {
  for (const passed of call.passed) {
    if ((passed.isGiven && call.passed.length > 1) || !passed.entry?.born || passed.site.slot.does) continue;
    passed.hits = call.observer.search(passed.address, passed.address + 1, call.roots(passed.address).roots);
  }
}

export function judgeObjects(call: Call): void {
  for (const passed of call.passed) {
    if (passed.site.slot.does === "release") judgeRelease(call, passed);
    else if (passed.isGiven) judgeGiven(call, passed);
    else if (!passed.site.slot.does) judgeBorrowed(call, passed);
  }
}

function countChange({ observer, snapshot }: Call, { site, address }: Passed): Store["count"] {
  const changes = snapshot && site.type?.counted ? observer.changes(address, snapshot.number, false) : 0;
  return changes & COUNT_ROSE ? "rose" : changes & COUNT_FELL ? "fell" : undefined;
}

function judgeBorrowed(call: Call, passed: Passed): void {
  const { site, address, entry, hits: before } = passed;
  const { observer } = call;
  if (!entry || entry.claims.length === 0) {
    const block = call.isSampled && site.slot.takes && !site.slot.byValue ? observer.look(address) : undefined;
    const isLent = block?.start === address && call.fn.watch.ledger.lent.get(address)?.born === block.born;
    if (isLent && block.kind === FREED && block.freedBy === call.fn.number && !call.hasMisfreed) {
      site.see("freed");
      site.fault("freed", () => call.stack());
    }
  }
  if (entry?.freedBy !== undefined && call.hasFailed) site.see("lost");
  if (!entry || entry.freedBy !== undefined) return;
  if (!before) {
    if (site.isStored && !call.isSampled) addStore(call, site, entry, [], undefined, undefined, undefined);
    return;
  }
  const { roots, slots } = call.roots(address);
  const after = observer.search(address, address + 1, roots);
  if (!after || before.length === MAX_HITS) return;
  const isOutput = call.given.includes(address);
  // What the call gives out may lead to old pointers that nothing led to before.
  const isOld = (at: number): boolean =>
    before.some((hit) => hit.at === at) || observer.isUnchanged(at, call.snapshot?.number ?? 0);
  const added = after.filter(({ at }) => !isOld(at));
  const count = isOutput ? undefined : countChange(call, passed);
  const [first] = added;
  if (!first) {
    if (count === "fell") addStore(call, site, entry, [], undefined, undefined, count);
    else if (!isOutput && call.hasFailed) site.see("spared");
    else if (!isOutput) site.see("used");
    return;
  }
  if (call.hasFailed) site.see("lost");
  site.see(count === "rose" ? "referenced" : "stored");
  site.isStored = count !== "rose";
  const telling = added.filter((hit) => isTelling(hit, roots));
  addStore(
    call,
    site,
    entry,
    telling,
    holderOf(first, slots),
    roots[2 * first.root],
    count === "rose" ? count : undefined,
  );
  // What nothing was known of may be this holder's now.
  if (entry.leak && entry.claims.length === 0 && entry.leakedBy?.site.slot.gives === "unknown") {
    call.fn.watch.ledger.adopt(entry);
    observer.claim(address, false);
    awaitHolder(call.fn.watch, entry, entry.leakedBy);
  }
}

/** The program ends by hand what the binding would not have, or gives it away. It could not give away what is borrowed. */
function takeCharge({ fn }: Call, entry: Entry): void {
  if (entry.leakedBy?.site.slot.gives === "borrowed" && !fn.isReleaser) entry.leak = undefined;
  fn.watch.ledger.adopt(entry);
}

function addStore(
  call: Call,
  site: Site,
  entry: Entry,
  hits: Hit[],
  holder: Store["holder"],
  through: number | undefined,
  count: Store["count"],
): void {
  entry.stores ??= [];
  const { stores } = entry;
  if (hits.length === 0 && !count && stores.at(-1)?.site === site) return;
  // The first stays, since an object is mostly handed over before it is pointed to by much else.
  if (stores.length === MAX_STORES) stores.splice(1, 1);
  stores.push({ site, stack: call.likelyStack(), hits, holder, through, count });
}

/** The binding has given it up, so C must have freed it, or hold it now. */
function judgeGiven(call: Call, passed: Passed): void {
  const { site, address, entry, claim } = passed;
  const { watch } = call.fn;
  if (!entry || entry.freedBy !== undefined) return;
  const block = call.observer.look(address);
  if (block.kind === FREED) {
    site.see("freed");
    entry.stores = undefined;
    return void watch.ledger.end(entry, call.fn.name);
  }
  if (claim && site.slot.spared && call.hasFailed) {
    entry.claims.push(claim);
    call.observer.claim(address, true);
    return;
  }
  const isJudged = claim && !claim.refuted && block.kind === LIVE && !call.given.includes(address) && !call.hasFailed;
  const count = isJudged && call.isSampled ? countChange(call, passed) : undefined;
  if (!isJudged || !call.isSampled || count === "fell" || entry.born !== block.born) {
    if (entry.claims.length === 0 && !entry.orphan && !entry.leak) watch.ledger.drop(entry);
    return;
  }
  const orphan = { site, stack: call.stack(), fault: "not-taken" } as const;
  const holders = firstHolder(watch, address, call.roots(address).roots);
  if (entry.claims.length === 0 && holders?.length === 0) {
    site.see("used");
    return void reportLeak(watch, entry, orphan);
  }
  // With nothing to give it to, the call must end it. It has not, if only its old holders point to it.
  const { hits: before } = passed;
  const isAlone = before && before.length < MAX_HITS && site.slot.takes === "consumed" && call.fn.outputs.length === 0;
  const after = isAlone ? call.observer.search(address, address + 1, call.roots(address).roots) : undefined;
  if (entry.claims.length === 0 && after?.every(({ at }) => before?.some((hit) => hit.at === at))) {
    site.see("used");
    entry.isLeftBehind = true;
    return void reportLeak(watch, entry, orphan);
  }
  site.see(count === "rose" ? "referenced" : "stored");
  const [heldAt] = holders ?? [];
  const through = heldAt && call.roots(address).roots[2 * heldAt.root];
  // Later searches do not come to a struct in JavaScript's memory.
  if (!through || call.observer.kindAt(through) === LIVE) awaitHolder(watch, entry, { ...orphan, heldAt });
}
