// The releaser that the config gives a class. One that cannot do the job is an error.

import { spellPrototype } from "../../../c/spell.js";
import { resolve } from "../../../c/types.js";
import { InputError, inConfig } from "../../../diagnostics.js";
import type { HandleType } from "../../../read/handle-type.js";
import type { Ending, Fn, Handle } from "../../../read/model.js";
import { withArticle } from "../../../text/article.js";
import { noSuchFunction } from "../../overrides.js";
import type { Survey } from "../survey.js";
import { callOf, LIBC_FREE, takerOf } from "./call.js";
import type { TypeReleasers } from "./model.js";

export const BY_CONFIG = "the config says so";

export function configuredReleasers(type: Handle, inferred: TypeReleasers, survey: Survey): TypeReleasers {
  const name = survey.overrides.class(type.c).release;
  if (name === undefined) return inferred;
  if (isLibcFree(name, survey)) return { ...inferred, release: [], libc: true };
  const path = ["classes", type.name, "release"];
  const fn = boundFunction(name, path, survey);
  if (takesByValue(fn, type.c)) return inferred;
  const ending = takerOf(fn, { handle: type, shape: "" }, BY_CONFIG);
  if (!ending) throw wrongType(path, fn, `${type.name} handle`, inferred.release[0] ?? inferred.clear[0]);
  if (!callOf(ending) && !type.outputs.some((site) => callOf(ending, site)))
    throw uncallable(path, fn, "no producer is given");
  const neverMade =
    type.outputs.every(({ constant }) => constant) || (inferred.release.length === 0 && inferred.clear.length > 0);
  const clears = type.fields && (neverMade || inferred.clear.some((each) => each.fn === (fn.callee ?? fn)));
  return clears ? { ...inferred, clear: [ending] } : { ...inferred, release: [ending], displaced: inferred.release };
}

export function takesByValue(fn: Fn | undefined, type: HandleType): boolean {
  const [only, other] = fn?.params ?? [];
  const given = only && !other ? resolve(only.type) : undefined;
  return given?.kind === "record" && given.record === type;
}

export function isLibcFree(name: string, { api }: Survey): boolean {
  return name === LIBC_FREE.name && !api.named(name);
}

export function boundFunction(name: string, path: string[], { api }: Survey): Fn {
  const fn = api.named(name);
  if (fn?.bound) return fn;
  if (fn?.c.linkage !== "inline") throw new InputError(noSuchFunction(path, name, api.model));
  const fault = inConfig(path, `${name} is static inline, so the library has no symbol for it`);
  throw new InputError({ ...fault, hint: "Pass --shim to bind it through a C shim.", place: fn.c.place });
}

export function wrongType(path: string[], { c }: Fn, wanted: string, likely: Ending | undefined): InputError {
  return new InputError({
    ...inConfig(path, `\`${spellPrototype(c)}\` cannot release ${withArticle(wanted)}`),
    hint: likely ? `Did you mean "${likely.fn.name}"?` : `Name a function that takes ${withArticle(wanted)}.`,
    place: c.place,
  });
}

export function uncallable(path: string[], { c }: Fn, lacking: string): InputError {
  return new InputError({
    ...inConfig(path, `\`${spellPrototype(c)}\` needs an argument that ${lacking}`),
    hint: "Name a function that needs only the pointer, or wrap this one in a macro that supplies the rest.",
    place: c.place,
  });
}
