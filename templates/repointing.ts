// Setting a pointer in a struct that the library allocated. The library may free what it points to, at any time. So
// it gets a copy of JavaScript's data, and before the struct is freed the field is put back as it was.
import { copyBytes } from "./c-library.js";
import { BYTE_SIZE } from "./check.js";
import { afterNativeCalls, currentFrame, mirrors } from "./frames.js";
import { anchorOf, type Given, type Handle, isHandle } from "./handle.js";
import { type Anchor, holdsOf, ownerOf, type Resource } from "./lifetime.js";
import { addressOfBytes, free, readBytes, readPointer } from "./memory.js";
import { blockSize, copyForC, Mirror } from "./mirror.js";
import { poke } from "./native.js";
import { isNullptr } from "./null.js";
import type { Pointer, View } from "./pointer.js";
import { canProbe, probeBytes } from "./probe.js";
import { addressOf, type RecordType } from "./record.js";

/** A field that points to what is not the library's. It must not lead to an object, or that could not be collected. */
interface Lent {
  struct: View;
  pointer: bigint;
  original: bigint;
  /** The fields that count it, as they were. */
  counts: [name: string, value: unknown][];
  /** Where it came with a whole struct: that one's bytes as they were, and its pointers as they were set. */
  part?: { start: bigint; bytes: Uint8Array; pointers: Map<bigint, bigint> };
  /** Set where it points to C's own copy of some data: a block from `malloc`, or else `memory`. */
  copy?: { length: number; blockSize?: number; mirror: Mirror | undefined; memory?: Uint8Array };
  /** Set where it points to an object, of which there can be no copy, and C is likely to free such. */
  where?: string;
}

interface Loans {
  /** By the address of the field. */
  lent: Map<bigint, Lent>;
  /** The fields that have been set to the library's own pointers. */
  relinked: Set<bigint>;
  /** The copies that nothing points to any more, which the release may still read. */
  spare: Pointer[];
}

const loansByOwner = new WeakMap<Resource, Loans>();
/** By the address of a struct that no object owns. */
const strayLoans = new Map<bigint | null, Loans>();
let hasLoans = false;
let hasMirrors = false;

/** Whether `address` is in a struct that JavaScript allocated, among those that `owner` is or needs. */
export function isInOwnMemory(address: bigint, owner: Resource | undefined): boolean {
  const resources = new Set(owner && [owner]);
  for (const each of resources) {
    const view = each.storage as (View & { [BYTE_SIZE]?: number }) | undefined;
    const offset = view && each.pointer !== null ? address - each.pointer : -1n;
    if (offset >= 0 && offset < (view?.[BYTE_SIZE] ?? 0)) return true;
    for (const { needs } of holdsOf(each)) if (needs) resources.add(needs);
    for (const parent of each.parents) resources.add(parent);
  }
  return false;
}

function librarysAnchor(holder: Handle): Anchor | undefined {
  const anchor = anchorOf(holder);
  const address = anchor?.resource.pointer;
  if (!address || anchor.resource.storage || holder.disposed) return undefined;
  return isInOwnMemory(address, ownerOf(anchor)?.resource) ? undefined : anchor;
}

function knownLoans(anchor: Anchor): Loans | undefined {
  const owner = ownerOf(anchor)?.resource;
  return owner ? loansByOwner.get(owner) : strayLoans.get(anchor.resource.pointer);
}

function loansOf(anchor: Anchor): Loans {
  const known = knownLoans(anchor);
  if (known) return known;
  const [loans, owner] = [{ lent: new Map(), relinked: new Set<bigint>(), spare: [] }, ownerOf(anchor)?.resource];
  hasLoans = true;
  if (!owner) strayLoans.set(anchor.resource.pointer, loans);
  else loansByOwner.set(owner, loans);
  if (owner?.release) owner.release = puttingBackFirst(loans, owner.release);
  return loans;
}

