// Structs and unions, at the offsets that the C compiler gives them.
import { landCarrier, landedSize, linger, StoredCarrier } from "./carrier.js";
import { BRAND, BYTE_SIZE, MEMORY, wrongType } from "./check.js";
import { type ArrayCodec, type Codec, codecOf, copyInto, elementsOf, type FieldType, INSPECT } from "./fields.js";
import type { Init, Plain } from "./input.js";
import { count, notNull, readBytes } from "./memory.js";
import type { Carrier, Scalar } from "./native.js";
import type { Pointer, View } from "./pointer.js";
import { ForeignStorage, OwnedStorage, type Storage } from "./storage.js";

export type { Init, Input, Plain } from "./input.js";
export type { Carrier } from "./native.js";
export type { View } from "./pointer.js";

/** A name, a byte offset and a type; `true` if the field shares its bytes with another. */
export type FieldSpec = [name: string, offset: number, type: FieldType, inUnion?: true];

interface Field {
  name: string;
  offset: number;
  type: FieldType;
  codec: Codec;
  inUnion: boolean;
  where: string;
  /** The end of `where` in an argument. */
  suffix: string;
  /** Whether its copy is what it reads as, and can be assigned to a plain object under its name. */
  isSimple: boolean;
}

interface Built {
  fields: Map<string, Field>;
  inOrder: Field[];
  last: Field | undefined;
  View: typeof RecordView;
}

interface Place {
  type: RecordType<View>;
  storage: Storage;
  offset: number;
  /** The record's last field, where that is an array whose length was given. */
  flexible?: Field | undefined;
  argument?: bigint | Uint8Array;
}

let placeOf: (view: unknown) => Place | undefined;

/** Has no property with a name, since a field may have any. */
class RecordView {
  readonly #place: Place;

  constructor(place: Place) {
    this.#place = place;
    // A misspelt field would otherwise be written to nothing.
    Object.preventExtensions(this);
  }

  static {
    placeOf = (view) => (typeof view === "object" && view !== null && #place in view ? view.#place : undefined);
  }

  get [BRAND](): string {
    return this.#place.type.name;
  }

  get [MEMORY](): bigint | Uint8Array {
    const place = this.#place;
    place.argument ??= place.storage.argument(place.offset, place.type.size);
    return place.argument;
  }

  get [BYTE_SIZE](): number {
    return this.#place.type.size;
  }

  [INSPECT](): unknown {
    return toPlain(this as unknown as View);
  }
}

export class RecordType<T extends View> implements Codec {
  readonly name: string;
  readonly size: number;
  readonly align: number;
  readonly #specs: () => FieldSpec[];
  readonly #elsewhere: Record<string, string> | undefined;
  #built: Built | undefined;
  #spareCarriers: StoredCarrier[] | undefined;
  #landing: OwnedStorage | undefined;

  /** `elsewhere` has the fields that the record lacks on this platform, each with the platforms that have it. */
  constructor(
    name: string,
    size: number,
    align: number,
    fields: () => FieldSpec[],
    elsewhere?: Record<string, string>,
  ) {
    this.name = name;
    this.size = size;
    this.align = align;
    this.#specs = fields;
    this.#elsewhere = elsewhere;
  }

  /**
   * A zeroed record at a stable address, which lives as long as its view. `flexibleLength` is the length of a flexible
   * array member; by default it has room for what `init` gives it.
   */
  alloc(init?: T | Init<T>, flexibleLength?: number | bigint): T {
    const flexible = this.#flexible(flexibleLength ?? this.#lengthIn(init));
    const size = Math.max(this.size, flexible ? flexible.offset + flexible.codec.size : 0);
    const view = this.#view(new OwnedStorage(size, this.align), 0, flexible);
    if (init !== undefined) assign(view, init);
    return view;
  }

  /** The record that `pointer` leads to, in place. */
  at(pointer: Pointer | null, flexibleLength?: number | bigint): T {
    return this.#view(
      new ForeignStorage(notNull(pointer, `${this.name}.at: pointer`)),
      0,
      this.#flexible(flexibleLength),
    );
  }

  /** Zeroed records, one after another. Pass the first where C takes the array. */
  array(length: number | bigint): T[] {
    const total = count(length, `${this.name}.array: length`);
    return this.#views(new OwnedStorage(this.size * total, this.align), total);
  }

  arrayAt(pointer: Pointer | null, length: number | bigint): T[] {
    const total = count(length, `${this.name}.arrayAt: length`);
    return total === 0 ? [] : this.#views(new ForeignStorage(notNull(pointer, `${this.name}.arrayAt: pointer`)), total);
  }

