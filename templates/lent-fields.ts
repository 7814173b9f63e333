// JavaScript's memory in a field of a struct whose clearing function may free what that field points to.

import { anchorOf, type Handle } from "./handle.js";
import type { Resource } from "./lifetime.js";
import { addressOfBytes, readPointer } from "./memory.js";
import type { Pointer, View } from "./pointer.js";
import { addressOf, type RecordType } from "./record.js";

interface LentField {
  start: bigint;
  end: bigint;
  count: string | undefined;
}

const lentFields = new WeakMap<Resource, Map<string, LentField>>();

/** If the field still points into `data` when the struct is cleared, it is set to NULL first, and its count to 0. */
export function lentToField<T>(holder: Handle, record: RecordType<View>, field: string, data: T, count?: string): T {
  const resource = anchorOf(holder)?.resource;
  if (!resource?.release || !ArrayBuffer.isView(data)) return data;
  const fields = lentFields.get(resource) ?? withdrawingFirst(resource, record);
  const start = addressOfBytes(data);
  fields.set(field, { start, end: start + BigInt(data.byteLength), count });
  return data;
}

function withdrawingFirst(resource: Resource, record: RecordType<View>): Map<string, LentField> {
  const fields = new Map<string, LentField>();
  const { release } = resource;
  lentFields.set(resource, fields);
  resource.release = (pointer: Pointer) => {
    const view = record.at(pointer);
    for (const [field, { start, end, count }] of fields) {
      const now = readPointer(addressOf(view, field as never)) ?? 0n;
      if (now < start || now > end) continue;
      Reflect.set(view, field, null);
      if (count) Reflect.set(view, count, 0);
    }
    return release?.(pointer as never);
  };
  return fields;
}
