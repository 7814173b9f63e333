// The bytes of a record on their way to C by value, and on their way back.
import { host } from "./host.js";
import type { Carrier, CarrierToC, Scalar } from "./native.js";
import { OwnedStorage } from "./storage.js";

/** It holds the storage, and so what the record's pointers lead to. */
export class StoredCarrier implements CarrierToC {
  readonly storage: OwnedStorage;
  readonly head: Uint8Array;
  readonly #size: number;
  readonly #spares: StoredCarrier[];

  /** Zeroed. It goes to `spares` when it can serve another call. */
  constructor(size: number, spares: StoredCarrier[]) {
    this.#size = Math.ceil(size / 8) * 8;
    this.#spares = spares;
    this.storage = new OwnedStorage(this.#size, 8);
    this.head = this.storage.bytes(0, this.#size);
  }

  get tail(): Uint8Array {
    return this.storage.bytes(8, this.#size - 8);
  }

  word(type: Scalar, offset: number): number | bigint {
    return this.storage.get(type, offset);
  }

  recycle(): void {
    if (this.storage.keepsAny()) {
      linger(this);
      return;
    }
    this.storage.zero(this.#size);
    this.#spares.push(this);
  }
}

const lingering: StoredCarrier[] = [];
/** Twice what one call can have. */
const MOST_LINGERING = 128;

/** A result may point into a string that a record brought, and is read after the call has returned. */
export function linger(carrier: StoredCarrier): void {
  if (lingering.length === 0) host.queueMicrotask(() => lingering.splice(0));
  if (lingering.push(carrier) > 2 * MOST_LINGERING) lingering.splice(0, MOST_LINGERING);
}

/** It may be more than the record's own size. */
export function landedSize(carrier: Carrier): number {
  return "head" in carrier ? carrier.head.byteLength + (carrier.tail?.byteLength ?? 0) : carrier.size;
}

export function landCarrier(carrier: Carrier, storage: OwnedStorage): void {
  if (!("head" in carrier)) {
    storage.setWords(carrier);
    return;
  }
  storage.write(0, bytesOf(carrier.head));
  if (carrier.tail) storage.write(carrier.head.byteLength, bytesOf(carrier.tail));
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}
