// Pointer fields such as `start` and `end`, which may bound one run of memory or lead to separate values. If they are
// set to separate arrays, C gets copies in one block, which are kept equal to them around each call.
import type { Scope } from "./call.js";
import { anchorOf, type Given, type Handle } from "./handle.js";
import { keep, keeperOf } from "./kept.js";
import { Anchor } from "./lifetime.js";
import { addressOfBytes, readPointer } from "./memory.js";
import type { Pointer, View } from "./pointer.js";
import { addressOf, type RecordType } from "./record.js";
import { loanFollower } from "./repointing.js";

/** Part of one of the caller's buffers, and its place in the block. */
interface Piece {
  original: Uint8Array;
  copy: Uint8Array;
}

let hasLaidOut = false;

class FieldRun {
  pieces: Piece[] = [];
  /** Set where the struct is the library's. */
  follow: ReturnType<typeof loanFollower>;
  readonly isWritten: boolean;
  readonly #view: View;
  /** The last of them is the end. */
  readonly #fields: string[];
  /** For the fields that were set to an array: its buffer, and the part of that. */
  readonly #given = new Map<string, Uint8Array>();
  readonly #placed = new Map<string, Piece>();

  constructor(view: View, fields: string[], isWritten: boolean) {
    this.#view = view;
    this.#fields = fields;
    this.isWritten = isWritten;
  }

  /** Undefined once C has pointed the field elsewhere. */
  #offsetIn(bytes: Uint8Array, field: string): number | undefined {
    const offset = Number((readPointer(addressOf(this.#view, field as never)) ?? -1n) - startOfRun(bytes));
    return offset >= 0 && offset <= bytes.length ? offset : undefined;
  }

  #point(field: string, bytes: Uint8Array, offset: number): void {
    const pointer = startOfRun(bytes) + BigInt(offset);
    Reflect.set(this.#view, field, pointer);
    this.follow?.(addressOf(this.#view, field as never), pointer);
  }

  /** Points the fields at the caller's arrays again, as far along as C has moved them. */
  undo(except?: string): void {
    for (const [field, { original, copy }] of this.#placed) {
      const offset = field === except ? undefined : this.#offsetIn(copy, field);
      if (offset !== undefined) this.#point(field, original, offset);
    }
    this.#placed.clear();
    this.pieces = [];
  }

  /** Follows the setting of a field. */
  set(field: string, value: unknown): void {
    if (ArrayBuffer.isView(value)) {
      const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
      this.#given.set(field, bytes);
      if (bytes.buffer.byteLength > 0) this.#point(field, bytes, 0);
    } else this.#given.delete(field);
    const endField = this.#fields.at(-1) as string;
    const isSet = (name: string): boolean => {
      const bytes = this.#given.get(name);
      return bytes !== undefined && (bytes.buffer.byteLength === 0 || this.#offsetIn(bytes, name) !== undefined);
    };
    const starts = this.#fields.slice(0, -1).filter(isSet);
    const last = this.#given.get(starts.at(-1) ?? "");
    if (!last || !isSet(endField)) return;
    const end = this.#given.get(endField) as Uint8Array;
    const parts = starts.map((name): [string, Uint8Array] => [name, this.#given.get(name) as Uint8Array]);
    // An empty array stands for the end of the other.
    const isMark = end.length === 0 && end.buffer !== last.buffer;
    if (isMark) this.#point(endField, last, last.length);
    this.#layOut([...parts, [endField, isMark ? last.subarray(last.length) : end]]);
  }

  #layOut(parts: [field: string, bytes: Uint8Array][]): void {
    const runs: { fields: string[]; bytes: Uint8Array }[] = [];
    for (const [index, [field, bytes]] of parts.entries()) {
      const run = runs.at(-1);
      const isBackwards = index === parts.length - 1 && bytes.byteOffset < (run?.bytes.byteOffset ?? 0);
      if (run?.bytes.buffer !== bytes.buffer || isBackwards) {
        runs.push({ fields: [field], bytes });
        continue;
      }
      const start = Math.min(run.bytes.byteOffset, bytes.byteOffset);
      const end = Math.max(run.bytes.byteOffset + run.bytes.length, bytes.byteOffset + bytes.length);
      run.fields.push(field);
      run.bytes = new Uint8Array(bytes.buffer, start, end - start);
    }
    if (runs.length === 1) return;
    hasLaidOut = true;
    const block = new Uint8Array(runs.reduce((size, { bytes }) => size + bytes.length, 8));
    let at = 0;
    for (const { fields, bytes } of runs) {
      const piece = { original: bytes, copy: block.subarray(at, at + bytes.length) };
      at += bytes.length;
      piece.copy.set(bytes);
      this.pieces.push(piece);
      for (const field of fields) {
        this.#point(field, piece.copy, this.#offsetIn(bytes, field) ?? 0);
        this.#placed.set(field, piece);
      }
    }
  }
}

/** Right for an empty part of a buffer too. */
function startOfRun({ buffer, byteOffset }: Uint8Array): bigint {
  return addressOfBytes(new Uint8Array(buffer)) + BigInt(byteOffset);
}

/** By the keeper of a struct, and then by the address of the end. */
const fieldRuns = new WeakMap<Anchor, Map<Pointer, FieldRun>>();

/** Follows the setting of `field` to `value`. */
export function setInRun(
  holder: Handle,
  record: RecordType<View>,
  fields: string[],
  isWritten: boolean,
  field: string,
  value: unknown,
): void {
  const [anchor, view] = [anchorOf(holder), record.at(anchorOf(holder)?.resource.pointer ?? null)];
  const [keeper, key] = [keeperOf(anchor), addressOf(view, fields.at(-1) as never)];
  const all = fieldRuns.get(keeper) ?? new Map<Pointer, FieldRun>();
  const known = all.get(key);
  const run = known ?? new FieldRun(view, fields, isWritten);
  run.follow = loanFollower(holder);
  run.undo(field);
  run.set(field, value);
  if (known) return;
  fieldRuns.set(keeper, all.set(key, run));
  keep(anchor, `run to ${fields.at(-1)}`, [{ data: run }]);
  if (isWritten && anchor?.resource.release && !anchor.loan)
    anchor.resource.release = undoing(run, anchor.resource.release);
}

/** What takes the caller's arrays out of a struct before it is cleared must find them there. */
function undoing(run: FieldRun, release: (pointer: never) => unknown): (pointer: never) => unknown {
  return (pointer) => {
    run.undo();
    return release(pointer);
  };
}

/** An argument that may have such fields, or lead to a struct that has. */
export function withItsRuns<T extends Given>(struct: T, call: Scope): T {
  const anchor = hasLaidOut ? anchorOf(struct) : undefined;
  const keepers = new Set(anchor && [keeperOf(anchor)]);
  for (const keeper of keepers) {
    for (const { data, reachable } of [...(keeper.kept?.values() ?? [])].flat()) {
      if (reachable instanceof Anchor) keepers.add(reachable);
      if (data instanceof FieldRun) for (const piece of data.pieces) keepEqual(piece, data.isWritten, call);
    }
  }
  return struct;
}

function keepEqual({ original, copy }: Piece, isWritten: boolean, call: Scope): void {
  copy.set(original);
  call.during({ data: copy, drop: isWritten ? () => original.set(copy) : undefined });
}
