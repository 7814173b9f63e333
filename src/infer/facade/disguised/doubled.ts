// Objects with one star too many: `typedef void *Disc` and `Disc *disc_new()`, where no function has a bare `Disc`.

import type { CType } from "../../../c/model.js";
import { callbackOf, pointee } from "../../../c/types.js";
import { flatMapped } from "../../../flat-mapped.js";
import { fieldsOfType, type HandleType, handleTypeOf } from "../../../read/handle-type.js";
import type { Fn, Site } from "../../../read/model.js";
import type { Slot } from "../../ownership/model.js";
import type { Context } from "../context.js";
import type { Kind, Use } from "./model.js";

export function doubledUses(functions: Fn[], context: Context): Use[] {
  const kinds = new Map<HandleType | undefined, Kind>();
  for (const fn of functions) {
    for (const site of fn.outputs) {
      const kind = site.kind === "list" && !kinds.has(behind(site.type)) ? kindOf(site, context) : undefined;
      if (kind) kinds.set(behind(site.type), kind);
    }
  }
  if (kinds.size === 0) return [];
  return flatMapped(functions, (fn): Use[] => {
    const outputs = flatMapped(fn.outputs, (site): Use[] => {
      const kind = kinds.get(behind(site.type));
      const slot = kind && slotOf(site, context);
      return kind && slot ? [{ kind, fn, at: site.at, slot }] : [];
    });
    // The other rules may have taken such a parameter for an out-parameter or a list.
    const inputs = flatMapped(fn.params, ({ type, index }): Use[] => {
      const kind = kinds.get(behind(type));
      if (!kind) return [];
      const known = context.ownership.functions.get(fn.c)?.params[index];
      const ownership = known && !known.out ? known.ownership : "borrowed";
      return [{ kind, fn, at: index, slot: { ownership, evidence: [] } }];
    });
    return [...outputs, ...inputs];
  });
}

/** The handle whose typedef it points to. */
function behind(pointer: CType): HandleType | undefined {
  const target = pointee(pointer);
  return target?.kind === "typedef" ? handleTypeOf(target) : undefined;
}

function slotOf({ fn, at }: Site, { ownership }: Context): Slot | undefined {
  const verdicts = ownership.functions.get(fn.c);
  return at === "result" ? verdicts?.result : verdicts?.params[at];
}

function kindOf(site: Site, context: Context): Kind | undefined {
  const [type, target] = [behind(site.type), pointee(site.type)];
  const owner = type && context.classes.get(type);
  const release = slotOf(site, context)?.release;
  if (!owner || !release?.function || target?.kind !== "typedef" || fieldsOfType(type).length > 0) return undefined;
  const { api } = context.ownership;
  const [only, other] = release.function.type.params;
  const isBare = (each: CType): boolean =>
    handleTypeOf(each) === type || callbackOf(each)?.params.some((param) => isBare(param.type)) === true;
  if (!only || other || behind(only.type) !== type) return undefined;
  if (api.functions.some(({ c }) => isBare(c.type.result) || c.type.params.some((param) => isBare(param.type))))
    return undefined;
  const releasers = new Set([api.of(release.function)]);
  return { type: target.typedef, pointerType: site.type, words: [], release, releasers, class: owner };
}
