// From JavaScript values to memory that C can read. `where` names the argument for errors.
import { string, wrongType } from "./check.js";
import { addressOfBytes, encodeString, malloc, viewBytes } from "./memory.js";
import type { Pointer } from "./pointer.js";

/** `ffi.ts` takes null for any pointer; the façade only where there is evidence that C does. */
export function requireValue<T>(value: T, where: string): T {
  return value ?? wrongType(value, where, "given");
}

/** A number goes on to the range check of `ffi.ts`. */
export function fromBoolean(value: boolean | number, where: string): number {
  return typeof value === "boolean" || typeof value === "number" ? Number(value) : wrongType(value, where, "a boolean");
}

/** A typed array and nothing else, as its length is passed with it. */
export function typedArray<T extends ArrayBufferView>(value: T, where: string, minLength = 0): T {
  if (!ArrayBuffer.isView(value)) wrongType(value, where, "a typed array");
  const length = (value as { length?: number }).length ?? value.byteLength;
  if (length < minLength) throw new RangeError(`${where} must have ${minLength} elements or more, not ${length}`);
  return value;
}

/** The one length of several arrays. */
export function sameLength(where: string, ...lengths: number[]): number {
  const [first = 0] = lengths;
  if (lengths.some((length) => length !== first))
    throw new RangeError(`${where} must be equally long, not ${lengths.join(" and ")}`);
  return first;
}

/** A string with a NUL after it, in units of 1, 2 or 4 bytes. The NUL is not part of the view. */
export function encodeText(value: string | Uint8Array, unit: 1 | 2 | 4, where: string): Uint8Array {
  if (unit === 1 && ArrayBuffer.isView(value)) return value;
  if (typeof value !== "string") return wrongType(value, where, "a string");
  if (unit === 1) return encodeString(value).subarray(0, -1);
  const terminated = `${value}\0`;
  const units =
    unit === 2
      ? Uint16Array.from({ length: terminated.length }, (_, index) => terminated.charCodeAt(index))
      : Uint32Array.from(terminated, (char) => char.codePointAt(0) ?? 0);
  return new Uint8Array(units.buffer, 0, units.byteLength - unit);
}

/** The same where C is given no length, so that a NUL inside would cut it off. */
export function terminatedText(value: string, unit: 1 | 2 | 4, where: string): Uint8Array {
  if (typeof value !== "string") wrongType(value, where, "a string");
  string(value, where);
  return encodeText(value, unit, where);
}

/** Where bytes are, as whatever pointer the callee takes. The caller keeps them alive. */
export function addressOfData(bytes: ArrayBufferView | null): Pointer<never> | null {
  return bytes && (addressOfBytes(bytes) as Pointer<never>);
}

/** A NULL-terminated array of strings, with the strings behind it in the same block. */
export function stringList(items: readonly string[], where: string): Uint8Array {
  if (!Array.isArray(items)) wrongType(items, where, "an array of strings");
  const encoded = items.map((item, index) => terminatedText(item, 1, `${where}[${index}]`));
  let offset = (items.length + 1) * 8;
  const block = new Uint8Array(encoded.reduce((size, { length }) => size + length + 1, offset));
  const table = new BigUint64Array(block.buffer, 0, items.length);
  const base = addressOfBytes(block);
  encoded.forEach((bytes, index) => {
    table[index] = base + BigInt(offset);
    block.set(bytes, offset);
    offset += bytes.length + 1;
  });
  return block;
}

/** A copy that C owns and releases with `free`. Four NULs after it end it in any encoding. */
export function mallocCopy(data: ArrayBufferView | null): Pointer<never> | null {
  if (data === null) return null;
  const pointer = malloc(data.byteLength + 4);
  const copy = viewBytes(pointer, data.byteLength + 4);
  copy.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
  copy.fill(0, data.byteLength);
  return pointer as Pointer<never>;
}
