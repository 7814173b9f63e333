// Parameters that take an object or its raw pointer. The pointer of a NativeMemory leads back to it.
import { give, giveUp, markDestroyed } from "./consume.js";
import { type AnyHandle, anchorOf, Handle, type HandleClass, isHandle, isLike, wrap } from "./handle.js";
import { Anchor } from "./lifetime.js";
import { memoryAt, NativeMemory, ResourcesByPointer } from "./native-memory.js";
import { nullOr, type nullptr, onlyNullptr } from "./null.js";

type Raw<T> = Exclude<T, AnyHandle | nullptr> | null;

/** The object that an argument is, or is the pointer of. */
export function objectAt(value: unknown): Handle | undefined {
  if (isHandle(value)) return value;
  const resource = typeof value === "bigint" ? memoryAt(value) : undefined;
  return resource && wrap(NativeMemory, new Anchor(resource));
}

/** Only names say what kind a `void *` is, so plain memory and raw pointers still pass. */
export function assertNoOtherKind(value: unknown, type: HandleClass<Handle>, where: string): void {
  if (!isHandle(value) || value["C type"] === "void" || isLike(value, type)) return;
  const given = (value as Handle).constructor.name;
  throw new TypeError(`${where} must be a ${type.name}, not a ${given}; if it takes that too, pass its pointer`);
}

/** Not a NativeMemory's own getter, which would note that the pointer is known. */
function rawPointer(object: Handle): never {
  return Reflect.get(Handle.prototype, "pointer", object) as never;
}

export function pointerOr<T>(object: Handle | undefined, value: T): Raw<T> {
  return object ? rawPointer(object) : (nullOr(value) as Raw<T>);
}

/** C makes something of it that the façade cannot follow, so the collector must leave it alone. */
export function pinnedOr<T>(object: Handle | undefined, value: T): Raw<T> {
  return pointerOr(pinned(object), value);
}

/** The program may free one of these by its pointer. */
export const pinnedResources: ResourcesByPointer = new ResourcesByPointer("pinned resources");

/** From now on only `dispose()` releases it. */
export function pinned<T extends Handle | null | undefined>(object: T): T {
  const resource = anchorOf(object)?.resource;
  if (!resource || resource.isPinned) return object;
  resource.isPinned = true;
  if (resource.release && resource.pointer !== null) pinnedResources.note(resource.pointer, resource);
  return object;
}

/** For a function that is named for ending it. With `byAddress`, C takes a pointer to the pointer. */
export function endingOr<T>(object: Handle | undefined, value: T, where: string, byAddress = false): Raw<T> {
  if (!object || !isHandle(value)) return nullOr(value) as Raw<T>;
  giveUp(object, object.constructor as typeof NativeMemory, where);
  return (byAddress ? [rawPointer(object)] : rawPointer(object)) as Raw<T>;
}

/** An object is gone. One whose pointer was passed is only not released again, since a name is all the evidence. */
export function markEnded(object: Handle | undefined, value: unknown): void {
  const anchor = anchorOf(object);
  if (isHandle(value)) markDestroyed(object);
  else if (anchor) anchor.resource.release = undefined;
}

/** Memory that the call frees or takes over, which must be the library's. */
export function givenMemory(object: Handle | undefined, value: unknown, where: string, isAnyObject = false): never {
  if (object)
    return give(object, isAnyObject ? (object.constructor as typeof NativeMemory) : NativeMemory, where) as never;
  return (typeof value === "bigint" ? value : onlyNullptr(value, where, "a NativeMemory or a pointer")) as never;
}
