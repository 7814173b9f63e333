// The strongest evidence: what the config says. A release function that cannot do the job is an error.
import type { CFunction } from "../../c/model.js";
import { spellPrototype, spellType } from "../../c/spell.js";
import type { SlotOverride } from "../../config/options.js";
import { InputError, inConfig } from "../../diagnostics.js";
import { handleName, isRecord } from "../handle-type.js";
import { noSuchFunction } from "../overrides.js";
import { type Finding, owned, type Rule } from "./finding.js";
import type { Library, Survey } from "./library.js";
import type { HandleType } from "./model.js";
import { receivedBy } from "./out-parameters.js";
import { accepts, callOf } from "./releasers/call.js";
import { asEnding, type Ending } from "./releasers/ending.js";
import type { TypeReleasers } from "./releasers/of-type.js";
import { isUntyped, paramName, type Site } from "./site.js";

const CONFIGURED = 200;
const BECAUSE = "the config says so";

export function overrideOf({ fn, at }: Site, { overrides }: Survey): SlotOverride {
  return (at === "result" ? overrides.function(fn).result : overrides.param(fn, at)) ?? {};
}

export function configPath(site: Site): string[] {
  return [
    "functions",
    site.fn.name,
    ...(site.at === "result" ? ["result"] : ["params", `${paramName(site) || site.at}`]),
  ];
}

export const configuredOutput: Rule = (site, library) => {
  const { release, ownership = release ? "owned" : undefined } = overrideOf(site, library);
  if (!ownership) return undefined;
  if (ownership === "consumed") fail(site, `only an argument can be consumed`, 'Use "owned" or "borrowed".');
  if (!release) return { ownership, because: BECAUSE, allocated: false };
  if (ownership !== "owned") fail(site, `what is ${ownership} is not released`, "Remove `release` or `ownership`.");
  if (release === "free" && !library.api.byName.has(release)) return owned(BECAUSE, { release });
  return owned(BECAUSE, { release: releaserNamed(release, site, library) });
};

export const configuredArgument: Rule = (site, library): Finding | undefined => {
  const { release, ownership } = overrideOf(site, library);
  if (release || ownership === "owned") {
    fail(
      site,
      "an argument cannot be owned or released",
      'If the function takes it over, use `ownership: "consumed"`.',
    );
  }
  if (!ownership) return undefined;
  const heir = library.api.signature(site.fn).handles.find(({ at, constant }) => at !== site.at && !constant);
  const adopted = ownership !== "borrowed" && heir && library.ending(site.fn)?.subject.at !== site.at;
  return { ownership, because: BECAUSE, ...(adopted && { adoptedBy: heir.at as number }) };
};

function fail(site: Site, message: string, hint: string): never {
  throw new InputError({ ...inConfig(configPath(site), message), hint, place: site.fn.place });
}

function releaserNamed(name: string, site: Site, library: Library): Ending {
  const fitting = site.handle ? library.releasers(site.handle).release : [];
  const likely = fitting[0] ?? library.memory.twin(site) ?? library.memory.general(site);
  const path = [...configPath(site), "release"];
  const fn = boundFunction(name, path, library);
  const ending = takerOf(fn, site, library);
  if (!ending) throw wrongType(path, fn, spellType(site.type), likely);
  if (!callOf(ending, site, library.api)) throw uncallable(path, fn, `${site.fn.name} was not given`);
  return ending;
}

/** Puts the config's releaser for a class in place of those that were inferred. */
export function configuredReleasers(type: HandleType, inferred: TypeReleasers, survey: Survey): TypeReleasers {
  const { api } = survey;
  const name = survey.overrides.class(type).release;
  if (name === undefined) return inferred;
  const path = ["classes", handleName(type), "release"];
  if (name === "free" && !api.byName.has(name)) return { ...inferred, release: [], libc: true };
  const fn = boundFunction(name, path, survey);
  const { outputs } = api.usage(type);
  const ending = takerOf(fn, { handle: type, type: { kind: "void" } }, survey);
  if (!ending) throw wrongType(path, fn, `${handleName(type)} handle`, inferred.release[0] ?? inferred.clear[0]);
  if (!callOf(ending, undefined, api) && !outputs.some((site) => callOf(ending, site, api))) {
    throw uncallable(path, fn, "no producer is given");
  }
  const isSame = ({ subject }: Ending) => subject.fn === (fn.call?.callee ?? fn);
  const neverMade =
    outputs.every(({ constant }) => constant) || (inferred.release.length === 0 && inferred.clear.length > 0);
  const clears = isRecord(type) && type.layout && (neverMade || inferred.clear.some(isSame));
  return clears ? { ...inferred, clear: [ending] } : { ...inferred, release: [ending], displaced: inferred.release };
}

/** A function as the releaser of a pointer, if it has a parameter for it. One of the very type is best. */
export function takerOf(fn: CFunction, site: Pick<Site, "type" | "handle">, { api }: Survey): Ending | undefined {
  const takers = api
    .signature(fn)
    .inputs.flatMap((input) => [asEnding(input, BECAUSE, CONFIGURED, api), ...byAddress(input)])
    .filter((each) => accepts(each, site));
  return takers.find(({ subject }) => subject.handle) ?? takers[0];
}

function byAddress(input: Site): Ending[] {
  const subject = receivedBy(input.fn, input.at as number);
  return subject && !isUntyped(subject)
    ? [{ subject, byAddress: true, verb: "", rank: CONFIGURED, family: [], object: [], because: BECAUSE }]
    : [];
}

function boundFunction(name: string, path: string[], { api }: Survey): CFunction {
  const fn = api.byName.get(name);
  if (fn && api.bound.has(fn)) return fn;
  if (fn?.linkage !== "inline") throw new InputError(noSuchFunction(path, name, api.model));
  const fault = inConfig(path, `${name} is static inline, so the library has no symbol for it`);
  throw new InputError({ ...fault, hint: "Pass --shim to bind it through a C shim.", place: fn.place });
}

function wrongType(path: string[], fn: CFunction, wanted: string, likely: Ending | undefined): InputError {
  return new InputError({
    ...inConfig(path, `\`${spellPrototype(fn)}\` cannot release a ${wanted}`),
    hint: likely ? `Did you mean "${likely.subject.fn.name}"?` : `Name a function that takes a ${wanted}.`,
    place: fn.place,
  });
}

function uncallable(path: string[], fn: CFunction, lacking: string): InputError {
  return new InputError({
    ...inConfig(path, `\`${spellPrototype(fn)}\` needs an argument that ${lacking}`),
    hint: "Name a function that needs only the pointer, or wrap this one in a macro that supplies the rest.",
    place: fn.place,
  });
}