/** Apart from its caller, whose variables would keep the owner from the collector. */
function puttingBackFirst(loans: Loans, release: (pointer: never) => unknown): (pointer: never) => unknown {
  return (pointer) => {
    putBack(loans);
    try {
      return release(pointer);
    } finally {
      for (const copy of loans.spare.splice(0)) free(copy);
    }
  };
}

/** The library may have freed the struct that has the field. */
function pointerInField(address: bigint): bigint | undefined {
  if (!canProbe()) return readPointer(address as Pointer) ?? 0n;
  const bytes = probeBytes(address, 8);
  return bytes && new BigUint64Array(bytes.buffer)[0];
}

/** `moved`: C has advanced the pointer within its copy. `gone`: it has put something else there, or resized the copy. */
function stateOf(address: bigint, { pointer, copy }: Lent): "same" | "moved" | "gone" {
  const distance = (pointerInField(address) ?? -1n) - pointer;
  if (!copy) return distance === 0n ? "same" : "gone";
  if (distance !== 0n) return distance > 0 && distance <= copy.length ? "moved" : "gone";
  if (copy.memory) return "same";
  return pointerInField(pointer - 8n) !== undefined && blockSize(pointer as Pointer) === copy.blockSize
    ? "same"
    : "gone";
}

function update({ lent }: Loans): void {
  for (const [address, each] of lent) {
    const state = stateOf(address, each);
    if (state === "gone") lent.delete(address);
    else each.copy?.mirror?.update(state === "same");
  }
}

/** For what must see the struct as its release will. */
export function putFieldsBack(owner: Resource): void {
  const loans = loansByOwner.get(owner);
  if (loans) putBack(loans);
}

function putBack(loans: Loans): void {
  update(loans);
  const all = [...loans.lent].reverse();
  const copies = all.flatMap(([address, each]) =>
    each.copy?.blockSize && stateOf(address, each) === "same" ? each.pointer : [],
  );
  const elsewhere = new Set(Array.from(loans.relinked, pointerInField));
  // Its counts go with its pointers, so it is put back whole unless one of those has changed since.
  for (const [, { part }] of all)
    if (part && [...part.pointers].every(([address, pointer]) => pointerInField(address) === pointer))
      copyBytes(part.start, part.bytes, part.bytes.length);
  for (const [address, { struct, original, counts }] of all) {
    // The library would come to it twice.
    const pointer = elsewhere.has(original) ? 0n : original;
    for (const [name, value] of counts)
      Reflect.set(struct, name, pointer === 0n && name === counts[0]?.[0] ? 0 : value);
    poke(address, "u64", pointer);
  }
  loans.lent.clear();
  loans.spare.push(...(copies as Pointer[]));
}

/** NULL, a raw pointer and an object that nothing will release cannot be freed twice on the façade's account. */
function isAnothers(value: unknown, owner: Anchor | undefined): boolean {
  if (value === null || isNullptr(value) || typeof value === "bigint") return false;
  if (!isHandle(value)) return true;
  const its = ownerOf(anchorOf(value));
  if (owner && its === owner) return isInOwnMemory(anchorOf(value)?.resource.pointer ?? 0n, owner.resource);
  return Boolean(its?.resource.release ?? its?.resource.storage);
}

function refuse(problem: string): never {
  throw new TypeError(`${problem}. If it does not, give the field \`freed: false\` in the config`);
}

/**
 * Comes before `field` is set to `value`. What it returns comes after, and takes the bytes that the field points to.
 * A field that is a `link` leads to more of its kind, and C may free one that is `managed` in any call.
 */
