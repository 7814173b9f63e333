// Two arguments that may bound one run of memory.

import { pointsToConst } from "../../../c/types.js";
import type { Param } from "../../../infer/facade/model.js";
import type { Body } from "../body.js";
import { UNIT_SIZE } from "../values.js";
import type { Site } from "./site.js";

/** The local of the pair whose first argument was lowered last. */
const latestSpan = new WeakMap<Body, string>();

/** `passing` gives what C gets for its part of the pair. Arguments that make no pair go `alone`. */
export function inSpan(site: Site, alone: string, passing: (part: string) => string): string {
  const { body, call, index } = site;
  const isStart = call.spans?.includes(index);
  if (!isStart && !call.spans?.includes(index - 1)) return alone;
  if (isStart) latestSpan.set(body, body.define(`${site.label}Pair`, pairOf(site)));
  const span = latestSpan.get(body);
  return `${span} ? ${passing(`${span}[${isStart ? 0 : 1}]!`)} : ${alone}`;
}

function pairOf({ body, call, index, name, where, type }: Site): string {
  const [{ role }, end] = call.params.slice(index) as [Param, Param];
  const use = (helper: string): string => body.file.imports.use("spans", helper);
  if (role.kind === "string") return `${use("textSpan")}(${name}, ${end.name}, ${UNIT_SIZE[role.encoding]}, ${where})`;
  return `${use("arraySpan")}(${name}, ${end.name}${pointsToConst(type) ? "" : `, ${body.scope()}`})`;
}
