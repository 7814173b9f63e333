// Structs by value that have no class, and whose text ends where a count says and not at a NUL.
import { readText } from "./convert.js";
import type { Plain } from "./input.js";
import { readPointer } from "./memory.js";
import type { View } from "./pointer.js";
import { addressOf, assign, type RecordType, toPlain } from "./record.js";
import { spanRest, spanText } from "./spans.js";

type Fields = Record<string, unknown>;
/** The path to a struct inside another, its field of text, and the field that counts that or is its other end. */
type Counted = [path: string[], text: string, count: string, by?: "end" | "start"];

export function countedPlain<T extends View>(view: T, record: RecordType<T>, where: string, all: Counted[]): Plain<T> {
  const copy = assign(record.alloc(), view);
  const inside = (outer: unknown, path: string[]): Fields =>
    path.reduce((at, key) => at[key] as Fields, outer as Fields);
  const texts = all.map(([path, text, count, by]) => {
    const fields = inside(copy, path);
    const pointerIn = (name: string) => readPointer(addressOf(fields as unknown as T, name as never));
    if (by) return (by === "end" ? spanText : spanRest)(pointerIn(text), pointerIn(count), where);
    return readText(pointerIn(text), where, fields[count] as number | bigint);
  });
  // Or `toPlain` would look for their NULs.
  for (const [path, text] of all) inside(copy, path)[text] = null;
  const plain = toPlain(copy);
  for (const [at, [path, text]] of all.entries()) inside(plain, path)[text] = texts[at];
  return plain;
}
