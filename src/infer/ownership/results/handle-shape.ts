// A handle whose producer's name settles nothing: what the rest of the API says about its type.
import { handleName } from "../../handle-type.js";
import { words as wordsOf } from "../../words.js";
import { borrowed, type Finding, owned, type Rule, unknown } from "../finding.js";
import type { Library } from "../library.js";
import type { HandleType } from "../model.js";
import { isErrorType } from "../out-parameters.js";
import { likelyReleaser } from "../releasers/choose.js";
import type { Site } from "../site.js";
import { ACCESS, ADD, DERIVE, PERFORM, REMOVE, RENDER, SEARCH, SET, SHARED } from "../vocabulary.js";

import { isInPlace } from "./in-place.js";

const RELATIVE = /^(parent|owner|root|child|sibling|head|tail|top|container)$/;

export const handleShape: Rule = (site, library) => {
  const { fn, handle } = site;
  if (!handle) return undefined;
  const name = handleName(handle);
  if (!likelyReleaser(site, library)) {
    const [doubt] = library.releasers(handle).doubts;
    const isOnlySource = library.shape.of(handle).sources === 1 && !ACCESS.has(library.action(fn).verb);
    return doubt && isOnlySource ? unknown(doubt) : borrowed(`nothing releases a ${name}`);
  }
  const { verb, words } = library.action(fn);
  const handles = holdersOf(site, library);
  const shape = library.shape.of(handle);
  const looksUp = ACCESS.has(verb) || SEARCH.has(verb);

  if (isInPlace(site, library)) {
    const derives =
      shape.immutable && library.releasers(handle).ref && !looksUp && !words.some((word) => RELATIVE.test(word));
    if (derives) return owned(`nothing changes a ${name}, so this is another one`);
    return REMOVE.has(verb)
      ? unknown("it may be what was removed")
      : borrowed("it returns its argument, or one that it holds");
  }
  if (
    shape.sources === 1 &&
    shape.makers.length === 0 &&
    !(looksUp && library.releasers(handle).ref) &&
    !handles.some((each) => each.handle === handle) &&
    (handles.length === 0 || !shape.storedIn.has(handles[0]?.handle as HandleType))
  ) {
    return owned(`it is the only source of a ${name}, which has a releaser`);
  }
  if (
    shape.makers.length === 0 &&
    shape.onlyWritten &&
    !library.releasers(handle).ref &&
    verb !== "next" &&
    verb !== "peek"
  ) {
    return owned(`nothing else makes a ${name}, which has a releaser`);
  }
  if (handles.length === 0) return fromNothing(site, library);
  return site.at === "result" ? returnedFromHandle(site, library) : writtenFromHandle(site, library);
};

function fromNothing(site: Site, library: Library): Finding {
  const { verb, words } = library.action(site.fn);
  const shared = words.find((word) => SHARED.has(word));
  const { makers, madeByReturn } = library.shape.of(site.handle as HandleType);
  if (site.at !== "result" && !madeByReturn && !shared && !ACCESS.has(verb))
    return owned("it is handed out the way new ones are");
  if (shared && makers.length > 0) {
    return site.at === "result" ? borrowed(`its name says "${shared}"`) : unknown(`a "${shared}" one may be shared`);
  }
  const byKey = words.some((word) => word === "id" || word === "index");
  if (makers.length > 0 && (ACCESS.has(verb) || SEARCH.has(verb) || ADD.has(verb) || SET.has(verb) || byKey)) {
    return unknown("it may be one that the library keeps");
  }
  return owned("it is given no object that could own it");
}

