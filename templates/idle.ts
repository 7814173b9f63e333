// Connection management: a handle that closes when it is not used, and opens again when it is.
import { anchorOf, type Handle, type HandleClass, wrap } from "./handle.js";
import { host } from "./host.js";
import { noteMade, tracking } from "./leaks.js";
import { type Anchor, ownedAnchor } from "./lifetime.js";
import type { Pointer } from "./pointer.js";

class Connection {
  readonly #open: () => Handle;
  readonly #timeout: number;
  #current: Handle | undefined;
  #timer: ReturnType<typeof host.setTimeout> | undefined;

  constructor(open: () => Handle, timeout: number) {
    this.#open = open;
    this.#timeout = timeout;
  }

  use(): Anchor {
    if (!this.#current || this.#current.disposed) {
      this.#current = this.#open();
      // The debug mode reports the user's object, not each of its connections.
      tracking.made?.delete((anchorOf(this.#current) as Anchor).resource);
    }
    this.#wait();
    return anchorOf(this.#current) as Anchor;
  }

  close(): void {
    host.clearTimeout(this.#timer);
    this.#current?.dispose();
    this.#current = undefined;
  }

  #wait(): void {
    host.clearTimeout(this.#timer);
    this.#timer = host.setTimeout(() => this.#expire(), this.#timeout);
    if (typeof this.#timer === "number") host.Deno?.unrefTimer(this.#timer);
    else this.#timer.unref?.();
  }

  #expire(): void {
    const resource = anchorOf(this.#current)?.resource;
    if (resource?.calls || resource?.hasDependents) this.#wait();
    else this.close();
  }
}

/** Opens a handle now, and again whenever it is used after `timeout` milliseconds of rest. */
export function closingWhenIdle<T extends Handle>(type: HandleClass<T>, timeout: number, open: () => T): T {
  const connection = new Connection(open, timeout);
  const first = connection.use().resource;
  const anchor = ownedAnchor(first.pointer as Pointer, connection.close.bind(connection));
  anchor.resource.live = null;
  anchor.reopen = connection.use.bind(connection);
  if (tracking.made) noteMade(anchor.resource, type.name);
  return wrap(type, anchor);
}
