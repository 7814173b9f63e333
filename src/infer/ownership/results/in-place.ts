// A function that returns what it was given: `strcpy`, `strchr`, and calls that can be chained.
import { resolve } from "../../../c/types.js";
import { borrowed, type Rule } from "../finding.js";
import type { Library } from "../library.js";
import { paramName, type Site, shapeOf } from "../site.js";
import { BEGIN, COPY, CREATE, DETACH } from "../vocabulary.js";

export function isInPlace(site: Site, library: Library): boolean {
  if (site.at !== "result") return false;
  const action = library.action(site.fn);
  const verb = action.making ?? action.verb;
  const given = library.api
    .signature(site.fn)
    .inputs.filter(
      (each) => !each.constant && each.handle === site.handle && shapeOf(each.type) === shapeOf(site.type),
    );
  const isOfAnother = (BEGIN.has(verb) || verb === "open") && given.every(({ at }) => at !== 0);
  if (site.handle)
    return (
      given.length > 0 &&
      !isOfAnother &&
      (!CREATE.has(verb) || (verb === "make" && given[0]?.at === 0 && site.fn.type.params.length > 1)) &&
      !COPY.has(verb) &&
      !DETACH.has(verb) &&
      !/^(build|accept)$/.test(verb) &&
      !(/^(convert|deserialize)$/.test(verb) && given.length === 1 && !/in_?place/i.test(site.fn.name))
    );
  if (site.kind === "memory" || (CREATE.has(verb) && verb !== "make") || verb === "dup") return false;
  // A pointer to one number is a place for a length, and no buffer.
  return given.some(
    (each) =>
      (site.kind === "list" ||
        shapeOf(each.type) === "int1*" ||
        /buf|dest|dst/i.test(paramName(each)) ||
        isNamedFor(each, library)) &&
      !/^(errbuf|sep)/i.test(paramName(each)),
  );
}

/** `to_wide(text, wide)` */
function isNamedFor(input: Site, { api }: Library): boolean {
  const { words } = api.signature(input.fn);
  return words.includes("to") && words.indexOf(paramName(input)) > words.indexOf("to");
}

export const inPlace: Rule = (site, library) => {
  if (/^(end|endp|endptr|end_?ptr|tail|rest|next|saveptr|pz_?tail)$/i.test(paramName(site)) && !site.handle) {
    return borrowed("it points into the text that was given");
  }
  if (
    !site.handle &&
    site.fn.type.params.length === 0 &&
    site.fn.name.startsWith("__") &&
    shapeOf(site.type) !== "int1*"
  )
    return borrowed("it is the address of a variable, as with errno");
  const readsNumber = site.fn.type.params.length <= 3 && site.at === 1 && resolve(site.fn.type.result).kind === "float";
  if (readsNumber && site.kind === "text") return borrowed("it is where the number ends in the text that was given");
  return !site.handle && isInPlace(site, library) ? borrowed("it returns the buffer that it was given") : undefined;
};
