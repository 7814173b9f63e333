// Mach-O's tables of numbers and texts that vary in length, the trie of exports among them.
import { stringAt } from "./reader.js";

/** Throws where the table ends too soon. */
export class Cursor {
  at = 0;
  private readonly bytes: Buffer;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  get isAtEnd(): boolean {
    return this.at >= this.bytes.length;
  }

  byte(): number {
    return this.bytes.readUInt8(this.at++);
  }

  /** LEB128. One of 64 bits is a step backwards. */
  number(isSigned = false): number {
    const first = this.byte();
    if (first < 64) return first;
    let [value, width] = [BigInt(first & 127), 7];
    for (let byte = first; byte >= 128; width += 7) {
      if (width > 63) throw new RangeError("a number is too long");
      byte = this.byte();
      value |= BigInt(byte & 127) << BigInt(width);
    }
    return Number(BigInt.asIntN(isSigned ? Math.min(width, 64) : 64, value));
  }

  text(): string {
    const text = stringAt(this.bytes, this.at);
    const end = this.bytes.indexOf(0, this.at);
    this.at = end < 0 ? this.bytes.length : end + 1;
    return text;
  }
}

/** A cursor at what the trie says of a name. Each step takes some of the name, so a trie with a cycle ends too. */
export function findInTrie(trie: Buffer, name: string): Cursor | undefined {
  const cursor = new Cursor(trie);
  try {
    for (let rest = name; ; ) {
      const size = cursor.number();
      if (rest === "") return size > 0 ? cursor : undefined;
      cursor.at += size;
      let child: number | undefined;
      for (let edges = cursor.byte(); edges > 0 && child === undefined; edges--) {
        const [label, offset] = [cursor.text(), cursor.number()];
        if (label === "") return undefined;
        if (rest.startsWith(label)) [child, rest] = [offset, rest.slice(label.length)];
      }
      if (child === undefined) return undefined;
      cursor.at = child;
    }
  } catch {
    return undefined;
  }
}
