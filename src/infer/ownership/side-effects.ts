// A `T **` that the config makes an output is one more source of its type, and that may change other verdicts.

import { inConfig, type Warn } from "../../diagnostics.js";
import type { Site } from "../../read/model.js";
import { isOutParameter } from "../../read/signature/out-parameters.js";
import type { ResolvedOverrides } from "../overrides.js";
import type { OwnershipModel, Slot } from "./model.js";

/** `undirected` decides everything again, as if the config had made no output. */
export function warnOfLostOwners(
  ownership: OwnershipModel,
  overrides: ResolvedOverrides,
  undirected: () => OwnershipModel,
  warn: Warn,
): void {
  const isAdded = (site: Site): boolean =>
    site.param !== undefined &&
    overrides.param(site.fn.c, site.param.index).direction === "out" &&
    !isOutParameter(site, site.param);
  let before: OwnershipModel | undefined;
  for (const { outputs, name } of ownership.api.handles) {
    const added = outputs.find(isAdded);
    if (!added?.param) continue;
    before ??= undirected();
    for (const site of outputs) {
      const [then, now] = [slotOf(site, before), slotOf(site, ownership)];
      const key = site.param && (site.param.c.name ?? site.param.index);
      const override = site.param ? overrides.param(site.fn.c, site.param.index) : overrides.function(site.fn.c).result;
      if (!then?.release || now?.release || override?.ownership) continue;
      const setting = `{ release: "${then.release.name}" }`;
      warn({
        ...inConfig(
          ["functions", added.fn.name, "params", `${added.param.c.name ?? added.at}`, "direction"],
          `with this other source of a ${name}, the one that ${site.fn.name} gives is no longer taken to be yours`,
        ),
        hint: `If it is, add ${site.fn.name}: { ${key === undefined ? `result: ${setting}` : `params: { ${key}: ${setting} }`} }. If not, give it \`ownership: "borrowed"\`.`,
      });
    }
  }
}

function slotOf({ fn, at }: Site, { functions }: OwnershipModel): Slot | undefined {
  const verdicts = functions.get(fn.c);
  return at === "result" ? verdicts?.result : verdicts?.params[at];
}
