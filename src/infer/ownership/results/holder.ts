// A handle from a function that is given an object which could own it.
import { callbackOf } from "../../../c/types.js";
import { handleName } from "../../handle-type.js";
import { borrowed, type Finding, owned, unknown } from "../finding.js";
import type { Library } from "../library.js";
import type { HandleType } from "../model.js";
import type { Site } from "../site.js";
import { ACCESS, ADD, DERIVE, PERFORM, REMOVE, RENDER, SEARCH, SET } from "../vocabulary.js";
import { isOfExisting, namedLength, namesExisting, reportsFailure } from "./naming.js";
import { isComputed } from "./unheld.js";
import { written } from "./written.js";

export function fromHolder(site: Site, holders: Site[], library: Library): Finding {
  const { verb } = library.action(site.fn);
  const { storedIn } = library.shape.of(site.handle as HandleType);
  // A query of a container finds one of its items.
  if (verb === "query" && site.at === "result" && holders.some(({ handle }) => storedIn.has(handle as HandleType)))
    return unknown("it may be one that its argument holds");
  if (PERFORM.has(verb)) return owned(`its name says "${verb}"`);

  if (site.at !== "result") return written(site, library);
  if (RENDER.has(verb) && verb !== "retrieve" && verb !== "replace" && !namesExisting(site, library))
    return owned(`its name says "${verb}"`);
  const isIterator = library.api
    .usage(site.handle as HandleType)
    .words.some((word) => /^(iter|iterator|cursor|enumeration)$/.test(word));
  const isOwnIterator =
    isIterator &&
    storedIn.size === Number(storedIn.has(site.handle as HandleType)) &&
    holders.every(
      ({ handle }) =>
        handle !== site.handle && !library.shape.of(handle as HandleType).madeFrom.has(site.handle as HandleType),
    );
  if (isOwnIterator && !library.action(site.fn).words.some(isOfExisting))
    return owned("an iterator is made for its caller");
  const isToken = library.api
    .usage(site.handle as HandleType)
    .words.some((word) => /^(operation|future|promise)$/.test(word));
  if (isToken && site.fn.type.params.some(({ type }) => callbackOf(type)))
    return owned("it stands for the work that the call began");
  if (verb === "lookup" && isUsualLookup(site, holders, library))
    return owned("a look-up is the usual way to get a reference to one");
  return (
    (namesExisting(site, library) ? undefined : made(site, holders, library)) ??
    returned(site, holders[0] as Site, library)
  );
}

/** `item_lookup_by_name(conn)` and `item_lookup_by_id(conn)`: named for a counted type, which nothing lends. */
function isUsualLookup(site: Site, holders: Site[], library: Library): boolean {
  const type = site.handle as HandleType;
  const { lookups, storedIn, lentAsConst } = library.shape.of(type);
  const isCounted = library.releasers(type).ref !== undefined;
  return (
    isCounted && lookups >= (storedIn.size === 0 ? 2 : 3) && !lentAsConst && isNamedForType(site, holders, library)
  );
}

function isNamedForType(site: Site, holders: Site[], library: Library): boolean {
  return namedLength(site, library) > Math.max(0, ...holders.map((each) => namedLength(each, library)));
}

/** The ways in which a name with no telling verb still stands for a new object. */
function made(site: Site, holders: Site[], library: Library): Finding | undefined {
  const { fn } = site;
  const type = site.handle as HandleType;
  const { verb, words, head } = library.action(fn);
  const alike = holders.filter(({ handle }) => handle === type).length;
  if (
    alike > 1 ||
    (alike === 1 &&
      (library.shape.of(type).lentAsConst ||
        library.shape.of(type).oftenDerived ||
        head.some((word) => DERIVE.has(word))))
  ) {
    return owned("it is a writable value computed from constant ones");
  }
  if (reportsFailure(site, library)) return owned("it reports how the call failed");
  const isKeyed = /\bby (id|nr|index|number|name)$/.test(words.join(" "));
  if (fn.type.params.length < 2 || ADD.has(verb) || SET.has(verb)) return undefined;
  if (alike === 0 && !isKeyed && isNamedForType(site, holders, library))
    return owned(`it is named as a way to make a ${handleName(type)}`);
  return words.includes("to") ? owned("it is converted from its argument") : undefined;
}

function returned(site: Site, holder: Site, library: Library): Finding {
  const type = site.handle as HandleType;
  const holderType = holder.handle as HandleType;
  const { verb, words } = library.action(site.fn);
  const { workers, storedIn } = library.shape.of(type);
  const arity = site.fn.type.params.length;
  // What is attached to a constant cannot be stored in it, and stands for the attachment.
  if (verb === "attach" && holder.constant && !storedIn.has(holderType))
    return owned("its argument is const, so it cannot hold what is attached");
  if (ADD.has(verb) || SET.has(verb)) return borrowed(`after "${verb}", the container holds it`);
  if (arity === 1 && library.shape.of(holderType).madeFrom.has(type))
    return borrowed("it is the object that its argument was made from");
  const isRelative = words.some(isOfExisting);
  if (
    workers(holderType) >= 3 &&
    storedIn.size === 0 &&
    !library.releasers(type).ref &&
    !SEARCH.has(verb) &&
    !words.includes("by") &&
    !isRelative
  ) {
    return owned("its argument makes many of this type, and nothing can store one");
  }

  if (ACCESS.has(verb) || SEARCH.has(verb)) return borrowed(`its name says "${verb}"`);
  if (REMOVE.has(verb)) return unknown("it may be what was removed");
  if (storedIn.has(holderType) || isRelative) return borrowed("its argument holds objects of this type");
  if (words.includes("from") && (holder.constant || arity > 1)) return owned("it is made from its arguments");
  if (isComputed(site, library)) return owned("it is worked out from several arguments, none of which can hold it");
  return unknown("neither its name nor its comment says whose it is");
}
