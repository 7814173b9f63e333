// A handle whose producer's name settles nothing: what the rest of the API says about its type.

import { handleTypeOf } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Ending, Handle, HandleInput, HandleSite } from "../../../read/model.js";
import { isErrorOut, isErrorType } from "../../../read/signature/site.js";
import { withArticle } from "../../../text/article.js";
import { borrowed, type Finding, owned, type Rule, unknown } from "../finding.js";
import type { Library } from "../releasers/model.js";
import { fromNothing } from "./from-nothing.js";
import { fromHolder } from "./holder.js";
import { isInPlace } from "./in-place.js";
import { isProperty, namesExisting, reportsFailure } from "./naming.js";

// Comparing a releaser with those of more makers than this would be quadratic.
const FEW_MAKERS = 16;
// With so many sources, an error is what a library returns in place of a status.
const MANY_SOURCES = 12;

export const handleShape: Rule<HandleSite> = (site, library) => {
  const { fn, handle, param } = site;
  const { verb } = fn.action;
  const { ref, doubts, inherited } = library.releasers(handle);
  const releaser = library.likelyReleaser(site);
  if (!releaser) {
    const isDoubted = doubts[0] && library.shape(handle).sources.length === 1 && !lex.ACCESS.has(verb);
    return isDoubted ? unknown(doubts[0] as string) : borrowed(`nothing releases ${withArticle(handle.name)}`);
  }
  if (!param && library.hasObjectSystem && (ref || handle.linked) && verb !== "peek" && fn.outputs.some(isErrorOut))
    return owned("it is the outcome of work that can fail");
  if (!param && reportsFailure(site) && library.shape(handle).sources.length >= MANY_SOURCES)
    return owned("it reports how the call failed");
  if (isInPlace(site)) return ofItsOwnType(site, library);
  if (inherited && param && fn.result?.handle) return unknown("it is handed out beside the object that the call makes");
  const holders = holdersOf(site, library);
  const holder = holders[0]?.handle;
  // What makes another library's type, and what holds it, is out of sight.
  const isInSight = holder !== handle && !releaser.fn.unexported;
  const found = isInSight && (onlySource(site, holder, library) ?? namedAlike(site, releaser, library));
  return found || (holder ? fromHolder(site, holders, library) : fromNothing(site, library));
};

/** It is given a writable one of the type that it returns. */
function ofItsOwnType(site: HandleSite, library: Library): Finding {
  const { fn, handle } = site;
  const { verb, words } = fn.action;
  const { immutable, oftenTransformed } = library.shape(handle);
  const { ref, inherited } = library.releasers(handle);
  // Adding to an object gives it back, for the next call in a chain.
  const isChained = (inherited && lex.ADD.has(verb)) || words.has(lex.UPDATE);
  if (immutable && ref && !isChained && !namesExisting(fn))
    return owned(`nothing changes ${withArticle(handle.name)}, so this is another one`);
  if (oftenTransformed && isOnlyRead(site))
    return owned(`it is one of many functions that work out one ${handle.name} from another`);
  return lex.REMOVE.has(verb)
    ? unknown("it may be what was removed")
    : borrowed("it returns its argument, or one that it holds");
}

/** It is given one of its type, which is no destination, and its name speaks of no relative or container. */
function isOnlyRead({ fn, handle }: HandleSite): boolean {
  const [source, other] = fn.handles.filter((each) => each.handle === handle);
  if (source?.at !== 0 || other || lex.STORE.has(fn.action.verb) || namesExisting(fn)) return false;
  const isDestination =
    source.words.has(lex.DESTINATION) || handle.aliases.list.some((word) => source.words.text === `${word}d`);
  return !isDestination && !fn.words.has(lex.IN_PLACE);
}

/** A releaser exists to release something. Where no function is named as a maker, it is for what these hand out. */
function onlySource(site: HandleSite, holder: Handle | undefined, library: Library): Finding | undefined {
  const { fn, handle } = site;
  const shape = library.shape(handle);
  const { verb } = fn.action;
  if (shape.makers.length > 0 || (holder && isLikelyLent(site, holder, library))) return undefined;
  // `to_reader(Result *)` may only cast its argument.
  if (holder && fn.params.length === 1 && fn.words.has(lex.CAST))
    return unknown("it may be its argument under another type");
  const { ref } = library.releasers(handle);
  if (shape.sources.length === 1 && !(ref && lex.LOOK_UP.has(verb)))
    return owned(`it is the only source of ${withArticle(handle.name)}, which has a releaser`);
  if (ref || verb === "next" || verb === "peek") return undefined;
  const isHeld =
    lex.STORE.has(verb) || lex.SEARCH.has(verb) || shape.storedIn.size > 0 || shape.isTree || shape.lentAsConst;
  const isUsualWay = holder && holder === shape.usualSource && !isHeld && !library.shape(holder).madeFrom.has(handle);
  return shape.onlyWritten || isUsualWay
    ? owned(`nothing else makes ${withArticle(handle.name)}, which has a releaser`)
    : undefined;
}

function isLikelyLent({ fn, handle, param }: HandleSite, holder: Handle, library: Library): boolean {
  const { storedIn, copied } = library.shape(handle);
  if (storedIn.has(holder) || holder.fields?.some(({ type }) => handleTypeOf(type) === handle.c)) return true;
  // With a `copy`, the releaser has another use.
  if (param ? fn.action.verb === "next" : copied) return true;
  return (fn.params.length === 1 && fn.action.words.includes("of")) || isProperty(fn, holder);
}

function namedAlike({ fn, handle }: HandleSite, releaser: Ending, library: Library): Finding | undefined {
  const { makers, copied } = library.shape(handle);
  const { verb, topic } = releaser;
  const mirror = releaser.fn.words.list;
  // `get_screen_info` and `free_screen_info`, where nothing is named for making one.
  const isMirror = () =>
    verb === "free" &&
    !copied &&
    !library.releasers(handle).ref &&
    mirror.at(-1) !== verb &&
    mirror.every((word, at) => fn.words.list[at] === (word === verb ? "get" : word));
  // `module_get_info` and `module_info_free_list`, where other lists have other releasers.
  const isItsOwn = () =>
    makers.length <= FEW_MAKERS &&
    !topic.isEmpty &&
    fn.action.words.hasAll(topic) &&
    !makers.some((maker) => library.likelyReleaser(maker) === releaser);
  return (makers.length === 0 ? isMirror() : isItsOwn()) ? owned(`${releaser.fn.name} is named after it`) : undefined;
}

/** The arguments that could own what the function hands out. A context in front of another handle is not one. */
function holdersOf({ fn, handle: type }: HandleSite, { shape }: Library): HandleInput[] {
  const holders = fn.handles.filter(({ handle, at }) => shape(handle).canHold && (at === 0 || !isErrorType(handle)));
  const first = holders[0]?.handle;
  return first !== type && holders.length > 1 && first?.aliases.has(lex.CONTEXT_TYPE) ? holders.slice(1) : holders;
}
