// The statements after a call that note what has become of the arguments of arguments/given.ts.

import { flatMapped } from "../../flat-mapped.js";
import type { Handing } from "../../infer/facade/model.js";
import { flagTest } from "./arguments/given.js";
import type { CallSite } from "./call-site.js";
import { restName } from "./signature.js";

export interface Transfer {
  /** It comes after the test for failure. */
  waits: boolean;
  keptOnFailure: boolean;
  statement(product: string | undefined): string;
}

export function handings(site: CallSite): Transfer[] {
  const { call, file } = site;
  const found = flatMapped(call.params, ({ name, role, handing }, index) => {
    if (role.kind === "plain" && role.orObject === "ended")
      return atOnce(file.call("markEnded", site.object(index), name));
    if (role.kind === "handle" && role.sparesHeir && typeof role.heir === "number") {
      const objects = [index, role.heir].map(site.object).join(", ");
      site.body.add(`${file.imports.use("by-address", "spareHolderOf")}(${objects});`);
    }
    return handing ? ofHanding(handing, index, site) : [];
  });
  return call.endsVarargs ? [...found, ...atOnce(file.call("markEachDestroyed", restName(call)))] : found;
}

function atOnce(expression: string): Transfer[] {
  return [{ waits: false, keptOnFailure: false, statement: () => `${expression};` }];
}

function ofHanding(handing: Handing, index: number, site: CallSite): Transfer[] {
  const { file } = site;
  const object = site.object(index);
  if (handing.kind === "neverGiven") return [];
  if (handing.kind === "value") {
    const { use } = handing;
    return use === "read" ? [] : atOnce(file.call("markValueTaken", site.args[index]?.owner, String(use === "ended")));
  }
  if (handing.kind === "items" && handing.transfer === "destroyed")
    return atOnce(file.call("markEachDestroyed", object));
  const { heir } = handing;
  const keptOnFailure = handing.kind === "items" && handing.keptOnFailure;
  const statement = (product: string | undefined): string => {
    const to = typeof heir === "number" ? site.object(heir) : heir && product;
    if (handing.kind === "flagged")
      return `if (${flagTest(site.argument(handing.flag), handing.value, file)}) ${file.call("markTaken", object, String(handing.ends || !to), to)};`;
    return `${file.call("markEachTaken", object, String(handing.transfer === "consumed" && !to), to)};`;
  };
  return [{ waits: keptOnFailure || heir === "product", keptOnFailure, statement }];
}
