// Ties each array in a struct to the fields that count it, so that neither can be set without regard to the other.

import type { CField } from "../../c/model.js";
import { pointee } from "../../c/types.js";
import { InputError, inConfig } from "../../diagnostics.js";
import { isInteger } from "../../read/data-types.js";
import { handleName } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import type { Named } from "../../read/model.js";
import { sharesStem } from "../../read/signature/lengths.js";
import type { Context } from "./context.js";
import { allowsNull, elementSize, rivalsOf, type Struct } from "./field-lengths.js";
import type { CountedArray, FacadeClass, Field } from "./model.js";

/** Arrays that share a count are one group, which each of their pointers and counts is given. */
export function tieCounts(fields: Field[], owner: FacadeClass, struct: Struct, context: Context): Field[] {
  let groups: CountedArray[][] = [];
  for (const each of fields) {
    const arrays = withNullRule(arraysOf(each, fields, struct), each.field, struct, context);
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

export function checkNullable(fields: Field[], { type }: Struct, { overrides }: Context): void {
  for (const [name, { nullable }] of Object.entries(overrides.class(type).fields ?? {})) {
    if (nullable === undefined || fields.some(({ tied }) => tied?.some(({ pointer }) => pointer === name))) continue;
    throw new InputError({
      ...inConfig(["classes", handleName(type), "fields", name], "no field that can be set counts it"),
      place: type.place,
      hint: "Remove `nullable`, or give it a `length`.",
    });
  }
}

function arraysOf(
  { field, read, list, rows, extent, isTwin, items }: Field,
  fields: Field[],
  struct: Struct,
): CountedArray[] {
  if (isTwin && fields.some((each) => each.field === field && each.extent)) return [];
  const length = extent?.length ?? rows?.length ?? list ?? ("length" in read ? read.length : undefined);
  // In a union, the pointer may be some other value.
  if (length?.from !== "field" || struct.all.some((other) => other !== field && other.offset === field.offset))
    return [];
  const size = elementSize(field) * (length.scale ?? 1);
  const canBeSet = fields.some((each) => each.field === field && each.write && !each.writesInPlace);
  const kind = extent?.kind ?? (length.times && isTwin ? "rows" : canBeSet ? undefined : "fixed");
  const own: CountedArray = { pointer: field.name, size, counts: [length.name, ...(length.times ?? [])], kind };
  if (items?.size) return [own, { ...own, counts: [items.count, items.size] }];
  const capacity = length.times || length.scale ? undefined : capacityOf(field, size, struct);
  if (!capacity || capacity === length.name) return [own];
  return [own, { pointer: field.name, size, counts: [capacity], kind: "capacity" }];
}

function withNullRule(arrays: CountedArray[], field: CField, struct: Struct, context: Context): CountedArray[] {
  const [own] = arrays;
  const allowed = own && allowsNull(field, struct, context);
  if (allowed) own.mayBeNull = true;
  else if (own) own.rivals = rivalsOf(field, own.counts[0] as string, struct, context);
  return own && allowed === false ? [...arrays, { ...own, kind: "nonNull" }] : arrays;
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
