// A handle from a function that is given an object which could own it.

import { callbackOf } from "../../../c/types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { HandleInput, HandleSite } from "../../../read/model.js";
import { isErrorOut } from "../../../read/signature/site.js";
import { withArticle } from "../../../text/article.js";
import { borrowed, type Finding, nameSays, owned, unknown } from "../finding.js";
import type { Library } from "../releasers/model.js";
import { NOT_RETURNED } from "./from-nothing.js";
import { isNamedForType, isProperty, namesExisting, reportsFailure } from "./naming.js";

export function fromHolder(site: HandleSite, holders: HandleInput[], library: Library): Finding {
  const { fn, handle, param } = site;
  const { verb, words } = fn.action;
  const { storedIn, lookups, lentAsConst } = library.shape(handle);
  // A query of a container finds one of its items.
  if (verb === "query" && !param && holders.some((each) => storedIn.has(each.handle)))
    return unknown("it may be one that its argument holds");
  if (lex.PERFORM.has(verb)) return owned(nameSays(verb));
  if (param) return written(site, library);
  if (lex.RENDER.has(verb) && verb !== "retrieve" && verb !== "replace" && !namesExisting(fn))
    return owned(nameSays(verb));
  const isOwnIterator =
    handle.aliases.has(lex.ITERATOR_TYPE) &&
    storedIn.size === Number(storedIn.has(handle)) &&
    holders.every((each) => each.handle !== handle && !library.shape(each.handle).madeFrom.has(handle));
  if (isOwnIterator && !words.has(lex.EXISTING)) return owned("an iterator is made for its caller");
  if (handle.aliases.has(lex.PENDING_WORK) && fn.params.some(({ type }) => callbackOf(type)))
    return owned("it stands for the work that the call began");
  // `item_lookup_by_name(conn)` and `item_lookup_by_id(conn)`: named for a counted type, which nothing lends.
  const isUsualLookup = verb === "lookup" && lookups >= (storedIn.size === 0 ? 2 : 3) && !lentAsConst;
  if (isUsualLookup && library.releasers(handle).ref && isNamedForType(site, holders))
    return owned("a look-up is the usual way to get a reference to one");
  return (
    (namesExisting(fn) ? undefined : made(site, holders, library)) ?? returned(site, holders[0] as HandleInput, library)
  );
}

/** The ways in which a name with no telling verb still stands for a new object. */
function made(site: HandleSite, holders: HandleInput[], library: Library): Finding | undefined {
  const { fn, handle } = site;
  const { verb, words, head } = fn.action;
  const { lentAsConst, oftenDerived } = library.shape(handle);
  const alike = holders.filter((each) => each.handle === handle).length;
  if (alike > 1 || (alike === 1 && (lentAsConst || oftenDerived || head.has(lex.DERIVE))))
    return owned("it is a writable value computed from constant ones");
  if (reportsFailure(site)) return owned("it reports how the call failed");
  if (fn.params.length < 2 || lex.STORE.has(verb)) return undefined;
  if (alike === 0 && !words.has(lex.BY_KEY) && isNamedForType(site, holders))
    return owned(`it is named as a way to make ${withArticle(handle.name)}`);
  return words.includes("to") ? owned("it is converted from its argument") : undefined;
}

function returned(site: HandleSite, holder: HandleInput, library: Library): Finding {
  const { fn, handle } = site;
  const { verb, words } = fn.action;
  const { workers, storedIn } = library.shape(handle);
  // What is attached to a constant cannot be stored in it, and stands for the attachment.
  if (verb === "attach" && holder.constant && !storedIn.has(holder.handle))
    return owned("its argument is const, so it cannot hold what is attached");
  if (lex.STORE.has(verb)) return borrowed(`after "${verb}", the container holds it`);
  if (fn.params.length === 1 && library.shape(holder.handle).madeFrom.has(handle))
    return borrowed("it is the object that its argument was made from");
  const isRelative = words.has(lex.EXISTING);
  const isSearch = lex.SEARCH.has(verb) || words.includes("by") || isRelative;
  if (!isSearch && storedIn.size === 0 && !library.releasers(handle).ref && workers(holder.handle) >= 3)
    return owned("its argument makes many of this type, and nothing can store one");
  if (lex.LOOK_UP.has(verb)) return borrowed(nameSays(verb));
  if (lex.REMOVE.has(verb)) return unknown("it may be what was removed");
  if (storedIn.has(holder.handle) || isRelative) return borrowed("its argument holds objects of this type");
  if (words.includes("from") && (holder.constant || fn.params.length > 1))
    return owned("it is made from its arguments");
  // A look-up takes a container and a key, and cannot fail in a way that needs describing.
  const isComputed = (fn.outputs.some(isErrorOut) || fn.handles.length >= 2) && !fn.words.has(lex.OF_AN_ENTRY);
  return isComputed && cannotBeHeld(site, library)
    ? owned("it is worked out from several arguments, none of which can hold it")
    : unknown("neither its name nor its comment says whose it is");
}

/** It is written to an out-parameter. */
function written(site: HandleSite, library: Library): Finding {
  const { fn, handle } = site;
  const { verb, words } = fn.action;
  const { madeByReturn, isTree } = library.shape(handle);
  const { ref, inherited } = library.releasers(handle);
  const looksUp = lex.LOOK_UP.has(verb);
  if (lex.LEND.has(verb)) return borrowed(nameSays(verb));
  const isCounted = library.likelyReleaser(site)?.fn.words.includes("unref");
  // An output that leads the parameters is what the call is for.
  if (lex.ADD.has(verb) && !isCounted && site.at !== 0) return unknown(`after "${verb}", the container may hold it`);
  if (lex.JOIN.has(verb) && fn.handles.some((each) => each.handle === handle))
    return unknown("it may be an operand that the call uses up");
  if (madeByReturn) {
    if (lex.RENDER.has(verb) || words.includes("from")) return owned("it is made from its arguments");
    if (!looksUp && site.words.has(lex.RESPONSE)) return owned("it is the answer to this call");
    return looksUp && ref ? borrowed(nameSays(verb)) : unknown(NOT_RETURNED);
  }
  // An object system's getters lend, unless they do work that can fail.
  const lends = inherited && !fn.outputs.some(isErrorOut);
  if ((verb === "get" || verb === "next") && !lends && cannotBeHeld(site, library))
    return owned("it is handed out the way new ones are, and no argument can hold it");
  if (looksUp && verb !== "lookup") return unknown(`"${verb}" may lend it or give it`);
  return isCounted && (isTree || handle.words.has(lex.NODE)) && !looksUp && !lex.RENDER.has(verb)
    ? unknown("it may be lent without a reference of its own")
    : owned("it is written to an out-parameter, and its type has a releaser");
}

/** No argument stores such objects, was made from one, or has them as relatives. */
function cannotBeHeld({ fn, handle: type }: HandleSite, { shape }: Library): boolean {
  const { storedIn, isTree, lentAsConst } = shape(type);
  const mayHold = ({ handle }: HandleInput) =>
    storedIn.has(handle) || (handle !== type && shape(handle).madeFrom.has(type)) || isProperty(fn, handle);
  return !isTree && !lentAsConst && !fn.action.words.has(lex.EXISTING) && !fn.handles.some(mayHold);
}