export function repointing(
  holder: Handle,
  record: RecordType<View>,
  field: string,
  value: unknown,
  where: string,
  counts: string[],
  kind?: "link" | "managed",
): ((data: unknown) => void) | undefined {
  const anchor = librarysAnchor(holder);
  if (!anchor) return undefined;
  const [owner, mayMove] = [ownerOf(anchor), anchor.loan?.lender?.mayMove];
  const isLent = isAnothers(value, owner);
  const hasCopy = typeof value === "string" || ArrayBuffer.isView(value);
  if (isLent && !hasCopy && !owner?.resource.release) return undefined;
  if (isLent && !hasCopy && (kind === "managed" || mayMove))
    refuse(
      `${where} cannot be pointed at this: the library allocated the struct, and may move or free what it points to`,
    );
  const loans = loansOf(anchor);
  update(loans);
  const struct = record.at(anchor.resource.pointer);
  const address = addressOf(struct, field as never);
  const earlier = loans.lent.get(address);
  const isReplaced = earlier?.copy?.blockSize && stateOf(address, earlier) === "same";
  const original = earlier?.original ?? readPointer(address) ?? 0n;
  const former = counts.map((name): [string, unknown] => [name, countAsItWas(loans, struct, name)]);
  return (data) => {
    loans.lent.delete(address);
    if (isReplaced && readPointer(address) !== earlier.pointer)
      afterNativeCalls(free.bind(undefined, earlier.pointer as Pointer));
    if (!isLent) return void loans.relinked.add(address);
    loans.relinked.delete(address);
    const lent: Lent = { struct, pointer: readPointer(address) ?? 0n, original, counts: former };
    // An item that may move is not found again, so its copy is C's for good.
    if (!mayMove) loans.lent.set(address, lent);
    if (!ArrayBuffer.isView(data)) {
      if (original !== 0n || kind === "link") lent.where = where;
      return;
    }
    const copy = copyForC(data);
    const mirror = ArrayBuffer.isView(value) ? new Mirror(value, copy) : undefined;
    hasMirrors ||= mirror !== undefined;
    Object.assign(lent, { pointer: copy, copy: { length: data.byteLength, blockSize: blockSize(copy), mirror } });
    poke(address, "u64", copy);
  };
}

/** Follows the setting of `field` to `memory`, which is a longer copy of `array` that the library will not free. */
export function followCopy(
  holder: Handle,
  record: RecordType<View>,
  field: string,
  array: ArrayBufferView | null,
  memory: Uint8Array | null,
): void {
  const anchor = anchorOf(holder);
  if (!anchor || !array || !memory) return;
  const struct = record.at(anchor.resource.pointer);
  const pointer = addressOfBytes(memory);
  const copy = { length: memory.length, mirror: new Mirror(array, pointer), memory };
  hasMirrors = true;
  // There is nothing to put back.
  loansOf(anchor).lent.set(addressOf(struct, field as never), { struct, pointer, original: pointer, counts: [], copy });
}

/** Takes note that the façade has pointed a field of `holder` elsewhere, so that it is still put back. */
export function loanFollower(holder: Handle): ((field: bigint, pointer: bigint) => void) | undefined {
  const anchor = anchorOf(holder);
  const loans = anchor && knownLoans(anchor);
  return loans && followLoan.bind(undefined, loans);
}

function followLoan({ lent }: Loans, field: bigint, pointer: bigint): void {
  const loan = lent.get(field);
  if (loan) loan.pointer = pointer;
}

/** Several arrays may share it. */
function countAsItWas({ lent }: Loans, struct: View, count: string): unknown {
  for (const each of lent.values())
    if (addressOf(each.struct) === addressOf(struct))
      for (const [name, value] of each.counts) if (name === count) return value;
  return Reflect.get(struct, count);
}

