// What a call gives out, against the verdict on it.
import { blame } from "./blame.js";
import { addressesIn, addressOf, type Call, holderOf, isTelling } from "./call.js";
import { awaitHolder, isUnheld, reportLeak } from "./leaks.js";
import type { Claim, Entry } from "./ledger.js";
import { type Block, COUNT_ROSE, FREED, LIVE, STATIC, UNKNOWN, WAS_REACHED } from "./observer.js";
import type { Site } from "./site.js";

const MAX_SKIPPED = 64;

/** What each output holds now: an out-parameter before the call, or any after it. */
export function readOutputs(call: Call): number[] {
  return call.fn.outputs.map((site) => {
    if (site.at === "result")
      return site.slot.byValue ? (addressesIn(call.result, site, call.observer)[0] ?? 0) : addressOf(call.result);
    const cell = call.args[site.arg];
    if (Array.isArray(cell)) return addressOf(cell[0]);
    if (!ArrayBuffer.isView(cell)) return addressOf(cell) && call.observer.wordAt(addressOf(cell));
    return cell.byteLength < 8 ? 0 : addressOf(new DataView(cell.buffer, cell.byteOffset).getBigUint64(0, true));
  });
}

export function judgeOutputs(call: Call): void {
  const { outputs } = call.fn;
  for (let index = 0; index < outputs.length; index++) {
    const [site, address] = [outputs[index] as Site, call.given[index] as number];
    if (!address || address === call.held[index]) continue;
    if (call.isSampled) site.see("given");
    const block = call.observer.look(address);
    if (site.slot.gives === "owned") judgeOwned(call, site, address, block);
    else judgeUnowned(call, site, address, block);
  }
}

function judgeOwned(call: Call, site: Site, address: number, block: Block): void {
  const { ledger } = call.fn.watch;
  const isFresh = block.born > call.clock;
  // A struct by value may hold a pointer that its releaser knows not to free.
  if (site.slot.byValue && !isFresh) return;
  const entry = ledger.entryFor(address, block.born);
  const claim: Claim = { site, stack: call.likelyStack(), basis: isFresh ? "fresh" : "older", refuted: undefined };
  const refute = (fault: "static" | "argument" | "already-freed"): void => {
    site.see(fault === "static" ? "static" : "part");
    claim.refuted = site.fault(fault, () => call.stack());
  };
  const isIn = (start: number, size = 0): boolean => size > 0 && address >= start && address <= start + size;
  const isInStruct =
    block.kind === UNKNOWN && call.passed.some((each) => !each.isGiven && isIn(each.address, each.site.slot.size));
  if (isInStruct || call.loans?.some(({ start, size }) => isIn(start, size))) refute("argument");
  else if (block.kind === FREED) {
    if (explainFreed(call, address, block)) claim.refuted = () => {};
    else refute("already-freed");
  } else if (block.kind === STATIC) {
    // Libraries that count references often have a static empty object, which its releaser leaves alone.
    if (!site.type?.counted) refute("static");
  } else if (isFresh) judgeFresh(call, entry, claim, block);
  else if (block.kind === LIVE) judgeOlder(call, entry, claim, block);
  if (claim.refuted) {
    if (entry.claims.length === 0 && block.kind === LIVE) awaitVindication(call, entry, claim);
  } else {
    // A reference that the binding has missed is not made good by another.
    if (entry.orphan?.fault !== "unreleased-reference" && entry.orphan?.fault !== "not-taken") ledger.adopt(entry);
    else if (claim.basis === "older") ledger.adopt(entry);
    if (block.kind === LIVE && (isFresh || block.start === address)) call.observer.claim(address, true);
  }
  entry.claims.push(claim);
}

function judgeFresh(call: Call, entry: Entry, claim: Claim, block: Block): void {
  const { site } = claim;
  if (!site.whenFresh.takes()) {
    if (site.isStored) entry.bornHeld = { claim, hits: [], holder: undefined };
    return;
  }
  const { roots, slots } = call.roots(entry.address);
  const hits = call.observer.search(block.start, block.start + Math.max(block.size, 1), roots);
  if (hits?.length === 0) return void site.see("fresh");
  site.isStored = true;
  const telling = hits?.filter((hit) => hit.value === entry.address && isTelling(hit, roots)) ?? [];
  entry.bornHeld = { claim, hits: telling, holder: hits?.[0] && holderOf(hits[0], slots) };
}

