// A struct with pointers that a closure is given by value. What they lead to may go when the closure returns.
import { DisposedError } from "./errors.js";
import { anchorOf, type Handle, type HandleClass, isHandle } from "./handle.js";
import { keep } from "./kept.js";
import { LentPointer, type PointerInStruct, wordAt } from "./lent-pointer.js";
import { type Anchor, type Lender, ownerOf, type Sources } from "./lifetime.js";
import { addressOfBytes } from "./memory.js";
import { poke } from "./native.js";
import type { View } from "./pointer.js";
import { addressOf, assign, type RecordType } from "./record.js";
import { type SavedSources, tie } from "./sources.js";
import { holding } from "./struct.js";

/** The objects and arrays that the closure's call was given. A closure that C keeps must not hold them. */
type CallArguments = WeakRef<object>[];

export function heldWeakly(...given: unknown[]): CallArguments {
  return given.flatMap((each) => (isHandle(each) || ArrayBuffer.isView(each) ? new WeakRef(each) : []));
}

/** The struct once its closure has returned. It is gone if it has a pointer that neither lasts nor can be replaced. */
class SavedStruct implements Lender {
  readonly view: View;
  readonly pointers: LentPointer[];
  /** What it points into that the call was given. */
  readonly sources: Sources;
  /** C may store a copy that it is given, so this keeps those for as long as the originals could have lasted. */
  readonly keeper: WeakRef<object> | undefined;

  constructor(view: View, pointers: LentPointer[], sources: Sources, keeper: WeakRef<object> | undefined) {
    this.view = view;
    this.pointers = pointers;
    this.sources = sources;
    this.keeper = keeper;
  }

  /** It is asked just before C gets the struct, which is when the copies are put in. */
  get disposed(): boolean {
    const gone = this.pointers.filter((each) => wordAt(this.view, each.place.offset) === each.address && !each.lasts);
    if (!gone.every((each) => each.canBeReplaced && each.isIn(this.view))) return true;
    for (const each of gone) {
      each.replaceIn(this.view);
      const data = each.standIn?.memory;
      if (data) keep(anchorOf(this.keeper?.deref() as Handle | undefined), undefined, [{ data }]);
    }
    return false;
  }

  asSources(): Sources {
    return {
      handles: [...this.sources.handles, { lender: this, owner: undefined }],
      data: [...this.sources.data, this],
    };
  }
}

const savedStructs = new WeakMap<Anchor, SavedStruct>();

interface ClosureLender {
  disposed: boolean;
  /** What to do as the closure returns, while C's memory is still there. */
  last: (() => void)[];
}

/** As `lending`, for a closure that is given such a struct. */
export function lendingStructs<T>(run: (lender: ClosureLender) => T): T {
  const lender: ClosureLender = { disposed: false, last: [] };
  try {
    return run(lender);
  } finally {
    lender.disposed = true;
    for (const save of lender.last.splice(0)) save();
  }
}

/** `struct` was made from `view`, and `places` are its pointers. */
export function lentStruct<S extends object, T extends View>(
  struct: S,
  closure: ClosureLender,
  record: RecordType<T>,
  view: T,
  places: PointerInStruct[],
  given: CallArguments = [],
): S {
  const sources: Sources = { handles: [], data: [] };
  let pointers: LentPointer[] | undefined;
  closure.last.push(() => {
    pointers = places
      .filter(({ offset }) => !isInGiven(wordAt(view, offset), given, sources))
      .flatMap((place) => LentPointer.in(view, place) ?? []);
    const keeper = given.find((each) => isHandle(each.deref()));
    const saved = new SavedStruct(view, pointers, sources, keeper);
    if (isHandle(struct)) savedObject(struct, saved);
    else tie(struct, plainSources(struct, saved, record));
  });
  // What is made from it meanwhile points to the originals, and stays tied to those.
  const lender = {
    get disposed() {
      const lasts = pointers?.every((each) => each.lasts) && !sources.handles.some((each) => each.lender?.disposed);
      return closure.disposed && !lasts;
    },
  };
  return tie(struct, { handles: [{ lender, owner: undefined }], data: [] });
}

