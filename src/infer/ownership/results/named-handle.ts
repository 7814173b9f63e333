// What the name of a function that hands out a handle says.
import { handleName } from "../../handle-type.js";
import { borrowed, owned, type Rule, unknown } from "../finding.js";
import { likelyReleaser } from "../releasers/choose.js";
import { allocatesIfNull } from "../releasers/storage.js";
import { isUntyped } from "../site.js";
import { ACCESS, BEGIN, COPY, CREATE, DETACH, INIT, REF } from "../vocabulary.js";
import { isInPlace } from "./in-place.js";
import { isListUpdate } from "./list-update.js";
import { madeInside } from "./made-inside.js";

export const namedHandle: Rule = (site, library) => {
  const { fn, handle } = site;
  const action = library.action(fn);
  if (action.verb === "get0") return borrowed('its name says "get0"');
  if (action.verb === "get1") return owned('its name says "get1"');
  if (!handle) return undefined;
  const { ref } = library.releasers(handle);
  if (ref === fn || (ref && action.head.some((word) => REF.has(word)) && !ACCESS.has(action.verb)))
    return owned("it adds a reference");
  if (action.verb === "ref" && site.at === "result" && library.api.twin(fn, "ref", "unref") && isInPlace(site, library))
    return owned("it adds a reference");
  if (isListUpdate(fn, library)) return owned("it returns the new head of the list");
  if (allocatesIfNull(fn, library)) return owned("it allocates one when it is given NULL");
  if (isInPlace(site, library)) return undefined;
  const { handles } = library.api.signature(fn);
  const parent = handles.find(({ constant }) => !constant);
  const takes = fn.type.params.length === 1 && action.words.includes("take") && site.at === "result";
  const verb = action.making ?? (DETACH.has(action.verb) ? action.verb : takes ? "take" : undefined);
  if (!verb) return undefined;
  if (INIT.has(verb)) {
    const [memory] = library.api.signature(fn).inputs;
    if (memory?.at === 0 && isUntyped(memory) && !memory.constant && /size|len/i.test(fn.type.params[1]?.name ?? "")) {
      return borrowed("it is set up in memory that the caller provides");
    }
  }
  const isWritten = site.at !== "result" && parent !== undefined;
  if (isWritten && (INIT.has(verb) || BEGIN.has(verb)) && library.shape.of(handle).madeByReturn)
    return unknown("it may be part of its argument");
  if (isWritten && verb === "connect" && parent.handle === handle) return unknown("it may be its argument");
  if (verb === "pop" && parent?.handle && library.api.usage(parent.handle).words.includes("pool"))
    return unknown("what is taken from a pool may have to go back to it");
  if (verb === "pop" && ref && parent?.handle === handle) return unknown("it may be the rest of a chain");

  if (!likelyReleaser(site, library) && library.releasers(handle).doubts.length === 0 && parent && !COPY.has(verb)) {
    return borrowed(`nothing releases a ${handleName(handle)}, so it lives in the handle that it came from`);
  }
  const inside = madeInside(site, verb, parent, library);
  if (inside) return inside;
  const { floating, release } = library.releasers(handle);
  if (
    floating &&
    action.words.at(-1) !== "finish" &&
    release.some(({ subject }) => library.api.unexported.has(subject.fn)) &&
    !COPY.has(verb) &&
    !DETACH.has(verb) &&
    site.at === "result"
  )
    return unknown(`a new ${handleName(handle)} may be a floating reference`);
  // `new_thread(State *)` gives a State that is no new state.
  const isSubordinate = CREATE.has(verb) && !ref && fn.type.params.length === 1 && parent?.handle === handle;
  if (isSubordinate && action.object.some((word) => /^(thread|coroutine|fiber)$/.test(word)))
    return unknown("it runs inside its argument, which may own it");
  if (BEGIN.has(verb) && action.words.some((word) => /^iter/.test(word)) && parent) return undefined;
  return owned(`its name says "${verb}"`);
};
