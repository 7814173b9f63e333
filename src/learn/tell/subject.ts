import type { CFunction, CType } from "../../c/model.js";
import type { Summary } from "../summary.js";
import type { Origin } from "../values/origin.js";

/** A declared function, and what its code does. */
export interface Subject {
  fn: CFunction;
  summary: Summary;
  /** The argument that each parameter is, where it is a pointer. */
  origins: (Origin | undefined)[];
}

export function typeAt({ fn }: Subject, at: number | "result"): CType {
  return at === "result" ? fn.type.result : (fn.type.params[at]?.type as CType);
}

/** Whether unknown code is given it. A closure that the caller passed does not count, since the caller knows what that does. */
export function isExposed({ escapes, calls }: Summary, fits: (origin: Origin) => boolean): boolean {
  const isGiven = ({ origin }: { origin: Origin }): boolean => fits(origin);
  return (
    escapes.some(fits) ||
    calls.some(({ target, args }) => target.kind === "field" && args.some((each) => each.some(isGiven)))
  );
}