  /** In bytes. For a bit-field, the byte that it starts in. */
  offsetOf(name: Exclude<keyof T, keyof View> & string): number {
    return this.#field(name, `${this.name}.offsetOf`).offset;
  }

  // The rest serves generated code.

  read(storage: Storage, offset: number): T {
    return this.#view(storage, offset, undefined);
  }

  write(storage: Storage, offset: number, value: unknown, where: string, flexible?: Field): void {
    const given = value as (RecordView & Partial<Iterable<unknown>>) | null;
    if (typeof given !== "object" || given === null || given[BRAND] !== undefined || given[Symbol.iterator]) {
      this.#writeView(storage, offset, given, where);
      return;
    }
    const { inOrder } = this.#build();
    let position = 0;
    // The engine reads the properties of a `for in` by their position, and fields mostly come in their order.
    for (const name in given) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: in a `for in` the engine knows the answer to this form alone
      if (!Object.prototype.hasOwnProperty.call(given, name)) continue;
      const each = (given as unknown as Record<string, unknown>)[name];
      let field = name === flexible?.name ? flexible : inOrder[position++];
      if (field?.name !== name) {
        if (each === undefined && Object.hasOwn(this.#elsewhere ?? {}, name)) continue;
        field = this.#field(name, where);
      }
      if (isPlainly(field.type, each)) storage.set(field.type, offset + field.offset, each as number);
      else if (each !== undefined) field.codec.write(storage, offset + field.offset, each, where + field.suffix);
    }
  }

  #writeView(storage: Storage, offset: number, view: RecordView | null, where: string): void {
    const source = placeOf(view);
    if (source?.type !== this && (view?.[BRAND] !== this.name || view[BYTE_SIZE] !== this.size))
      wrongType(view, where, `a view of ${this.name} or an object with its fields`);
    if (source) copy(source, storage, offset);
    else copyForeign(view as RecordView, storage, offset);
  }

  plain(storage: Storage, offset: number, inUnion: boolean, flexible?: Field): object {
    const plain: Record<string, unknown> = {};
    for (const declared of this.#build().inOrder) {
      const field = declared.name === flexible?.name ? flexible : declared;
      if (field.isSimple) plain[field.name] = field.codec.read(storage, offset + field.offset);
      else copyInto(plain, field.name, field.type, storage, offset + field.offset, inUnion || field.inUnion);
    }
    return plain;
  }

  toCarrier(value: unknown, where: string): Carrier {
    this.#spareCarriers ??= [];
    const carrier = this.#spareCarriers.pop() ?? new StoredCarrier(this.size, this.#spareCarriers);
    this.write(carrier.storage, 0, value, where);
    if (carrier.storage.keepsAny()) linger(carrier);
    return carrier;
  }

  fromCarrier(carrier: Carrier): T {
    const storage = new OwnedStorage(Math.max(this.size, landedSize(carrier)), this.align);
    landCarrier(carrier, storage);
    return this.read(storage, 0);
  }

  /** As `toPlain` of `fromCarrier`, with no view and no new storage. */
  plainFrom(carrier: Carrier): Plain<T> {
    // A carrier is at most three words longer than its record.
    this.#landing ??= new OwnedStorage(this.size + 24, this.align);
    landCarrier(carrier, this.#landing);
    return this.plain(this.#landing, 0, false) as Plain<T>;
  }

  #view(storage: Storage, offset: number, flexible: Field | undefined): T {
    return new (this.#build().View)({ type: this as RecordType<View>, storage, offset, flexible }) as unknown as T;
  }

  #views(storage: Storage, length: number): T[] {
    return Array.from({ length }, (_, index) => this.read(storage, index * this.size));
  }

  #field(name: string, where: string): Field {
    const field = this.#build().fields.get(name);
    if (field) return field;
    if (Object.hasOwn(this.#elsewhere ?? {}, name)) this.#refuse(name);
    throw new TypeError(`${where}: ${this.name} has no field "${name}"`);
  }

  #refuse(name: string): never {
    throw new Error(`${this.name}.${name} exists only on ${this.#elsewhere?.[name]}`);
  }

  #lengthIn(init: unknown): number | undefined {
    const { last } = this.#build();
    if (!last || last.codec.size > 0 || !("withLength" in last.codec) || placeOf(init)) return undefined;
    const value: unknown = Object.getOwnPropertyDescriptor(init ?? {}, last.name)?.value;
    return value === undefined ? undefined : elementsOf(value, last.where, true).length;
  }

