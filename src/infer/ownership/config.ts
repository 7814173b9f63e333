// The strongest evidence: what the config says of one result or argument.

import { spellType } from "../../c/spell.js";
import type { ParamOverride, SlotOverride } from "../../config/options.js";
import { InputError, inConfig } from "../../diagnostics.js";
import type { Ending, Input, Site } from "../../read/model.js";
import { owned, type Rule } from "./finding.js";
import { callOf, takerOf } from "./releasers/call.js";
import { BY_CONFIG, boundFunction, isLibcFree, uncallable, wrongType } from "./releasers/configured.js";
import type { Library } from "./releasers/model.js";

export function overrideOf({ fn, at }: Site, { overrides }: Library): SlotOverride {
  return (at === "result" ? overrides.function(fn.c).result : overrides.param(fn.c, at)) ?? {};
}

function configPath({ fn, param }: Site): string[] {
  return param ? ["functions", fn.name, "params", `${param.c.name ?? param.index}`] : ["functions", fn.name, "result"];
}

export function refuse(site: Site, message: string, hint: string): never {
  throw new InputError({ ...inConfig(configPath(site), message), hint, place: site.fn.c.place });
}

export function configuredAsOut({ direction, release, ownership }: ParamOverride): boolean | undefined {
  if (direction) return direction === "out";
  if (release || ownership === "owned") return true;
  return ownership === "consumed" ? false : undefined;
}

export const configuredOutput: Rule = (site, library) => {
  const { release, ownership = release ? "owned" : undefined } = overrideOf(site, library);
  if (!ownership) return undefined;
  if (ownership === "consumed") refuse(site, `only an argument can be consumed`, 'Use "owned" or "borrowed".');
  if (!release) return { ownership, because: BY_CONFIG };
  if (ownership !== "owned") refuse(site, `what is ${ownership} is not released`, "Remove `release` or `ownership`.");
  return owned(BY_CONFIG, { release: isLibcFree(release, library) ? "free" : releaserNamed(release, site, library) });
};

export const configuredArgument: Rule<Input> = (site, library) => {
  const { release, ownership } = overrideOf(site, library);
  if (release || ownership === "owned")
    refuse(
      site,
      "an argument cannot be owned or released",
      'If the function takes it over, use `ownership: "consumed"`.',
    );
  if (!ownership) return undefined;
  const heir = site.fn.handles.find(({ at, constant }) => at !== site.at && !constant);
  const adopted = ownership !== "borrowed" && heir && site.fn.ending?.subject.at !== site.at;
  return { ownership, because: BY_CONFIG, ...(adopted && { adoptedBy: heir.at }) };
};

function releaserNamed(name: string, site: Site, library: Library): Ending {
  const fitting = site.handle ? library.releasers(site.handle).release : [];
  const likely = fitting[0] ?? library.memory.twin(site) ?? library.memory.general(site);
  const path = [...configPath(site), "release"];
  const fn = boundFunction(name, path, library);
  const ending = takerOf(fn, site, BY_CONFIG);
  if (!ending) throw wrongType(path, fn, spellType(site.type), likely);
  if (!callOf(ending, site)) throw uncallable(path, fn, `${site.fn.name} was not given`);
  return ending;
}
