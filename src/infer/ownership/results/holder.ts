// Whether anything but the caller could own a handle, going by the arguments of the function that hands it out.
import { callbackOf } from "../../../c/types.js";
import { handleName } from "../../handle-type.js";
import { borrowed, type Finding, owned, unknown } from "../finding.js";
import type { Library } from "../library.js";
import type { HandleType } from "../model.js";
import { nounOf } from "../names.js";
import { isErrorOut, isErrorType } from "../out-parameters.js";
import { likelyReleaser } from "../releasers/choose.js";
import { isUntyped, paramName, type Site } from "../site.js";
import {
  ACCESS,
  ADD,
  CONVERSION,
  DERIVE,
  PERFORM,
  RELATIVE,
  REMOVE,
  RENDER,
  SEARCH,
  SET,
  SHARED,
} from "../vocabulary.js";
import { namedLength, startsWithType } from "./naming.js";
import { cannotBeHeld, isComputed } from "./unheld.js";

/** Whether the name asks for one that exists already. */
export function namesExisting({ fn }: Site, library: Library): boolean {
  const { verb, words } = library.action(fn);
  const isKeyed = verb === "retrieve" && words.includes("by");
  return ACCESS.has(verb) || SEARCH.has(verb) || isKeyed || words.some(isOfExisting);
}

/** `Error *db_commit(Db *)`, as against `Error *db_error(Db *)`. */
export function reportsFailure({ fn, handle }: Site, { api }: Library): boolean {
  return isErrorType(handle as HandleType) && !api.signature(fn).words.some((word) => /^err|exception/.test(word));
}

function isOfExisting(word: string): boolean {
  return RELATIVE.has(word) || SHARED.has(word);
}

/** With no object to live in, it is the caller's or the library's. */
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
  const [given] = library.api.signature(site.fn).inputs;
  if (
    given?.at === 0 &&
    isUntyped(given) &&
    !given.constant &&
    /^(obj|object|self|handle|item|node)$/.test(paramName(given)) &&
    !isMade
  )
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

function written(site: Site, library: Library): Finding {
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
