// The copies of strings and of arrays of pointers that C is lent for one call. Calls nest, so they form a stack.
import { host } from "./host.js";

interface Block {
  bytes: Uint8Array;
  address: bigint;
  /** The array to write back to, and the copy of it that C has. */
  list: { items: unknown[]; words: BigUint64Array } | undefined;
}

const SMALLEST_BLOCK = 256;
/** A larger block is let go when its call ends. */
const LARGEST_KEPT_BLOCK = 64 * 1024;
/** Up to this length, a loop over an ASCII string is done before the encoder has started. */
const SHORT_TEXT = 32;

export class Loans {
  count = 0;
  readonly #blocks: (Block | undefined)[] = [];
  readonly #encoder = new host.TextEncoder();
  readonly #addressOf: (bytes: Uint8Array) => bigint;

  constructor(addressOf: (bytes: Uint8Array) => bigint) {
    this.#addressOf = addressOf;
  }

  /** The address of the copy. */
  lend(value: string | (string | bigint | null)[]): bigint {
    return typeof value === "string" ? this.#text(value) : this.#list(value);
  }

  /** Ends those that were made since `count` was `mark`. */
  endAt(mark: number): void {
    while (this.count > mark) {
      const block = this.#blocks[--this.count] as Block;
      if (block.list) writeBackList(block);
      if (block.bytes.length > LARGEST_KEPT_BLOCK) this.#blocks[this.count] = undefined;
    }
  }

  #text(text: string): bigint {
    const { length } = text;
    const { bytes, address } = this.#take(length * 3 + 1);
    let end = 0;
    if (length <= SHORT_TEXT) {
      for (; end < length; end++) {
        const code = text.charCodeAt(end);
        if (code >= 0x80) break;
        bytes[end] = code;
      }
    }
    if (end < length) end = this.#encoder.encodeInto(text, bytes).written;
    bytes[end] = 0;
    return address;
  }

  #list(items: (string | bigint | null)[]): bigint {
    const block = this.#take(items.length * 8);
    const words = new BigUint64Array(block.bytes.buffer, 0, items.length);
    for (const [index, item] of items.entries())
      words[index] = typeof item === "string" ? this.#text(item) : (item ?? 0n);
    block.list = { items, words };
    return block.address;
  }

  #take(size: number): Block {
    let block = this.#blocks[this.count];
    if (!block || block.bytes.length < size) {
      const bytes = new Uint8Array(
        size > LARGEST_KEPT_BLOCK ? size : Math.max(2 ** Math.ceil(Math.log2(size)), SMALLEST_BLOCK),
      );
      block = { bytes, address: this.#addressOf(bytes), list: undefined };
      this.#blocks[this.count] = block;
    }
    this.count++;
    return block;
  }
}

function writeBackList(block: Block): void {
  const { items, words } = block.list as NonNullable<Block["list"]>;
  block.list = undefined;
  for (let index = 0; index < words.length; index++) {
    const pointer = words[index] || null;
    // A frozen array is left as it is.
    if (items[index] !== pointer) Reflect.set(items, index, pointer);
  }
}
