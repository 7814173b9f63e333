// JavaScript's memory that a call lends to C: whether C stays within it, and whether it still points there afterwards.
import { addressOf, type Call, holderOf, isTelling } from "./call.js";
import { type Hit, IN_ROOT, IN_VARIABLE, MAX_HITS } from "./observer.js";
import type { Site } from "./site.js";

export interface Loan {
  site: Site;
  start: number;
  size: number;
  /** Undefined for the observer's copy of a string, and for memory of which only the address is known. */
  view: ArrayBufferView | undefined;
  isText: boolean;
  /** The observer's number for it. */
  number: number;
  /** What lay behind it before the call: a guard of the observer's, or more of the same buffer. */
  behind: "guard" | Uint8Array | undefined;
  /** What pointed into it before the call, or for one that outlasts the call, after it. */
  hits: Hit[] | undefined;
  content: Uint8Array | undefined;
  stack: string | undefined;
  holder?: ReturnType<typeof holderOf>;
}

const GUARD_SIZE = 64;
const COMPARED_BYTES = 4096;
/** For each parameter, so many strings get pages of their own, which show whether C reads them. */
const MAX_MAPPED = 8;
const [MAX_LOOSE, MAX_RESCUED, MAX_REPLACEABLE] = [16, 100_000, 4096];
/** The first bytes behind one of the façade's cells. */
const CELL_MARKER = [0xb9, 0xf7, 0xd3, 0xc5];

export function lendMemory(call: Call): void {
  const { args, observer } = call;
  for (const site of call.fn.lent) {
    const value = args[site.arg];
    let loan: Loan | undefined;
    if (typeof value === "string") {
      // The back end's own copy is at an address that the next call uses again.
      const copy = call.isSampled && site.mapped++ < MAX_MAPPED ? observer.mapText : observer.copyText;
      loan = newLoan(
        site,
        copy(value, site.tag),
        (call.isSampled ? Buffer.byteLength(value) : value.length) + 1,
        undefined,
      );
      loan.isText = true;
      args[site.arg] = BigInt(loan.start);
      call.likelyStack();
    } else if (ArrayBuffer.isView(value)) {
      if (call.isSampled && site.slot.writable && value.byteLength <= 64) observer.favour(value.byteLength);
      loan = newLoan(site, Number(observer.seam.bufferAddress(value)), value.byteLength, value);
      loan.number = observer.lend(loan.start, loan.size);
    } else if (site.slot.packed && call.isSampled && addressOf(value) && !observer.look(addressOf(value)).born) {
      const start = addressOf(value);
      const firstItem = site.slot.packed === "table" ? observer.wordAt(start) - start : 0;
      loan = newLoan(site, start, firstItem > 0 && firstItem < 1 << 20 ? firstItem + 1 : 1, undefined);
    }
    if (!loan) continue;
    call.loans ??= [];
    call.loans.push(loan);
  }
  if (call.loans) for (const loan of call.loans) if (loan.view) prepareView(call, loan, loan.view);
  if (call.isSampled) for (const loan of call.fn.watch.loose) loan.content = loan.view && contentOf(loan.view);
}

function newLoan(site: Site, start: number, size: number, view: ArrayBufferView | undefined): Loan {
  return {
    site,
    start,
    size,
    view,
    isText: false,
    number: -1,
    behind: undefined,
    hits: undefined,
    content: undefined,
    stack: undefined,
  };
}

function prepareView(call: Call, loan: Loan, view: ArrayBufferView): void {
  const { site, start, size } = loan;
  if (site.slot.writable) {
    const end = view.byteOffset + size;
    const room = Math.min(view.buffer.byteLength - end, GUARD_SIZE);
    if (room === 0) loan.behind = size > 0 && call.observer.hasGuard(start + size) ? "guard" : undefined;
    else if (call.isSampled || site.has("overrun") || size <= 8)
      loan.behind = bytesBehind(call, loan, new Uint8Array(view.buffer, end, room));
  }
  if (!call.isSampled) return;
  loan.hits = call.observer.search(start, start + size + 1, call.roots().roots);
  if (site.slot.writable) loan.content = contentOf(view);
}