/** If so, adds that argument to `sources`. */
function isInGiven(address: bigint, given: CallArguments, sources: Sources): boolean {
  for (const reference of given) {
    const each = reference.deref();
    if (isHandle(each) && anchorOf(each)?.resource.pointer === address) {
      sources.handles.push({ lender: each, owner: ownerOf(anchorOf(each)) });
    } else {
      const distance = ArrayBuffer.isView(each) ? address - addressOfBytes(each) : -1n;
      if (distance < 0 || distance > (each as ArrayBufferView).byteLength) continue;
    }
    sources.data.push(each);
    return true;
  }
  return false;
}

function savedObject<T extends Handle>(struct: T, saved: SavedStruct): T {
  const anchor = anchorOf(struct);
  if (!anchor || struct.disposed) return struct;
  savedStructs.set(anchor, saved);
  return tie(struct, saved.asSources());
}

function plainSources<T extends View>(root: object, saved: SavedStruct, record: RecordType<T>): SavedSources {
  const { view, pointers } = saved;
  return {
    ...saved.asSources(),
    textAt(address) {
      const found = pointers.find((each) => each.address === address && each.bytes);
      return found?.bytes && addressOfBytes(found.bytes);
    },
    forC(struct, where) {
      const replaced = pointers.filter(({ standIn }) => standIn);
      if (replaced.length === 0) return struct;
      if (struct !== root) throw new DisposedError(`${where} may point into something that is gone`);
      const copy = record.alloc(view as T);
      for (const { place, address } of replaced) poke(addressOf(copy) + BigInt(place.offset), "u64", address);
      assign(copy, struct as T);
      for (const each of replaced) if (each.isIn(copy)) each.replaceIn(copy);
      return copy;
    },
  };
}

/** A view in which `field` leads to what it did during the closure. Undefined where the struct's own is to be read. */
export function savedFields<T extends View>(struct: Handle, record: RecordType<T>, field: string): T | undefined {
  const anchor = anchorOf(struct);
  const saved = anchor && !struct.disposed ? savedStructs.get(anchor) : undefined;
  if (!anchor || !saved) return undefined;
  const view = anchor.view as T;
  const start = addressOf(view) - addressOf(saved.view);
  const pointerAt = (offset: number) =>
    saved.pointers.find((each) => each.place.offset === offset && each.bytes && each.isIn(saved.view));
  const offset = Number(start) + record.offsetOf(field as never);
  if (!pointerAt(offset)) return undefined;
  const copy = record.alloc(view);
  const point = (at: number, address: bigint): void => poke(addressOf(copy) + BigInt(at) - start, "u64", address);
  const { place, address, bytes } =
    saved.pointers.find((each) => each.place.end === offset) ?? (pointerAt(offset) as LentPointer);
  if (!bytes) return undefined;
  point(place.offset, addressOfBytes(bytes));
  if (place.end === undefined) return copy;
  // An end that lay in the same text lies in the same copy. Any other has text of its own.
  const distance = wordAt(saved.view, place.end) - address;
  const own = pointerAt(place.end)?.bytes;
  const isInside = distance >= 0 && distance < bytes.length && !bytes.subarray(0, Number(distance)).includes(0);
  point(place.end, isInside ? addressOfBytes(bytes) + distance : own ? addressOfBytes(own) : 0n);
  return copy;
}

/** A struct inside one whose closure has returned. It answers only for its own pointers. */
export function savedPart<T extends Handle>(
  struct: Handle,
  type: HandleClass<T>,
  record: RecordType<View>,
  field: string,
): T | undefined {
  const anchor = anchorOf(struct);
  const outer = anchor && !struct.disposed ? savedStructs.get(anchor) : undefined;
  if (!anchor || !outer) return undefined;
  const view = Reflect.get(anchor.view as View, field) as View;
  const start = Number(addressOf(view) - addressOf(outer.view));
  const pointers = outer.pointers.filter(({ place }) => place.offset >= start && place.offset < start + record.size);
  const sources = { handles: outer.sources.handles, data: [...outer.sources.data, anchor] };
  return savedObject(holding(type, view), new SavedStruct(outer.view, pointers, sources, outer.keeper));
}
