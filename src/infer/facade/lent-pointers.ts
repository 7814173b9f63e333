// The pointers in a struct that a closure is given by value, and how much can be copied of what each leads to.

import { sizeOf } from "../../c/layout.js";
import type { CField, CRecord, CType } from "../../c/model.js";
import { isCharPointer, pointsToConst, resolve } from "../../c/types.js";
import { arrayOf, isInteger, isVoidPointer } from "../../read/data-types.js";
import * as lex from "../../read/lexicon/index.js";
import type { Named } from "../../read/model.js";
import type { Context } from "./context.js";
import { leastBytes } from "./field-extents.js";
import { elementSize, lengthOfField, type Struct, structOf } from "./field-lengths.js";
import { spanOfField } from "./field-spans.js";
import type { PointerInStruct } from "./model/values.js";
import { holdsPointers } from "./pointing.js";

interface Within {
  offset: number;
  /** Undefined inside an array, where no count is looked for. */
  path: string[] | undefined;
  inUnion: boolean;
}

/** Plain data has copies of its `const char *` strings already, except in a union, so those are left out. */
export function lentPointers(record: CRecord, isPlain: boolean, context: Context): PointerInStruct[] {
  const inRecord = (type: CRecord, outer: Within): PointerInStruct[] => {
    const struct = structOf(type, type.layout?.fields ?? []);
    const owner = context.classes.get(type);
    if (owner?.storage && !isPlain) owner.isLent = true;
    return struct.all.flatMap((field, index) => {
      const inUnion = outer.inUnion || struct.all.some((other) => overlaps(field, other));
      const within = { offset: outer.offset + field.offset, path: outer.path && [...outer.path, field.name], inUnion };
      return inType(field.type, within, () => contentsOf(struct.spelled[index] as Named, struct, outer, context));
    });
  };
  const inType = (type: CType, within: Within, contents: () => Contents): PointerInStruct[] => {
    const [resolved, { offset, inUnion }] = [resolve(type), within];
    if (!holdsPointers(type)) return [];
    if (resolved.kind === "record") return inRecord(resolved.record, within);
    if (resolved.kind === "array")
      return Array.from({ length: resolved.length ?? 0 }).flatMap((_, at) =>
        inType(resolved.of, { offset: offset + at * (sizeOf(resolved.of) ?? 0), path: undefined, inUnion }, () => ({})),
      );
    if (isPlain && !inUnion && isCharPointer(type) && pointsToConst(type)) return [];
    return [{ offset, ...contents(), ...(inUnion && { inUnion }) }];
  };
  return oneAtEachOffset(inRecord(record, { offset: 0, path: [], inUnion: false }));
}

function overlaps(field: CField, other: CField): boolean {
  const end = ({ offset, type }: CField): number => offset + (sizeOf(type) ?? 0);
  return other !== field && !other.bits && other.offset < end(field) && field.offset < end(other);
}

type Contents = Omit<PointerInStruct, "offset" | "inUnion">;

function contentsOf(field: Named, struct: Struct, { offset, path }: Within, context: Context): Contents {
  const { type, words } = field;
  const isText = isCharPointer(type);
  if (!isText && !arrayOf(type) && !isVoidPointer(type)) return {};
  // C may work out where such a pointer stands in what it points into, and a copy stands nowhere.
  const canBeCopy =
    !words.has(lex.PLACE_IN_MEMORY) && (pointsToConst(type) || (isText && !words.has(lex.UNTERMINATED)));
  const copy = canBeCopy ? ({ copy: pointsToConst(type) ? "const" : "writable" } as const) : {};
  const length = lengthOfField(field, struct, context);
  if (length?.from === "field") {
    if (!path || leastBytes(field, length, struct)) return {};
    const counts = [length.name, ...(length.times ?? [])].map((name) => [...path, name]);
    return { ...(isText && { isText }), counts, size: elementSize(struct.all[field.index] as CField), ...copy };
  }
  if (!isText) return {};
  const span = spanOfField(field, struct, context);
  const end = span && !span.isEnd && struct.all.find(({ name }) => name === span.end);
  if (end) return { isText, end: offset + end.offset };
  // C may read further than the NUL.
  const counts = struct.spelled.map((other) => lengthOfField(other, struct, context));
  const mayCountIt = ({ type, words, index }: Named): boolean =>
    isInteger(type) &&
    words.has(lex.LENGTH) &&
    !counts.some((each) => each?.from === "field" && each.name === struct.all[index]?.name);
  const mayBeLonger = words.has(lex.UNTERMINATED) || (struct.spelled.some(mayCountIt) && !words.has(lex.NAME));
  return span || mayBeLonger ? { isText } : { isText, ...copy };
}

/** Where the members of a union point to different things, C cannot be given a copy of one of them. */
function oneAtEachOffset(all: PointerInStruct[]): PointerInStruct[] {
  const found = new Map<number, PointerInStruct>();
  for (const each of all) {
    const { offset, inUnion, isText } = each;
    const other = found.get(offset);
    if (!other) found.set(offset, inUnion && !isText ? { offset, inUnion } : each);
    else if (JSON.stringify(other) !== JSON.stringify(each))
      found.set(offset, { offset, ...((isText || other.isText) && { isText: true }), inUnion: true });
  }
  return [...found.values()];
}
