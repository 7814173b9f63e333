// Ties each array in a struct to the fields that count it, so that neither can be set without regard to the other.

import type { CField } from "../../c/model.js";
import { pointee } from "../../c/types.js";
import { isInteger } from "../../read/data-types.js";
import * as lex from "../../read/lexicon/index.js";
import type { Named } from "../../read/model.js";
import { sharesStem } from "../../read/signature/lengths.js";
import { elementSize, type Struct } from "./field-lengths.js";
import type { CountedArray, FacadeClass, Field } from "./model.js";

/** Arrays that share a count are one group, which each of their pointers and counts is given. */
export function tieCounts(fields: Field[], owner: FacadeClass, struct: Struct): Field[] {
  let groups: CountedArray[][] = [];
  for (const each of fields) {
    const arrays = arraysOf(each, fields, struct);
    if (arrays.length === 0) continue;
    const names = arrays.flatMap(({ counts }) => counts);
    const related = groups.filter((group) => group.some(({ counts }) => counts.some((name) => names.includes(name))));
    groups = [...groups.filter((group) => !related.includes(group)), [...related.flat(), ...arrays]];
  }
  for (const group of groups) {
    const names = group.flatMap(({ pointer, counts }) => [pointer, ...counts]);
    const tied = fields.filter(({ field }) => names.includes(field.name));
    const settable = tied.filter(({ write, writesInPlace }) => write && !writesInPlace);
    if (settable.length > 0) for (const each of tied) each.tied = group;
    if (settable.some(({ field }) => pointee(field.type))) owner.countsMayWait = true;
  }
  return fields;
}

function arraysOf({ field, read, list, rows, extent, isTwin }: Field, fields: Field[], struct: Struct): CountedArray[] {
  if (isTwin && fields.some((each) => each.field === field && each.extent)) return [];
  const length = extent?.length ?? rows?.length ?? list ?? ("length" in read ? read.length : undefined);
  // In a union, the pointer may be some other value.
  if (length?.from !== "field" || struct.all.some((other) => other !== field && other.offset === field.offset))
    return [];
  const size = elementSize(field);
  const canBeSet = fields.some((each) => each.field === field && each.write && !each.writesInPlace);
  const kind = extent?.kind ?? (length.times && isTwin ? "rows" : canBeSet ? undefined : "fixed");
  const own: CountedArray = { pointer: field.name, size, counts: [length.name, ...(length.times ?? [])], kind };
  const capacity = length.times ? undefined : capacityOf(field, size, struct);
  if (!capacity || capacity === length.name) return [own];
  return [own, { pointer: field.name, size, counts: [capacity], kind: "capacity" }];
}

function capacityOf(field: CField, size: number, { all, spelled }: Struct): string | undefined {
  const pointer = spelled[all.indexOf(field)] as Named;
  const capacities = spelled.filter(
    ({ type, words }) => isInteger(type) && words.has(lex.JUST_CAPACITY) && (size === 1 || !words.has(lex.IN_BYTES)),
  );
  const isOnlyOne = ({ words, index }: Named): boolean =>
    words.list.length === 1 &&
    capacities.length === 1 &&
    spelled.every((other) => other === pointer || !pointee(other.type) || isFurther(other, pointer, index));
  const found = capacities.find((each) => sharesStem(each, pointer)) ?? capacities.find(isOnlyOne);
  return found && all[found.index]?.name;
}

function isFurther(other: Named, pointer: Named, from: number): boolean {
  const isBehind = pointer.index < from && other.index > from;
  return isBehind || Math.abs(other.index - from) > Math.abs(pointer.index - from);
}
