// A borrowed handle, or a struct with pointers, may lead into anything that its call was given.
import type { Scope } from "./call.js";
import { unionText } from "./fields.js";
import {
  anchorOf,
  assertSources,
  borrow,
  type Given,
  type Handle,
  type HandleClass,
  isHandle,
  standsFor,
} from "./handle.js";
import { keep } from "./kept.js";
import { type Anchor, ownerOf, type Source, type Sources } from "./lifetime.js";
import type { Pointer } from "./pointer.js";
import { shared } from "./shared.js";

/** For structs that have no class. */
const sourcesOfPlain = shared("sources of plain", () => new WeakMap<object, SavedSources>());

/** For plain data that has copies of what it pointed to. */
export interface SavedSources extends Sources {
  /** The address of the copy of the text that was there. */
  textAt?(address: bigint): bigint | undefined;
  /** What C gets for the struct. */
  forC?(struct: object, where: string): object;
}

class Gathered implements Sources {
  readonly handles: Source[] = [];
  readonly data: unknown[] = [];

  /** Something that C was given the address of. */
  pointedTo(given: unknown): void {
    const handle = isHandle(given) ? (standsFor.get(given) ?? given) : undefined;
    const anchor = anchorOf(handle);
    if (!anchor) return void this.copied(given);
    this.inherit(anchor.sources);
    const owner = ownerOf(anchor);
    // A plain struct is JavaScript's memory, which lasts as long as it is held.
    if (owner?.resource.storage && !owner.resource.release) this.data.push(owner, owner.resource.storage);
    else if (!anchor.loan?.isStray) this.#add({ lender: anchor.loan ? anchor.loan.lender : handle, owner });
    anchor.hasLent = true;
  }

  /** A struct that C was given by value. Only what that points to can be pointed to. */
  copied(given: unknown): void {
    const anchor = isHandle(given) ? anchorOf(given) : undefined;
    if (anchor && (anchor.loan || anchor.resource.release)) return void this.pointedTo(given);
    this.inherit(anchor ? anchor.sources : sourcesOfPlain.get(given as object));
    if (anchor?.kept) this.data.push(anchor, [...anchor.kept.values()]);
  }

  inherit(sources: Sources | undefined): void {
    for (const each of sources?.handles ?? []) this.#add(each);
    const data = sources?.data ?? [];
    // Passing a short list on as it is keeps a long walk from holding every step.
    if (data.length > 8) this.data.push(data);
    else for (const each of data) if (!this.data.includes(each)) this.data.push(each);
  }

  #add(source: Source): void {
    if (!this.handles.some(({ lender }) => lender === source.lender)) this.handles.push(source);
  }
}

/** A borrowed handle lasts no longer than these either, and keeps them from the collector. */
export function alsoFrom<T extends Handle | null>(borrowed: T, ...others: Given[]): T {
  const anchor = anchorOf(borrowed);
  if (!anchor) return borrowed;
  const sources = new Gathered();
  sources.inherit(anchor.sources);
  for (const other of others) sources.pointedTo(other);
  anchor.sources = sources;
  return borrowed;
}

function gather(handles: unknown[], structs: unknown[], call: Scope | undefined): Gathered {
  const sources = new Gathered();
  for (const handle of handles.flat()) sources.pointedTo(handle);
  for (const struct of structs) sources.copied(struct);
  if (call) sources.data.push(...call.lentMemory());
  return sources;
}

/** A struct that a call gave holds that call's memory, and its pointers can be used as long as `handles` can. */
export function pointingInto<T extends object>(struct: T, handles: unknown[], structs: unknown[], call?: Scope): T {
  const sources = gather(handles, structs, call);
  return sources.handles.length + sources.data.length === 0 ? struct : tie(struct, sources);
}

export function tie<T extends object>(struct: T, sources: Sources): T {
  if (!isHandle(struct)) {
    unionText.locate ??= locateText;
    markPlain(struct, sources);
    return struct;
  }
  const anchor = anchorOf(struct) as Anchor;
  // One with contents of its own has most likely copied what it needs.
  anchor.sources = anchor.resource.release ? { handles: [], data: [sources] } : sources;
  if (anchor.sources.handles.length > 0) anchor.resource.live = null;
  return struct;
}

function markPlain(struct: object, sources: Sources): void {
  sourcesOfPlain.set(struct, sources);
  for (const value of Object.values(struct))
    if (typeof value === "object" && value !== null && !ArrayBuffer.isView(value)) markPlain(value, sources);
}

/** The caller's own struct, which the function `name` may have filled. It holds what the last such call was given. */
export function mayPointInto(struct: Given, name: string, handles: unknown[], structs: unknown[], call?: Scope): void {
  const anchor = anchorOf(struct);
  if (!anchor || !ownerOf(anchor)?.resource.storage) return;
  const others = handles.filter((each) => each !== struct);
  keep(anchor, `filled by ${name}`, [{ reachable: gather(others, structs, call) }]);
}

/** The caller's own struct now points into these handles, in place of any earlier ones, and lasts as long as they do. */
export function pointedAt(struct: unknown, handles: unknown[]): void {
  const anchor = isHandle(struct) ? anchorOf(struct) : undefined;
  if (!anchor?.resource.storage || anchor.loan || anchor.resource.isLeaving) return;
  const others = handles.filter((each) => each !== struct);
  anchor.sources = { handles: gather(others, [], undefined).handles, data: anchor.sources?.data ?? [] };
  anchor.resource.live = anchor.sources.handles.length > 0 ? null : anchor.resource.pointer;
}

/** An argument that is a struct with pointers and no class. */
export function stillValid<T>(struct: T, where: string): T {
  const sources = sourcesOfPlain.get(struct as object);
  assertSources(sources, where);
  return (sources?.forC?.(struct as object, where) as T | undefined) ?? struct;
}

function locateText(union: object, field: string, address: bigint): bigint {
  const sources = sourcesOfPlain.get(union);
  const copy = sources?.textAt?.(address);
  if (copy === undefined) assertSources(sources, field);
  return copy ?? address;
}

/** A struct of numbers inside another, which can be read whatever has become of what the outer one points to. */
export function numbersInside<T extends Handle>(type: HandleClass<T>, pointer: Pointer, outer: Handle): T {
  const inner = borrow(type, pointer, outer);
  if (!anchorOf(outer)?.loan) (anchorOf(inner) as Anchor).sources = undefined;
  return inner;
}
