// What the observer has seen freed: objects that the binding still has, blocks that were freed before, and what is no block.
import { blame, blameDoubt } from "./blame.js";
import type { Call } from "./call.js";
import { type Event, FREED_NO_BLOCK, FREED_TWICE, FREED_WHILE_CLAIMED, LIVE, STATIC } from "./observer.js";
import type { Watch } from "./watch.js";

/** `current` is the call that has just returned. */
export function readEvents(watch: Watch, current?: Call): void {
  for (const event of watch.observer.takeEvents()) {
    const isIt = (call: Call | undefined): boolean => call?.fn.number === event.function;
    const call = isIt(current) ? current : watch.running.findLast(isIt);
    const by = watch.functionNames.get(event.function) ?? "the library";
    if (event.kind === FREED_WHILE_CLAIMED) freedWhileClaimed(event, by, call, watch);
    else if (event.kind === FREED_TWICE) freedTwice(event, by, call, watch);
    else if (event.kind === FREED_NO_BLOCK) freedNoBlock(event, by, call, watch);
  }
}

function freedWhileClaimed({ address }: Event, by: string, call: Call | undefined, { ledger, observer }: Watch): void {
  const entry = ledger.live.get(address);
  if (!entry) return;
  if (entry.isLeftBehind && call?.fn.isReleaser && !call.passed.some((each) => each.address === address))
    entry.leak = undefined;
  ledger.end(entry, by);
  if (entry.claims.length === 0) return;
  const passed = call?.passed.find((each) => each.address === address);
  if (!call || !passed || passed.isGiven) {
    blame(entry, observer, by, false);
  } else if (!blameDoubt(entry, by)) {
    passed.site.see("freed");
    passed.site.fault("freed", () => call.stack());
  }
  entry.isBlamed ||= passed?.isGiven === false;
}

function freedTwice({ address }: Event, by: string, call: Call | undefined, watch: Watch): void {
  const { born, tag } = watch.observer.look(address);
  const text = watch.siteOf(tag);
  text?.fault("freed-memory", text.fn.lastStack, { by });
  const entry = watch.ledger.endedAt(address, born);
  if (entry) blame(entry, watch.observer, by, true);
  if (call) call.hasMisfreed = true;
}

function freedNoBlock(
  { address }: Event,
  by: string,
  call: Call | undefined,
  { observer, loose, rescued }: Watch,
): void {
  if (call) call.hasMisfreed = true;
  const isIn = ({ start, size }: { start: number; size: number }): boolean =>
    address >= start && address <= start + size;
  const loan = call?.loans?.find(isIn) ?? loose.find(isIn) ?? rescued.find(isIn);
  if (loan) return void loan.site.fault("freed-memory", loan.stack ?? (() => call?.stack() ?? ""), { by });
  // A releaser may free from a header in front of the pointer.
  const passed = call?.passed.find((each) => each.address >= address && each.address - address <= 64);
  if (!call || !passed) return;
  const { claim, site, isGiven } = passed;
  const kind = observer.kindAt(passed.address);
  if (!isGiven) site.fault("freed", () => call.stack());
  else if (!claim) site.fault("given-freed", () => call.stack());
  else if (kind === LIVE && claim.basis === "fresh" && !passed.entry?.bornHeld)
    claim.site.fault("wrong-releaser", claim.stack, { by });
  else {
    claim.site.see(kind === STATIC ? "static" : "part");
    claim.site.fault(kind === STATIC ? "static" : "held", claim.stack, { by });
  }
}
