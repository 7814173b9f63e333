// Classes over structs whose fields are known.
import type { Scope } from "./call.js";
import { oneOfClass, wrongType } from "./check.js";
import {
  type AnyHandle,
  anchorOf,
  dependOn,
  type Given,
  Handle,
  type HandleClass,
  isHandle,
  isLike,
  own,
  pointerOf,
  wrap,
} from "./handle.js";
import { keep, keptHandle } from "./kept.js";
import { noteMade, tracking } from "./leaks.js";
import { type Anchor, idleAnchor, noteDuty, otherOwnersOf, type Release } from "./lifetime.js";
import { isNullptr, type nullptr, onlyNullptr } from "./null.js";
import type { Pointer, View } from "./pointer.js";
import { addressOf, assign, type RecordType } from "./record.js";

/** An object that owns the memory of `view`. */
export function holding<T extends Handle>(type: HandleClass<T>, view: View, clear?: Release): T {
  const pointer = addressOf(view);
  const handle = clear ? own(type, pointer, clear) : wrap(type, idleAnchor(pointer));
  const anchor = anchorOf(handle) as Anchor;
  anchor.resource.storage = view;
  anchor.view = view;
  return handle;
}

/** From here on it has contents, which `clear` frees. */
export function markInitialized(handle: Handle, clear: Release, ...parents: Given[]): void {
  const anchor = anchorOf(handle) as Anchor;
  anchor.resource.release = clear;
  noteDuty(anchor);
  for (const parent of parents) dependOn(anchor, anchorOf(parent));
  if (tracking.made) noteMade(anchor.resource, handle.constructor.name);
}

export function fieldsOf<T extends View>(handle: Handle, record: RecordType<T>): T {
  const { pointer } = handle;
  const anchor = anchorOf(handle) as Anchor;
  // The view in another binding's object is that binding's.
  if (anchor.reopen || !(handle instanceof Handle)) return record.at(pointer);
  anchor.view ??= record.at(pointer);
  return anchor.view as T;
}

/** For a field that is no pointer, and so can be used even when what the struct points into has gone. */
export function numbersOf<T extends View>(handle: Handle, record: RecordType<T>): T {
  const anchor = anchorOf(handle);
  const isOwn = anchor?.sources && anchor.view && !anchor.loan && !handle.disposed;
  return isOwn ? (anchor.view as T) : fieldsOf(handle, record);
}

type Setter = (value: unknown) => void;

/** By a class's prototype. Calling one is several times as fast as `Reflect.set`. */
const settersByClass = new WeakMap<object, Map<string, Setter>>();

function setterOf(prototype: object, name: string): Setter | undefined {
  const known = settersByClass.get(prototype)?.get(name);
  if (known) return known;
  let holder: object | null = prototype;
  while (holder && !Object.hasOwn(holder, name)) holder = Object.getPrototypeOf(holder);
  const setter = holder ? Object.getOwnPropertyDescriptor(holder, name)?.set : undefined;
  if (setter) settersByClass.set(prototype, (settersByClass.get(prototype) ?? new Map()).set(name, setter));
  return setter;
}

export function assignFields<T extends Handle>(handle: T, fields: object): T {
  if (typeof fields !== "object" || fields === null)
    wrongType(fields, handle.constructor.name, "given an object of fields");
  for (const name of Object.keys(fields)) {
    const value: unknown = fields[name as keyof object];
    const setter = setterOf(Object.getPrototypeOf(handle), name);
    if (setter) {
      if (value !== undefined) setter.call(handle, value);
      continue;
    }
    // A binding that has no class for the struct gives it as plain data, under the fields' C names.
    const view = name in handle ? undefined : anchorOf(handle)?.view;
    if (view && name in view && Reflect.set(view, name, value)) continue;
    const isField = name in handle && typeof handle[name as keyof T] !== "function";
    if (!isField || (value !== undefined && !Reflect.set(handle, name, value))) {
      throw new TypeError(`${handle.constructor.name} has no field "${name}" that can be set`);
    }
  }
  return handle;
}

/** An argument that may be given as a plain object of its fields. */
export function structOf<T extends Handle, Fields>(
  value: Given | object,
  type: new (fields?: Fields) => T,
  where: string,
): T {
  if (isLike<T>(value, type)) return value;
  return new type(plainFields(value, type, where) as Fields);
}

