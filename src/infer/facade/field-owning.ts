// The pointers in a struct that the library may free along with it.

import type { CField } from "../../c/model.js";
import { callbackOf, pointee, pointsToConst, resolve } from "../../c/types.js";
import { isVoidPointer } from "../../read/data-types.js";
import { fieldsOfType, handleTypeOf } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import { wordsOf } from "../../read/names/words.js";
import type { FacadeClass, Field } from "./model.js";

/** JavaScript may make such a struct too, so its setters ask at run time whose memory it is. */
export function markOwning(fields: Field[], owner: FacadeClass): Field[] {
  for (const each of owner.storage ? fields : []) {
    const { field, write, tied } = each;
    if (!write || each.writesInPlace) continue;
    const offsets = ownedOffsets(field, tied !== undefined);
    if (offsets.length === 0) continue;
    const isGrown = tied?.some(({ pointer, kind }) => pointer === field.name && kind === "capacity");
    if (!pointee(field.type)) each.owning = { offsets };
    else each.owning = { isManaged: isGrown || handleTypeOf(field.type) === owner.type };
  }
  return fields;
}

function ownedOffsets({ name, type }: CField, isCounted = false): number[] {
  const resolved = resolve(type);
  if (resolved.kind === "record") {
    if (resolved.record.keyword === "union") return [];
    return fieldsOfType(resolved.record).flatMap((inner) => ownedOffsets(inner).map((at) => inner.offset + at));
  }
  if (!pointee(type) || callbackOf(type) || pointsToConst(type) || (isVoidPointer(type) && !isCounted)) return [];
  return wordsOf(name).has(lex.NOT_ITS_OWN) ? [] : [0];
}
