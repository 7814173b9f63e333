// How a function reads and writes through a pointer.
import { sizeOf } from "../../c/layout.js";
import type { CType } from "../../c/model.js";
import { isConst, pointee, resolve } from "../../c/types.js";
import type { ParamFacts } from "../../facts/model.js";
import { hasField } from "../../read/handle-type.js";
import type { Summary } from "../summary.js";
import type { Origin } from "../values/origin.js";
import { isExposed } from "./subject.js";

export function accessOf(summary: Summary, origin: Origin, type: CType): ParamFacts {
  const has = (mask: number): boolean => ((mask >>> origin.index) & 1) === 1;
  const isOpen = isExposed(summary, (each) => each === origin);
  const facts: ParamFacts = {};
  if (has(summary.tested) && !has(summary.unguarded) && !isOpen) facts.nullTested = true;
  const target = pointee(type) as CType;
  const resolved = resolve(target);
  const unit = sizeOf(target);
  if (isConst(target)) return facts;
  if (unit === 0 && resolved.kind !== "void")
    return resolved.kind === "record" && has(summary.changes) ? { writes: "one", ...facts } : facts;

  const isSeen =
    !has(summary.blurred) &&
    !summary.calls.some(({ args }) => args.some((each) => each.some((atom) => atom.origin === origin)));
  const extent =
    summary.sizedBy[origin.index] === -1 ? (summary.extents[origin.index] as number) : Number.POSITIVE_INFINITY;
  if (has(summary.reads)) facts.readFirst = true;
  else if (isSeen && !has(summary.mayRead) && extent > 0) facts.readFirst = false;
  // A struct may be the start of a larger one, or have an array of its own.
  const isPlainRecord =
    resolved.kind === "record" &&
    !hasField(resolved.record, (field) => ["pointer", "array"].includes(resolve(field).kind));
  const isArray =
    resolved.kind === "record"
      ? isPlainRecord && extent === Number.POSITIVE_INFINITY
      : extent > Math.max(unit, resolved.kind === "void" ? 8 : 0);
  if (isArray) facts.writes = "array";
  else if (isSeen && extent <= unit) facts.writes = extent === 0 ? "nothing" : "one";
  return facts;
}