/** Nothing else may change them meanwhile: no closure, no other thread, and no other argument. */
function bytesBehind(call: Call, { start, size, view }: Loan, bytes: Uint8Array): Uint8Array | undefined {
  if (isMarker(bytes)) return bytes.slice();
  if (call.isAsync || call.fn.assumed.callsBack || call.fn.watch.running.length > 0) return undefined;
  if (view?.buffer[Symbol.toStringTag] === "SharedArrayBuffer") return undefined;
  const end = start + size;
  const others = call.loans?.filter((other) => other.start + other.size > end).map((other) => other.start - end) ?? [];
  return bytes.slice(0, Math.max(Math.min(bytes.length, ...others), 0));
}

function isMarker(bytes: Loan["behind"]): boolean {
  return typeof bytes === "object" && CELL_MARKER.every((byte, index) => bytes[index] === byte);
}

function contentOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return byteLength === 0
    ? new Uint8Array(0)
    : new Uint8Array(buffer, byteOffset, Math.min(byteLength, COMPARED_BYTES)).slice();
}

function isWritten({ view, content }: Loan): boolean {
  return view !== undefined && content !== undefined && Buffer.compare(content, contentOf(view)) !== 0;
}

export function judgeLoans(call: Call): void {
  const { observer } = call;
  const { watch } = call.fn;
  if (call.isSampled && watch.loose.length > 0) judgeLoose(call);
  if (!call.loans) return;
  for (const loan of call.loans) {
    const { site } = loan;
    if (loan.behind) judgeBounds(call, loan);
    const isKept = site.slot.lends === "kept" && !loan.isText && !isMarker(loan.behind);
    let isHeld = false;
    if (isKept) judgeKept(call, loan);
    else isHeld = call.isSampled ? judgeLetGo(call, loan) : site.has("kept") && rescue(call, loan);
    if (loan.view && !isHeld) observer.takeBack(loan.number);
    if (loan.isText && observer.endText(loan.start))
      site.fault("freed-memory", () => call.stack(), { by: call.fn.name });
  }
}

function judgeBounds(call: Call, { site, start, size, view, behind }: Loan): void {
  let excess = 0;
  if (behind === "guard") excess = call.observer.mendGuard(start + size);
  else if (behind && view && view.buffer.byteLength > 0) {
    const now = new Uint8Array(view.buffer, view.byteOffset + size, behind.length);
    // What changes further on may be another buffer that C keeps.
    const isAtEnd = now.subarray(0, isMarker(behind) ? GUARD_SIZE : 8).some((byte, index) => byte !== behind[index]);
    if (isAtEnd) excess = now.findLastIndex((byte, index) => byte !== behind[index]) + 1;
  }
  if (excess === 0) site.see("fits");
  else site.fault("overrun", () => call.stack(), { size, excess, isCell: isMarker(behind) });
}

function addedHits(
  call: Call,
  { site, start, size, hits: before = [] }: Loan,
): { hits: Hit[]; holder: ReturnType<typeof holderOf> } | undefined {
  const { roots, slots } = call.roots();
  const after = call.observer.search(start, start + size + 1, roots);
  if (!after || before.length === MAX_HITS) return undefined;
  const hits = after.filter((hit) => {
    const isOld = before.some(({ at, value }) => at === hit.at && value === hit.value);
    return !isOld && isTelling(hit, roots) && !(hit.holder === IN_ROOT && site.slot.lends === "struct");
  });
  return { hits, holder: hits[0] && holderOf(hits[0], slots) };
}

/**
 * Tells whether it is held for C. A pointer to its start has been kept. But what C has worked through, as its cursors or
 * its writing show, leaves dead pointers behind, and so may a string that it has read and then noted deep in its own
 * structures. Those count only once C is seen to go there again.
 */
