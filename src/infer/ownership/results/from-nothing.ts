// A handle from a function that is given no object for it to live in: it is the caller's or the library's.
import { borrowed, type Finding, owned, unknown } from "../finding.js";
import type { Library } from "../library.js";
import type { HandleType } from "../model.js";
import { likelyReleaser } from "../releasers/choose.js";
import { isUntyped, paramName, type Site } from "../site.js";
import { ACCESS, ADD, CONVERSION, PERFORM, RELATIVE, RENDER, SEARCH, SET, SHARED } from "../vocabulary.js";
import { startsWithType } from "./naming.js";

export function fromNothing(site: Site, library: Library): Finding {
  const { verb, words } = library.action(site.fn);
  const shared = words.find((word) => SHARED.has(word));
  const { makers, madeByReturn, copied } = library.shape.of(site.handle as HandleType);
  if (site.at !== "result" && !madeByReturn && !shared && !ACCESS.has(verb))
    return owned("it is handed out the way new ones are");
  const isMade =
    PERFORM.has(verb) ||
    RENDER.has(verb) ||
    CONVERSION.test(site.fn.name) ||
    words.some((word) => word === "from" || word === "scan");
  if (site.at !== "result" && madeByReturn && !isMade)
    return unknown("new ones are returned, and this one is written to a parameter");
  if (!isMade && isGivenUntypedObject(site, library))
    return unknown("it may be held by the untyped object that the call is given");
  // A releaser that goes with a `ref` or a `copy` is no sign that anything else needs it.
  const hasOtherUse = makers.length > 0 || library.releasers(site.handle as HandleType).ref !== undefined;
  if (shared && hasOtherUse) {
    return site.at === "result" ? borrowed(`its name says "${shared}"`) : unknown(`a "${shared}" one may be shared`);
  }
  if (verb === "get" && isReadFromFile(site, library)) return owned(`it is read from a "${words.at(-1)}"`);
  if (site.at === "result" && (verb === "lookup" || words.some((word) => /^(require|intern|ensure)$/.test(word))))
    return unknown("it may be one that the library keeps");
  if (site.fn.type.params.length === 0 && words.some((word) => RELATIVE.has(word)))
    return unknown("it may be one that the library keeps");
  // `Method *store_file(void)` names one of a fixed few, where `Value *value_array(void)` makes one.
  const releaser = likelyReleaser(site, library)?.subject.fn;
  const isForeign = releaser !== undefined && library.api.unexported.has(releaser);
  const isOneOfFew = makers.length > 0 && !library.releasers(site.handle as HandleType).ref;
  if (site.fn.type.params.length === 0 && !isMade && !startsWithType(site, library) && (isOneOfFew || isForeign))
    return unknown("it is made from nothing and not named as new, so it may be static");
  const isKept =
    [ACCESS, SEARCH, ADD, SET].some((verbs) => verbs.has(verb)) ||
    words.some((word) => /^(id|index|registered)$/.test(word) || RELATIVE.has(word)) ||
    (verb === "" && /\b(for|by) name$/.test(words.join(" ")));
  return (hasOtherUse || copied || verb === "find") && isKept
    ? unknown("it may be one that the library keeps")
    : owned("it is given no object that could own it");
}

/** What is read from a file or a process has to be put somewhere. */
export function isReadFromFile({ fn, handle }: Site, { action, releasers }: Library): boolean {
  const { words } = action(fn);
  return (
    /^(file|fd|fp|pid|proc)$/.test(words.at(-1) ?? "") && !releasers(handle as HandleType).ref && !words.includes("by")
  );
}

function isGivenUntypedObject({ fn }: Site, { api }: Library): boolean {
  const [given] = api.signature(fn).inputs;
  return (
    given?.at === 0 &&
    isUntyped(given) &&
    !given.constant &&
    /^(obj|object|self|handle|item|node)$/.test(paramName(given))
  );
}