/** Comes before a struct inside `holder` is overwritten. It has pointers that C may free at `offsets`. */
export function checkedCopy<T extends View>(holder: Handle, target: T, source: T, offsets: number[], where: string): T {
  const anchor = librarysAnchor(holder);
  if (!anchor || !ownerOf(anchor)?.resource.release) return source;
  const loans = loansOf(anchor);
  update(loans);
  const start = addressOf(target);
  const addresses = offsets.map((offset) => start + BigInt(offset));
  const earlier = addresses.map((address) => loans.lent.get(address)?.part).find(Boolean);
  const size = (target as T & { [BYTE_SIZE]: number })[BYTE_SIZE];
  const part = { start, bytes: earlier?.bytes ?? readBytes(start, size), pointers: new Map<bigint, bigint>() };
  for (const address of addresses) {
    const [now, next] = [address, addressOf(source) + address - start].map((at) => readPointer(at as Pointer) ?? 0n);
    part.pointers.set(address, next as bigint);
    const known = loans.lent.get(address);
    if (known?.part) known.part = part;
    if (!next || next === now) continue;
    if (anchor.loan?.lender?.mayMove) refuse(`${where} has pointers that the library may move or free`);
    const original = known?.original ?? (now as bigint);
    loans.lent.set(address, { struct: target, pointer: next, original, counts: [], where, part });
  }
  return source;
}

/** Those of the objects, of what they were made from, and of what they keep. */
function loansInReach(objects: (Given | object)[]): Set<Loans> {
  const found = new Set<Loans>();
  const add = (loans: Loans | undefined): void => void (loans && found.add(loans));
  for (const each of objects) {
    const anchor = anchorOf(each as Given);
    if (anchor) add(knownLoans(anchor));
    const owner = hasMirrors ? ownerOf(anchor)?.resource : undefined;
    if (!owner) continue;
    for (const parent of owner.parents) add(loansByOwner.get(parent));
    for (const { needs } of holdsOf(owner)) add(needs && loansByOwner.get(needs));
  }
  return found;
}

/** For the synchronous calls under way, whose closures may use the arrays. */
const inCalls: { frame: number; reconcile(): void }[] = [];

function updateAll(objects: (Given | object)[]): Set<Loans> {
  // A call that threw is found here too. Later frames have higher numbers.
  for (let last = inCalls.at(-1); last && last.frame >= currentFrame(); last = inCalls.at(-1)) {
    mirrors.delete(last);
    inCalls.pop();
  }
  const all = loansInReach(objects);
  for (const loans of all) update(loans);
  return all;
}

/** Makes C's copies of arrays and the arrays themselves alike. It follows a call, and comes before an async one. */
export function updateCopies(...objects: (Given | object)[]): void {
  if (hasLoans) updateAll(objects);
}

/** The same before a synchronous call, and then around each closure that it runs. */
export function lendCopies(...objects: (Given | object)[]): void {
  const all = hasLoans ? updateAll(objects) : undefined;
  if (!all?.size || !hasMirrors) return;
  const call = { frame: currentFrame(), reconcile: updateInCall.bind(undefined, all) };
  inCalls.push(call);
  mirrors.add(call);
}

/** C may have changed a field only for now, so no loan ends here. */
function updateInCall(all: Set<Loans>): void {
  for (const { lent } of all)
    for (const [address, each] of lent) {
      const state = each.copy?.mirror ? stateOf(address, each) : "gone";
      if (state !== "gone") each.copy?.mirror?.update(state === "same");
    }
}

/** Comes before the call `name`, which `ends` the object, `takes` it over, or `removes` some of its parts. */
export function handOverFields(given: Given | object, name: string, does: "ends" | "takes" | "removes"): void {
  const anchor = hasLoans ? anchorOf(given as Given) : undefined;
  const loans = anchor && knownLoans(anchor);
  if (!loans) return;
  const owner = ownerOf(anchor) ?? anchor;
  if (does === "ends" && owner === anchor) return void putBack(loans);
  update(loans);
  const atRisk = [...loans.lent].filter(
    ([, { struct, copy }]) => does === "takes" || !copy || addressOf(struct) !== owner.resource.pointer,
  );
  for (const [, { where }] of atRisk)
    if (where)
      refuse(`${name} cannot be called while ${where} points to what is not the library's, since it may free that`);
  for (const [address, { copy }] of atRisk) if (copy) loans.lent.delete(address);
}
