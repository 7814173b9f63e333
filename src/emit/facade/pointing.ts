// Ties the structs that a call gives or fills to what their pointers may lead into.

import type { Call, Pointing } from "../../infer/facade/model.js";
import { stringLiteral } from "../text.js";
import type { Body } from "./body.js";
import type { CallSite } from "./call-site.js";

function sourcesOf({ handles, structs, memory }: Pointing, { object, body }: CallSite): (string | undefined)[] {
  return [
    `[${handles.map(object).join(", ")}]`,
    `[${structs.map(object).join(", ")}]`,
    memory ? body.scope() : undefined,
  ];
}

/** `value` is the result, or what the parameter at `index` received. */
export function tied(value: string, index: number | undefined, site: CallSite): string {
  const { pointing } = site.call;
  if (!pointing?.given.includes(index ?? "result")) return value;
  return site.file.call("pointingInto", value, ...sourcesOf(pointing, site));
}

export function tieWritten(site: CallSite): void {
  const { pointing, function: fn } = site.call;
  for (const index of pointing?.written ?? []) {
    const sources = sourcesOf(pointing as Pointing, site);
    site.body.add(`${site.file.call("mayPointInto", site.object(index), stringLiteral(fn.name), ...sources)};`);
    if (!pointing?.bound?.includes(index)) continue;
    site.body.add(`${site.file.imports.use("sources", "pointedAt")}(${site.object(index)}, ${sources[0]});`);
  }
}

/** What the call is about to point elsewhere may have pointed into something that is gone. */
export function untieWritten({ pointing, params }: Call, receiver: number | undefined, body: Body): void {
  for (const index of pointing?.bound ?? []) {
    const struct = index === receiver ? "this" : params[index]?.name;
    body.add(`${body.file.imports.use("sources", "pointedAt")}(${struct}, []);`);
  }
}