function returnedFromHandle(site: Site, library: Library): Finding {
  const type = site.handle as HandleType;
  const { verb, words, head } = library.action(site.fn);
  const handles = holdersOf(site, library);
  const holder = handles[0] as Site;
  const shape = library.shape.of(type);
  if (PERFORM.has(verb)) return owned(`its name says "${verb}"`);
  const isLookup =
    ACCESS.has(verb) || SEARCH.has(verb) || words.some((word) => RELATIVE.test(word) || SHARED.has(word));
  const alike = handles.filter(({ handle }) => handle === type);
  if (
    !isLookup &&
    alike.length > 0 &&
    (alike.length > 1 || shape.lentAsConst || head.some((word) => DERIVE.has(word)))
  ) {
    return owned("it is a writable value computed from constant ones");
  }
  if (!isLookup && isFailureReport(site, library)) return owned("it reports how the call failed");
  if (!isLookup && alike.length === 0 && !ADD.has(verb) && !SET.has(verb) && isNamedAfterResult(site, library))
    return owned(`it is named as a way to make a ${handleName(type)}`);
  if (!isLookup && words.includes("to") && site.fn.type.params.length > 1)
    return owned("it is converted from its argument");
  if (ADD.has(verb) || SET.has(verb)) return borrowed(`after "${verb}", the container holds it`);
  if (library.shape.of(holder.handle as HandleType).madeFrom.has(type) && site.fn.type.params.length === 1) {
    return borrowed("it is the object that its argument was made from");
  }
  if (
    shape.workers(holder.handle) >= 3 &&
    shape.storedIn.size === 0 &&
    !library.releasers(type).ref &&
    !SEARCH.has(verb) &&
    site.fn.type.params.length > 0 &&
    !words.some((word) => RELATIVE.test(word) || SHARED.has(word))
  ) {
    return owned("its argument makes many of this type, and nothing can store one");
  }
  if (ACCESS.has(verb) || SEARCH.has(verb)) return borrowed(`its name says "${verb}"`);
  if (
    shape.storedIn.has(holder.handle as HandleType) ||
    words.some((word) => RELATIVE.test(word) || SHARED.has(word))
  ) {
    return borrowed("its argument holds objects of this type");
  }
  if (words.includes("from") && (holder.constant || site.fn.type.params.length > 1))
    return owned("it is made from its arguments");
  return unknown("neither its name nor its comment says whose it is");
}

function writtenFromHandle(site: Site, library: Library): Finding {
  const { verb, words } = library.action(site.fn);
  const { madeByReturn } = library.shape.of(site.handle as HandleType);
  if (verb === "peek" || verb === "borrow") return borrowed(`its name says "${verb}"`);
  if (madeByReturn && !PERFORM.has(verb)) {
    if (RENDER.has(verb) || words.includes("from")) return owned("it is made from its arguments");
    const lends = (ACCESS.has(verb) || SEARCH.has(verb)) && library.releasers(site.handle as HandleType).ref;
    return lends
      ? borrowed(`its name says "${verb}"`)
      : unknown("new ones are returned, and this one is written to a parameter");
  }
  if (ACCESS.has(verb) || (SEARCH.has(verb) && verb !== "lookup")) return unknown(`"${verb}" may lend it or give it`);
  return owned("it is written to an out-parameter, and its type has a releaser");
}

/** The arguments that could own what the function hands out. A context in front of another handle is not one. */
function holdersOf({ fn }: Site, { api, shape }: Library): Site[] {
  const holders = api.signature(fn).handles.filter(({ handle }) => handle && shape.of(handle).canHold);
  const first = holders[0]?.handle;
  const isContext =
    first &&
    holders.length > 1 &&
    api.usage(first).words.includes("context") &&
    holders[0]?.handle !== api.signature(fn).outputs[0]?.handle;
  return isContext ? holders.slice(1) : holders;
}

/** `Error *db_commit(Db *)`, as against `Error *db_error(Db *)`. */
function isFailureReport({ fn, handle }: Site, { api }: Library): boolean {
  return (
    handle !== undefined && isErrorType(handle) && !api.signature(fn).words.some((word) => /^err|exception/.test(word))
  );
}

/** `source_file(Archive *, path)` belongs to Source by its name, so the archive is only its context. */
function isNamedAfterResult({ fn, handle }: Site, { api }: Library): boolean {
  const name = api.signature(fn).words;
  const type = wordsOf(handleName(handle as HandleType)).filter((word) => word !== "t");
  const isPrefixOnly = type.length <= api.prefixLength(name) && api.types.size > 1;
  return (
    !isPrefixOnly &&
    name.length > type.length &&
    fn.type.params.length > 1 &&
    type.every((word, at) => name[at] === word)
  );
}
