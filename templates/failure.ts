// What goes into the exception of a call that has failed, and what becomes of a handle that could not be closed.
import { anchorOf, type Given, type Handle } from "./handle.js";
import { type Anchor, ownerOf, type Release } from "./lifetime.js";
import type { Pointer } from "./pointer.js";

type Code = number | bigint | null | undefined;

/** By the handle that keeps a message. The library's own last one has a key to itself. */
const reported = new WeakMap<object, { text: string; name: string; code: Code }>();
const LIBRARY = {};

/**
 * A library's last message stays until another takes its place, and not every failure sets one. So the text that went
 * with an earlier failure is taken for stale, unless the function or a telling code is the same too.
 */
export function unlessStale(text: string | null, holder: Given, name: string, code?: Code): string | null {
  if (!text) return text;
  const key = ownerOf(anchorOf(holder)) ?? LIBRARY;
  const last = reported.get(key);
  const isTelling = code !== undefined && Number(code) !== 0 && Number(code) !== -1;
  if (last?.text === text && (last.code !== code || (last.name !== name && !isTelling))) return null;
  reported.set(key, { text, name, code });
  return text;
}

/** Asking a library for its code may clear it, so it is asked once. */
export function withCode<T extends Code>(
  code: T,
  messageOf: (code: T) => string | null,
): { code: T; message: string | null } {
  return { code, message: messageOf(code) };
}

/** Frees what a call has handed out although it failed. The error is made first, since freeing may change its message. */
export function discarding(error: Error, pointer: Pointer | null, release: Release): Error {
  if (pointer !== null) release(pointer as never);
  return error;
}

const abandoned = new WeakMap<Handle, Handle>();

/** A close that saves has failed. The handle may be gone, so only the caller's own `discard` goes near it again. */
export function markAbandoned(handle: Handle): void {
  (anchorOf(handle) as Anchor).resource.release = undefined;
  abandoned.set(handle, handle.share());
  handle.dispose();
}

export function evenIfAbandoned<T extends Handle>(handle: T): T {
  return (abandoned.get(handle) as T | undefined) ?? handle;
}
