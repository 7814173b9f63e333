// A file's offsets and sizes may be anything. Every read is checked, and a reader that meets nonsense throws.
import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";

export interface Reader {
  size: number;
  read(offset: number | bigint, size: number | bigint): Buffer;
}

/** Undefined for what is no regular file, and where `parse` throws. The reader serves only until `parse` returns. */
export function readFile<T>(path: string, parse: (file: Reader) => T | undefined): T | undefined {
  let descriptor: number | undefined;
  try {
    // Opening a pipe would wait for a writer.
    const file = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
    descriptor = file;
    const stats = fstatSync(file);
    if (!stats.isFile()) return undefined;
    return parse(
      bounded(stats.size, (offset, size) => {
        const bytes = Buffer.alloc(size);
        readSync(file, bytes, 0, size, offset);
        return bytes;
      }),
    );
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The same for a file that is in memory. */
export function readBytes<T>(bytes: Buffer, parse: (file: Reader) => T | undefined): T | undefined {
  try {
    return parse(bounded(bytes.length, (offset, size) => bytes.subarray(offset, offset + size)));
  } catch {
    return undefined;
  }
}

export function partOf(file: Reader, start: number, length: number): Reader {
  return bounded(length, (offset, size) => file.read(start + offset, size));
}

function bounded(length: number, read: (offset: number, size: number) => Buffer): Reader {
  return {
    size: length,
    read(offset, size) {
      const [start, count] = [Number(offset), Number(size)];
      if (!(start >= 0 && count >= 0 && start + count <= length)) throw new RangeError("it lies outside the file");
      return read(start, count);
    },
  };
}

/** The longest name that is read. Without a limit, a table with no NUL would take quadratic time. */
const LONGEST_NAME = 4096;

export function stringAt(bytes: Buffer, offset: number): string {
  if (offset >= bytes.length) throw new RangeError("it lies outside the table");
  const window = bytes.subarray(offset, offset + LONGEST_NAME);
  const end = window.indexOf(0);
  return window.toString("utf8", 0, end < 0 ? window.length : end);
}

/** A `stringAt` for one file. Its entries could each name a long text, so it throws once they far outgrow the file. */
export function namesWithin(fileSize: number): typeof stringAt {
  let left = fileSize * 4;
  return (bytes, offset) => {
    const name = stringAt(bytes, offset);
    left -= name.length;
    if (left < 0) throw new RangeError("its names are longer than the file");
    return name;
  };
}

export function entriesOf(table: Buffer, size: number): Buffer[] {
  return Array.from({ length: table.length / size }, (_, index) => table.subarray(index * size, (index + 1) * size));
}

/** Most libraries that are opened are never asked for a symbol. A damaged table has none. */
export function lazyLookup(list: () => Iterable<string>): (symbol: string) => boolean {
  let names: Set<string> | undefined;
  return (symbol) => {
    try {
      names ??= new Set(list());
    } catch {
      names = new Set();
    }
    return names.has(symbol);
  };
}
