// A handle that is written to an out-parameter, by a function that is given an object which could own it.
import { borrowed, type Finding, owned, unknown } from "../finding.js";
import type { Library } from "../library.js";
import type { HandleType } from "../model.js";
import { nounOf } from "../names.js";
import { isErrorOut } from "../out-parameters.js";
import { likelyReleaser } from "../releasers/choose.js";
import { paramName, type Site } from "../site.js";
import { ACCESS, ADD, RENDER, SEARCH } from "../vocabulary.js";
import { cannotBeHeld } from "./unheld.js";

export function written(site: Site, library: Library): Finding {
  const type = site.handle as HandleType;
  const { verb, words } = library.action(site.fn);
  const looksUp = ACCESS.has(verb) || SEARCH.has(verb);
  if (verb === "peek" || verb === "borrow") return borrowed(`its name says "${verb}"`);
  const isCounted = /unref/i.test(likelyReleaser(site, library)?.subject.fn.name ?? "");
  // An output that leads the parameters is what the call is for.
  if (ADD.has(verb) && !isCounted && site.at !== 0) return unknown(`after "${verb}", the container may hold it`);
  if (/^(join|concat)$/.test(verb) && library.api.signature(site.fn).handles.some(({ handle }) => handle === type))
    return unknown("it may be an operand that the call uses up");
  if (library.shape.of(type).madeByReturn) {
    if (RENDER.has(verb) || words.includes("from")) return owned("it is made from its arguments");
    if (!looksUp && /^p?_?(response|reply|answer)$/i.test(paramName(site)))
      return owned("it is the answer to this call");
    if (looksUp && library.releasers(type).ref) return borrowed(`its name says "${verb}"`);
    return unknown("new ones are returned, and this one is written to a parameter");
  }
  // An object system's getters lend, unless they do work that can fail.
  const lends = library.releasers(type).inherited && !library.api.signature(site.fn).outputs.some(isErrorOut);
  if ((verb === "get" || verb === "next") && !lends && cannotBeHeld(site, library))
    return owned("it is handed out the way new ones are, and no argument can hold it");
  if (looksUp && verb !== "lookup") return unknown(`"${verb}" may lend it or give it`);
  if (isCounted && (library.shape.of(type).isTree || nounOf(type) === "node") && verb !== "lookup" && !RENDER.has(verb))
    return unknown("it may be lent without a reference of its own");
  return owned("it is written to an out-parameter, and its type has a releaser");
}
