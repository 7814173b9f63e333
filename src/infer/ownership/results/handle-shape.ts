// A handle whose producer's name settles nothing: what the rest of the API says about its type.
import { handleName, hasFieldOf, isLinked } from "../../handle-type.js";
import { borrowed, type Finding, owned, type Rule, unknown } from "../finding.js";
import type { Library } from "../library.js";
import type { HandleType } from "../model.js";
import { isErrorOut, isErrorType } from "../out-parameters.js";
import { likelyReleaser } from "../releasers/choose.js";
import { type Ending, topicOf } from "../releasers/ending.js";
import { paramName, type Site } from "../site.js";
import { ACCESS, ADD, REMOVE, SEARCH, SET } from "../vocabulary.js";
import { fromNothing } from "./from-nothing.js";
import { fromHolder } from "./holder.js";
import { isInPlace } from "./in-place.js";
import { hasSetter, namesExisting, reportsFailure } from "./naming.js";
import { cannotFail, isItemOf } from "./unheld.js";

// Comparing a releaser with those of more makers than this would be quadratic.
const FEW_MAKERS = 16;
// With so many sources, an error is what a library returns in place of a status.
const MANY_SOURCES = 12;

export const handleShape: Rule = (site, library) => {
  const { fn, handle } = site;
  if (!handle) return undefined;
  const name = handleName(handle);
  const { verb } = library.action(fn);
  const shape = library.shape.of(handle);
  const { ref, doubts, inherited } = library.releasers(handle);
  const releaser = likelyReleaser(site, library);
  if (!releaser) {
    return doubts[0] && shape.sources === 1 && !ACCESS.has(verb)
      ? unknown(doubts[0])
      : borrowed(`nothing releases a ${name}`);
  }
  const { outputs } = library.api.signature(fn);
  if (
    library.hasObjectSystem &&
    (ref || isLinked(handle)) &&
    site.at === "result" &&
    verb !== "peek" &&
    outputs.some(isErrorOut)
  )
    return owned("it is the outcome of work that can fail");
  if (site.at === "result" && reportsFailure(site, library) && shape.sources >= MANY_SOURCES)
    return owned("it reports how the call failed");
  if (isInPlace(site, library)) {
    // Adding to an object gives it back, for the next call in a chain.
    const isChained = (inherited && ADD.has(verb)) || library.action(fn).words.includes("update");
    if (shape.immutable && ref && !isChained && !namesExisting(site, library))
      return owned(`nothing changes a ${name}, so this is another one`);
    if (shape.oftenTransformed && isOnlyRead(site, library))
      return owned(`it is one of many functions that work out one ${name} from another`);
    return REMOVE.has(verb)
      ? unknown("it may be what was removed")
      : borrowed("it returns its argument, or one that it holds");
  }
  const [result] = outputs;
  if (inherited && result !== site && result?.at === "result" && result.handle)
    return unknown("it is handed out beside the object that the call makes");
  const holders = holdersOf(site, library);
  const holder = holders[0]?.handle;
  // What makes another library's type, and what holds it, is out of sight.
  if (holder !== handle && !library.api.unexported.has(releaser.subject.fn)) {
    const found =
      onlySource(site, holder, library) ??
      withMirror(site, releaser, library) ??
      withOwnReleaser(site, releaser, library);
    if (found) return found;
  }
  return holders.length === 0 ? fromNothing(site, library) : fromHolder(site, holders, library);
};

/** It is given one of its type, which is no destination, and its name speaks of no relative or container. */
function isOnlyRead(site: Site, library: Library): boolean {
  const { verb } = library.action(site.fn);
  const [source, other] = library.api.signature(site.fn).handles.filter(({ handle }) => handle === site.handle);
  if (!source || other || ADD.has(verb) || SET.has(verb) || namesExisting(site, library)) return false;
  const given = paramName(source);
  const isDestination =
    library.api.usage(site.handle as HandleType).words.includes(given.replace(/d$/, "")) && given.endsWith("d");
  return (
    source.at === 0 && !isDestination && !/^(de?st|out|res|target|to$)/i.test(given) && !/in_?place/i.test(site.fn.name)
  );
}