function plainFields(value: Given | object, type: { name: string }, where: string): object {
  const isPlain =
    typeof value === "object" && value !== null && !isHandle(value) && !isNullptr(value) && !(Symbol.iterator in value);
  return isPlain ? value : wrongType(value, where, `${oneOfClass(type.name)} or an object of its fields`);
}

/**
 * For a struct of numbers by value, which C gets a copy of, so that a plain object need not be made one of the class.
 * `cNames` has the fields that the class names otherwise.
 */
export function viewOrNumbers<T extends View>(
  value: Given | object,
  type: HandleClass<Handle>,
  record: RecordType<T>,
  where: string,
  cNames?: Record<string, string>,
): T {
  if (isLike(value, type)) return fieldsOf(value, record);
  const fields = plainFields(value, type, where);
  return (cNames ? underCNames(fields, cNames) : fields) as T;
}

function underCNames(fields: object, cNames: Record<string, string>): object {
  const renamed: Record<string, unknown> = {};
  for (const name of Object.keys(fields))
    renamed[Object.hasOwn(cNames, name) ? (cNames[name] as string) : name] = fields[name as keyof object];
  return renamed;
}

/** For a struct that its owner may know by more than its fields. */
export function refusePlain(value: unknown, type: { name: string }, maker: string, where: string): void {
  if (typeof value !== "object" || value === null || isHandle(value) || isNullptr(value)) return;
  throw new TypeError(
    `${where} must come from ${maker}, and not be a plain object. To pass a struct of your own anyway, write new ${type.name}({ ... })`,
  );
}

/** As `structOf`, where C takes a pointer to it. */
export function structOrNull<T extends Handle, Fields>(
  value: Given | object,
  type: new (fields?: Fields) => T,
  where: string,
): T | null {
  if (value !== null && !isNullptr(value)) return structOf(value, type, where);
  return onlyNullptr(value, where, `${oneOfClass(type.name)} or an object of its fields`);
}

/** For a struct by value that has no class here: a view of another binding's object, and anything else as it is. */
export function viewOrData<T extends View, V>(
  value: V,
  record: RecordType<T>,
  cType: string,
): Exclude<V, AnyHandle> | T {
  const isSame = isHandle(value) && value["C type"] === cType && value["C size"] === record.size;
  return isSame ? record.at(value.pointer) : (value as Exclude<V, AnyHandle>);
}

/** The array that an argument is. Undefined for NULL. */
export function listOf<T>(items: readonly T[] | nullptr, where: string): readonly T[] | undefined {
  return Array.isArray(items) ? items : (onlyNullptr(items, where, "an array") ?? undefined);
}

/**
 * Copies structs into one block, which ends in a zeroed one for a C that looks for that. With `writeBack`, what C
 * changed there is copied back when the call ends.
 */
export function structArray<T extends View>(
  call: Scope,
  items: readonly Handle[] | undefined,
  record: RecordType<T>,
  writeBack = false,
  isKept = false,
): Pointer<never> | null {
  if (!items) return null;
  const views = record.array(items.length + 1);
  for (const [index, item] of items.entries()) {
    const [view, original] = [views[index] as T, fieldsOf(call.hold(item), record)];
    assign(view, original);
    if (isKept) call.keepHandle(item);
    if (writeBack) call.during({ drop: () => assign(original, view) });
  }
  return addressOf((isKept ? call.keep(views) : call.use(views))[0] as T) as Pointer<never>;
}

/** Keeps what a field points to for as long as the struct, or until the field is set again. */
export function fieldData<T>(holder: Handle, field: string, data: T): T {
  keep(anchorOf(holder), field, [{ data }]);
  return data;
}

export function fieldHandle<T extends Handle>(
  holder: Handle,
  field: string,
  value: Given,
  type: HandleClass<T>,
): T | null {
  const pointer = value === null ? null : pointerOf(value, type, `${holder.constructor.name}.${field}`);
  keep(anchorOf(holder), field, [anchorOf(value), ...otherOwnersOf(anchorOf(value))].map(keptHandle));
  return pointer === null ? null : (value as T);
}