function judgeLetGo(call: Call, loan: Loan): boolean {
  const { site, start, size } = loan;
  const found = addedHits(call, loan);
  if (!found) return false;
  const { hits, holder } = found;
  if (hits.length === 0) {
    if (!call.hasFailed && !loan.hits?.length) site.see("used");
    return site.has("kept") && rescue(call, loan);
  }
  loan.stack = call.stack();
  loan.hits = hits;
  loan.holder = holder;
  const isCell = isMarker(loan.behind);
  const atStart = hits.filter(({ value }) => value === start || site.slot.packed).length;
  const atEnd = hits.filter(({ value }) => value >= start + size - Number(loan.isText)).length;
  const isWorked = atStart + atEnd < hits.length || atEnd > atStart || (!isCell && size > 8 && isWritten(loan));
  const isOfFailure = call.hasFailed && hits.every((hit) => hit.holder === IN_VARIABLE);
  const wasRead = loan.isText && call.observer.wasRead(start) !== 0;
  const { roots } = call.roots();
  const isNoted =
    wasRead &&
    hits.every(
      (hit) => hit.holder > 0 && !roots.some((root) => root >= hit.holder && root < hit.holder + hit.holderSize),
    );
  // A reader that the call has set up for it goes on reading, however far it has come.
  const isOpened =
    !site.slot.writable &&
    !loan.isText &&
    hits.some((hit) => hit.value === start && call.observer.look(hit.at).born > call.clock);
  if ((isWorked && !isOpened) || isNoted) site.leavesDeadPointers = true;
  if (atStart > 0 && !site.leavesDeadPointers && !isOfFailure) {
    site.see("stored");
    site.fault("kept", loan.stack, { holder, isCell });
    return rescue(call, loan);
  }
  const { loose } = call.fn.watch;
  if (loan.isText && site.mapped > MAX_MAPPED) return site.has("kept") && rescue(call, loan);
  if (loose.push(loan) > MAX_LOOSE) call.observer.takeBack(loose.shift()?.number);
  return true;
}

function rescue({ observer, fn }: Call, loan: Loan): boolean {
  const { rescued } = fn.watch;
  if (rescued.length >= MAX_RESCUED) return false;
  rescued.push(loan);
  if (loan.isText) observer.pin(loan.start);
  return rescued.length <= 256;
}

/** A call that was not given it has read it, written to it, moved on in it, or given out a pointer into it. */
function judgeLoose(call: Call): void {
  const { observer } = call;
  for (const loan of call.fn.watch.loose) {
    const { site, start, size } = loan;
    const isIn = (address: number): boolean => address >= start && address < start + size;
    if (call.loans?.some((other) => other.start <= start + size && start <= other.start + other.size)) {
      loan.hits = [];
      continue;
    }
    const hasMoved = (hit: Hit): boolean => {
      const now = observer.look(hit.at).born || hit.holder === IN_VARIABLE ? observer.wordAt(hit.at) : 0;
      return now > hit.value && now <= start + size;
    };
    const isAlone =
      !call.isAsync && !call.fn.assumed.callsBack && !call.hasNested && call.fn.watch.running.length === 0;
    if (
      (loan.isText && observer.wasRead(start) === 1) ||
      call.given.some(isIn) ||
      loan.hits?.some(hasMoved) ||
      (isAlone && loan.hits?.some((hit) => observer.stillPoints(hit)) && isWritten(loan))
    ) {
      site.see("stored");
      if (!site.has("kept")) site.fault("kept", loan.stack ?? "", { by: call.fn.name, holder: loan.holder });
    }
  }
}

/** The binding lets go of what an earlier call kept under the same key. */
function judgeKept(call: Call, loan: Loan): void {
  const { site } = loan;
  const { replacedBy } = call.fn.assumed;
  const { replaceable } = call.fn.watch;
  loan.hits = call.isSampled ? addedHits(call, loan)?.hits.filter(({ value }) => value === loan.start) : undefined;
  if (loan.hits?.length) site.see("stored");
  if (replacedBy === undefined || (!call.isSampled && replaceable.size === 0) || call.hasFailed) return;
  const keys = replacedBy
    .split(",")
    .filter(Boolean)
    .map((arg) => keyOf(call, Number(arg)));
  const key = `${site.tag} ${keys.join("\0")}`;
  const earlier = replaceable.get(key);
  replaceable.delete(key);
  // A setter of one field overwrites the pointer. Its place must be another than the earlier one's.
  if (
    earlier &&
    earlier.start !== loan.start &&
    loan.hits?.length &&
    earlier.hits?.some((hit) => call.observer.stillPoints(hit))
  ) {
    site.fault("not-replaced", () => call.stack());
    rescue(call, earlier);
  }
  if (loan.hits?.length && replaceable.size < MAX_REPLACEABLE) replaceable.set(key, loan);
  else if (site.has("not-replaced")) rescue(call, loan);
}

function keyOf({ args, loans, observer }: Call, arg: number): string {
  const value = args[arg];
  const text = loans?.find(({ site, isText }) => isText && site.arg === arg);
  if (text) return observer.seam.stringAt(BigInt(text.start));
  return ArrayBuffer.isView(value) ? contentOf(value).join() : String(value);
}
