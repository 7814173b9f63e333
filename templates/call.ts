import { resume, suspend } from "./frames.js";
import { anchorOf, type Handle } from "./handle.js";
import { keep, keptHandle, letGo } from "./kept.js";
import type { Kept } from "./lifetime.js";

/** What one call into C needs until it returns, and what C keeps after that. */
export class Scope {
  /** Let go of when the call ends. */
  readonly temporary: Kept[] = [];
  /** Let go of too, unless the call gets as far as `keepWith`. */
  readonly lasting: Kept[] = [];

  /** Keeps memory alive during the call. */
  use<T>(data: T): T {
    this.temporary.push({ data });
    return data;
  }

  /** Marks memory as kept by C. */
  keep<T>(data: T): T {
    this.lasting.push({ data });
    return data;
  }

  /** Marks a handle as kept by C. */
  keepHandle(handle: Handle | null): void {
    this.lasting.push(keptHandle(anchorOf(handle)));
  }

  /** What was marked lives as long as `holder`, or the process, or until a later call gives the same key. */
  keepWith(holder: Handle | null, ...key: unknown[]): void {
    const name = key.length > 0 ? key.map(String).join("\0") : undefined;
    if (name !== undefined || this.lasting.length > 0) keep(anchorOf(holder), name, this.lasting.splice(0));
  }

  end(): void {
    letGo([...this.temporary, ...this.lasting].map(({ drop }) => ({ drop })));
  }
}

/** A synchronous call. A callback's exception waits for `end`, so that nothing that the call hands out is lost. */
export class Call extends Scope {
  readonly #outer = suspend();

  override end(): void {
    super.end();
    resume(this.#outer);
  }
}