/** A releaser exists to release something. Where no function is named as a maker, it is for what these hand out. */
function onlySource(site: Site, holder: HandleType | undefined, library: Library): Finding | undefined {
  const type = site.handle as HandleType;
  const shape = library.shape.of(type);
  const { verb } = library.action(site.fn);
  if (shape.makers.length > 0 || (holder && (shape.storedIn.has(holder) || hasFieldOf(holder, type)))) return undefined;
  if (holder && isLikelyLent(site, holder, library)) return undefined;
  // `to_reader(Result *)` may only cast its argument.
  if (holder && site.fn.type.params.length === 1 && /^(to|as)_/.test(site.fn.name))
    return unknown("it may be its argument under another type");
  const isCounted = library.releasers(type).ref !== undefined;
  const name = handleName(type);
  if (shape.sources === 1 && !(isCounted && (ACCESS.has(verb) || SEARCH.has(verb))))
    return owned(`it is the only source of a ${name}, which has a releaser`);
  if (isCounted || verb === "next" || verb === "peek") return undefined;
  const isWayBack = holder !== undefined && library.shape.of(holder).madeFrom.has(type);
  const isHeld =
    ADD.has(verb) ||
    SET.has(verb) ||
    SEARCH.has(verb) ||
    shape.storedIn.size > 0 ||
    shape.isTree ||
    shape.lentAsConst ||
    isWayBack;
  const isUsualWay = holder !== undefined && holder === shape.usualSource && !isHeld;
  return shape.onlyWritten || isUsualWay ? owned(`nothing else makes a ${name}, which has a releaser`) : undefined;
}

function isLikelyLent(site: Site, holder: HandleType, library: Library): boolean {
  const { fn, handle } = site;
  // With a `copy`, the releaser has another use.
  const isCopied = library.shape.of(handle as HandleType).copied && site.at === "result";
  const { verb, words } = library.action(fn);
  const isProperty = fn.type.params.length === 1 && words.includes("of");
  return (
    isCopied ||
    isProperty ||
    (verb === "next" && site.at !== "result") ||
    cannotFail(fn, library) ||
    hasSetter(fn, library) ||
    isItemOf(holder, site, library)
  );
}

/** `get_screen_info` and `free_screen_info`, where nothing is named for making one. */
function withMirror(site: Site, { subject, verb }: Ending, library: Library): Finding | undefined {
  const type = site.handle as HandleType;
  const { makers, copied } = library.shape.of(type);
  if (verb !== "free" || makers.length > 0 || copied || library.releasers(type).ref) return undefined;
  const name = library.api.signature(site.fn).words;
  const mirror = library.api.signature(subject.fn).words;
  const isMirror = mirror.at(-1) !== verb && mirror.every((word, at) => name[at] === (word === verb ? "get" : word));
  return isMirror ? owned(`${subject.fn.name} is named after it`) : undefined;
}

/** `module_get_info` and `module_info_free_list`, where other lists have other releasers. */
function withOwnReleaser(site: Site, releaser: Ending, library: Library): Finding | undefined {
  const { makers } = library.shape.of(site.handle as HandleType);
  const { words } = library.action(site.fn);
  const topic = topicOf(releaser);
  if (
    makers.length === 0 ||
    makers.length > FEW_MAKERS ||
    topic.length === 0 ||
    !topic.every((word) => words.includes(word))
  )
    return undefined;
  const isShared = makers.some((maker) => likelyReleaser(maker, library) === releaser);
  return isShared ? undefined : owned(`${releaser.subject.fn.name} is named after it`);
}

/** The arguments that could own what the function hands out. A context in front of another handle is not one. */
function holdersOf({ fn, handle: type }: Site, { api, shape }: Library): Site[] {
  const holders = api
    .signature(fn)
    .handles.filter(({ handle, at }) => handle && shape.of(handle).canHold && (at === 0 || !isErrorType(handle)));
  const first = holders[0]?.handle;
  const isContext = first && first !== type && holders.length > 1 && api.usage(first).words.includes("context");
  return isContext ? holders.slice(1) : holders;
}