function judgeOlder(call: Call, entry: Entry, claim: Claim, block: Block): void {
  const { site } = claim;
  const { observer, snapshot } = call;
  const changes = snapshot ? observer.changes(entry.address, snapshot.number, site.type?.counted === true) : 0;
  if (!snapshot || !(changes & WAS_REACHED)) {
    if (site.hasSeen("reference")) claim.basis = "counted";
    else if (site.isLent && !site.hasSeen("detached")) claim.refuted = site.fault(lentFault(site), claim.stack);
    return;
  }
  const isPooled = block.start !== entry.address && entry.claims.length === 0;
  if (changes & COUNT_ROSE && !isPooled) {
    claim.basis = "counted";
    if (!site.type?.counted) return;
    claim.counts = observer.risenCounts();
    site.see("reference");
    return;
  }
  const isArgument = call.passed.some(({ address, isGiven }) => address === entry.address && isGiven);
  if (isArgument) return;
  const itself = call.passed.find(({ address }) => address === entry.address)?.site.at;
  if (itself !== undefined && entry.claims.length > 0 && !site.type?.counted) {
    claim.refuted = site.fault("argument", () => call.stack(), { holder: itself });
    return;
  }
  const isClaimed = entry.claims.length > 0 && !site.type?.counted;
  if (isClaimed || observer.hash(snapshotRoots(call)) === snapshot.hash) {
    const { roots, slots } = call.roots(entry.address);
    const [hit] = observer.search(entry.address, entry.address + 1, roots) ?? [];
    const inside = call.passed.find(({ address }) => observer.look(address).start === block.start)?.site.at;
    site.isLent = true;
    site.see("part");
    claim.refuted = site.fault(lentFault(site), () => call.stack(), {
      holder: inside ?? (hit && holderOf(hit, slots)),
    });
  } else if (block.start === entry.address && isUnheld(call.fn.watch, entry.address, call.roots(entry.address).roots)) {
    site.see("detached");
  }
}

function lentFault({ type }: Site): "held" | "no-reference" {
  return type?.counted ? "no-reference" : "held";
}

/** A getter may hand over what its holder will never free. The release is skipped all the same. */
function awaitVindication(call: Call, { address, born }: Entry, { refuted }: Claim): void {
  const { skipped } = call.fn.watch.ledger;
  if (refuted && call.isSampled && skipped.length < MAX_SKIPPED && !call.hasOwnStruct)
    skipped.push({ address, born, withdraw: refuted });
}

export function snapshotRoots({ passed, args }: Call): number[] {
  return passed.flatMap(({ address, site }) => [address, Array.isArray(args[site.arg]) ? 0 : (site.slot.size ?? 0)]);
}

/** It is a string that the binding let go of, or an object that it released. */
function explainFreed(call: Call, address: number, { tag, born }: Block): boolean {
  const { watch } = call.fn;
  const text = watch.siteOf(tag);
  text?.fault("kept", text.fn.lastStack, { by: call.fn.name });
  const entry = watch.ledger.endedAt(address, born);
  if (!entry || entry.isBlamed) return text !== undefined || entry !== undefined;
  const store = entry.doubted || entry.claims.length > 0 ? undefined : entry.stores?.at(-1);
  if (!store) return blame(entry, call.observer, entry.freedBy, true);
  store.site.fault("still-needed", store.stack, { by: call.fn.name, holder: store.holder });
  return true;
}

function judgeUnowned(call: Call, site: Site, address: number, block: Block): void {
  const isFresh = block.born > call.clock;
  if (block.kind === STATIC) return void site.see("static");
  if (block.kind === FREED) return void (isFresh || site.slot.byValue || explainFreed(call, address, block));
  if (block.kind !== LIVE || block.tag) return;
  if (!site.slot.copied && !site.slot.byValue) remember(call, site, address, block);
  if (isFresh ? site.whenFresh.takes() : call.snapshot) judgeLeak(call, site, address, block, isFresh);
}

function remember(call: Call, site: Site, address: number, { born }: Block): void {
  const { lent } = call.fn.watch.ledger;
  const known = lent.get(address);
  if (known?.born === born && known.site === site && !call.isSampled) return;
  const lenders = call.isSampled ? call.fn.objects.map(({ arg }) => addressOf(call.args[arg])) : undefined;
  lent.set(address, { site, stack: call.likelyStack(), born, lenders });
}

function judgeLeak(call: Call, site: Site, address: number, block: Block, isFresh: boolean): void {
  const { observer, snapshot } = call;
  const { watch } = call.fn;
  const changes = snapshot && !isFresh ? observer.changes(address, snapshot.number, site.type?.counted === true) : 0;
  if (!isFresh && (!(changes & WAS_REACHED) || site.slot.byValue)) return;
  const known = watch.ledger.live.get(address);
  const orphan = (fault: "unreleased" | "unreleased-reference") => ({ site, stack: call.likelyStack(), fault });
  const entry = (): Entry => watch.ledger.entryFor(address, block.born);
  if (changes & COUNT_ROSE && site.type?.counted && block.start === address) {
    if (!call.hasOwnStruct) awaitHolder(watch, entry(), orphan("unreleased-reference"));
    return;
  }
  const isUnchanged = !isFresh && observer.hash(snapshotRoots(call)) === snapshot?.hash;
  const isArgument = call.passed.some((each) => !each.isGiven && observer.look(each.address).start === block.start);
  const isKnown = known?.born === block.born && (known.claims.length > 0 || known.leak);
  if (isArgument || isKnown || !isUnheld(watch, address, call.roots(address).roots, isFresh ? call.clock : 0)) {
    // A function that takes it out of its holder may leave a stale pointer there, but cannot leave all as it was.
    const mayBeDetached = !isFresh && !isArgument && !isKnown && block.start === address && !isUnchanged;
    if (!isFresh && !mayBeDetached) site.see("part");
    else if (!call.hasOwnStruct) {
      if (known && mayBeDetached && known.orphan?.fault === "not-taken") watch.ledger.adopt(known);
      awaitHolder(watch, entry(), orphan("unreleased"));
    }
    return;
  }
  site.see(isFresh ? "fresh" : "detached");
  reportLeak(watch, entry(), orphan("unreleased"));
}
