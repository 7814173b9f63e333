// Reads DWARF's numbers and attribute values in order. Past the end of the bytes it throws.

const FIXED_SIZES = new Map<number, number>(
  Object.entries({
    0: [0x19, 0x21],
    1: [0x0b, 0x0c, 0x11, 0x25, 0x29],
    2: [0x05, 0x12, 0x26, 0x2a],
    3: [0x27, 0x2b],
    4: [0x06, 0x13, 0x1c, 0x28, 0x2c],
    8: [0x01, 0x07, 0x14, 0x20, 0x24],
    16: [0x1e],
  }).flatMap(([size, forms]) => forms.map((form) => [form, Number(size)] as const)),
);
const OFFSET_FORMS = new Set([0x0e, 0x10, 0x17, 0x1d, 0x1f, 0x1f20, 0x1f21]);
const VARIABLE_FORMS = new Set([0x0d, 0x0f, 0x15, 0x1a, 0x1b, 0x22, 0x23, 0x1f01, 0x1f02]);
/** For each form of block, the size of its length, which is of variable size at 0. */
const BLOCK_FORMS = new Map([
  [0x03, 2],
  [0x04, 4],
  [0x09, 0],
  [0x0a, 1],
  [0x18, 0],
]);
const [REF_ADDR, FLAG_PRESENT, INDIRECT] = [0x10, 0x19, 0x16];
export const FORM_STRING = 0x08;

export class Cursor {
  readonly bytes: Buffer;
  at: number;
  version = 5;
  offsetSize = 4;

  constructor(bytes: Buffer, at = 0) {
    this.bytes = bytes;
    this.at = at;
  }

  /** Of a wider number, only the low six bytes. */
  fixed(size: number): number {
    this.at += size;
    return this.bytes.readUIntLE(this.at - size, Math.min(size, 6));
  }

  /** LEB128. A signed one is passed over rightly, but not understood. */
  variable(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.bytes.readUInt8(this.at++);
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  /** A number as it stands. For a string in place, where it starts. */
  value(form: number): number {
    const size = FIXED_SIZES.get(form);
    if (size !== undefined) return size > 0 ? this.fixed(size) : Number(form === FLAG_PRESENT);
    if (OFFSET_FORMS.has(form)) return this.fixed(form === REF_ADDR && this.version === 2 ? 8 : this.offsetSize);
    if (VARIABLE_FORMS.has(form)) return this.variable();
    if (form === INDIRECT) return this.value(this.variable());
    const start = this.at;
    const lengthSize = BLOCK_FORMS.get(form);
    if (lengthSize !== undefined) {
      const length = lengthSize > 0 ? this.fixed(lengthSize) : this.variable();
      this.at += length;
    } else if (form === FORM_STRING) this.at = this.bytes.indexOf(0, start) + 1;
    if (!(this.at > start)) throw new RangeError("a value has no known end");
    return start;
  }
}