  #flexible(length: number | bigint | undefined): Field | undefined {
    if (length === undefined) return undefined;
    const { last } = this.#build();
    if (!last || !("withLength" in last.codec)) throw new TypeError(`${this.name} does not end in an array`);
    const codec = (last.codec as ArrayCodec).withLength(count(length, `${this.name}: flexibleLength`));
    return { ...last, type: codec, codec };
  }

  #build(): Built {
    return this.#built ?? this.#buildNow();
  }

  #buildNow(): Built {
    const View = class extends RecordView {
      // The default one spreads its arguments, which is slow.
      constructor(place: Place) {
        super(place);
      }
    };
    const fields = this.#specs().map(([name, offset, type, inUnion = false]): Field => {
      const codec = codecOf(type);
      const isSimple = !codec.plain && type !== "string" && !(name in Object.prototype);
      return { name, offset, type, codec, inUnion, where: `${this.name}.${name}`, suffix: `.${name}`, isSimple };
    });
    for (const field of fields) Object.defineProperty(View.prototype, field.name, accessorOf(field));
    for (const name of Object.keys(this.#elsewhere ?? {})) {
      const refuse = (): never => this.#refuse(name);
      Object.defineProperty(View.prototype, name, { configurable: true, get: refuse, set: refuse });
    }
    this.#built = {
      fields: new Map(fields.map((field) => [field.name, field])),
      inOrder: fields,
      last: fields.at(-1),
      View,
    };
    return this.#built;
  }
}

/** Whether it is a number that the field's check would let through, for the commonest types. Its label is then not made. */
function isPlainly(type: FieldType, value: unknown): type is Scalar {
  if (typeof value !== "number") return false;
  return type === "f64" || (type === "f32" ? Math.abs(value) < 3e38 : type === "i32" && (value | 0) === value);
}

function accessorOf(field: Field): PropertyDescriptor {
  const codecIn = ({ flexible }: Place): Codec => (flexible?.name === field.name ? flexible : field).codec;
  return {
    configurable: true,
    get() {
      const place = placeOf(this) as Place;
      return codecIn(place).read(place.storage, place.offset + field.offset);
    },
    set(value) {
      const place = placeOf(this) as Place;
      codecIn(place).write(place.storage, place.offset + field.offset, value, field.where);
    },
  };
}

/** The copy's pointers lead to the same strings, buffers and callbacks, so it keeps them too. */
function copy({ type, storage, offset }: Place, target: Storage, targetOffset: number): void {
  if (!storage.keepsAny()) {
    target.copyFrom(storage, offset, targetOffset, type.size);
    return;
  }
  const kept = storage.keptWithin(offset, type.size);
  for (const [, each] of kept) each.release = undefined;
  target.copyFrom(storage, offset, targetOffset, type.size);
  for (const [at, each] of kept) target.keep(targetOffset + at, each);
}

/** Of another binding's view. What its pointers lead to is kept by keeping the view, at a byte where no pointer starts. */
function copyForeign(view: RecordView, target: Storage, offset: number): void {
  const [memory, size] = [view[MEMORY], view[BYTE_SIZE]];
  target.write(offset, typeof memory === "bigint" ? readBytes(memory as Pointer, size) : memory);
  if (size >= 8) target.keep(offset + 1, { value: view });
}

function checkedPlace(view: unknown, where: string): Place {
  return placeOf(view) ?? wrongType(view, where, "a record view");
}

/** The address of a record, or of one of its fields. It is valid while the view is reachable. */
export function addressOf<Brand extends string>(view: View<Brand>): Pointer<Brand>;
export function addressOf<T extends View>(view: T, field: Exclude<keyof T, keyof View> & string): Pointer;
export function addressOf(view: View, field?: string): Pointer {
  const { type, storage, offset } = checkedPlace(view, "addressOf: view");
  const distance = offset + (field === undefined ? 0 : type.offsetOf(field as never));
  return (distance === 0 ? storage.address : storage.address + BigInt(distance)) as Pointer;
}

/** Copies a record into plain objects and arrays. Pointers stay pointers. */
export function toPlain<T extends View>(view: T): Plain<T> {
  const { type, storage, offset, flexible } = checkedPlace(view, "toPlain: view");
  return type.plain(storage, offset, false, flexible) as Plain<T>;
}

/** Writes the fields that `init` has, and leaves the others. */
export function assign<T extends View>(view: T, init: NoInfer<T | Init<T>>): T {
  const { type, storage, offset, flexible } = checkedPlace(view, "assign: view");
  type.write(storage, offset, init, type.name, flexible);
  return view;
}

/** Lets go of the strings, buffers and functions written to a record, once C has done with it. */
export function releaseKept(view: View): void {
  const { type, storage, offset } = checkedPlace(view, "releaseKept: view");
  for (const [at] of storage.keptWithin(offset, type.size)) storage.keep(offset + at, undefined);
}
