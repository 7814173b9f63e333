// A struct that is given as plain data, with fields that say how far its pointers lead.
import type { Scope } from "./call.js";
import { isHandle } from "./handle.js";
import { refuseNullArray } from "./null-arrays.js";
import { productOfCounts } from "./product.js";
import { roomOf } from "./room.js";
import { pointingInto } from "./sources.js";
import { arraySpan, fieldSpan } from "./spans.js";

type Data = Record<string, unknown>;
/**
 * The path to a struct inside another, a pointer, and its count with the size of an element, or else its end. With
 * `rivals`, the count is refused if the pointer and all of those are NULL.
 */
type Measured = [path: string[], pointer: string, measure: string, size?: number, rivals?: string[]];

/** Refuses a count that is too great. Gives a copy where a start and an end must lie in one block. */
export function checkedData<T>(given: T, where: string, all: Measured[], writer?: Scope): T {
  let data: unknown = given;
  for (const [path, pointer, measure, size, rivals] of all) {
    const inner = path.reduce((at: unknown, key) => (isData(at) ? at[key] : undefined), data);
    if (!isData(inner)) continue;
    const [value, field] = [inner[pointer], [where, ...path, pointer].join(".")];
    if (size === undefined) {
      const [start, end] = fieldSpan(value, inner[measure], field) ?? arraySpan(value, inner[measure], writer) ?? [];
      if (start) data = withFields(data as Data, path, { [pointer]: start, [measure]: end });
      continue;
    }
    // Text has its NUL.
    const room = (roomOf(value, "bytes") ?? Number.NaN) / (Array.isArray(value) ? 1 : size);
    const count = productOfCounts(inner, measure.split("*"));
    const sharesCount = ([its, , by]: Measured): boolean => by === measure && its.join() === path.join();
    const isNull = (name: string): boolean => (inner[name] ?? null) === null;
    if (count > 0 && rivals?.every(isNull) && all.filter(sharesCount).every(([, each]) => isNull(each)))
      refuseNullArray([where, ...path].join("."), measure, count, [pointer]);
    if (count > room + Number(typeof value === "string"))
      throw new RangeError(`${field} holds only ${Math.floor(room)}, but ${measure} is ${count}`);
  }
  return data === given ? given : (pointingInto(data as object, [], [given]) as T);
}

/** A view has no keys, and its pointers have no known length. */
function isData(value: unknown): value is Data {
  return typeof value === "object" && value !== null && !isHandle(value) && Object.keys(value).length > 0;
}

function withFields(data: Data, [key, ...deeper]: string[], fields: Data): Data {
  return { ...data, ...(key === undefined ? fields : { [key]: withFields(data[key] as Data, deeper, fields) }) };
}
