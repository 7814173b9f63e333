// Signs that an object cannot be a part of the arguments that it comes from.
import { resolve } from "../../../c/types.js";
import type { Library } from "../library.js";
import type { HandleType } from "../model.js";
import { isCollection } from "../names.js";
import { isErrorOut } from "../out-parameters.js";
import type { Site } from "../site.js";
import { ACCESS, SEARCH } from "../vocabulary.js";
import { hasSetter, isOfExisting } from "./naming.js";

/** No argument stores such objects, was made from one, or has them as relatives. */
export function cannotBeHeld(site: Site, library: Library): boolean {
  const { fn, handle } = site;
  const { api, shape, action } = library;
  const type = handle as HandleType;
  const { storedIn, isTree, lentAsConst } = shape.of(type);
  if (isTree || lentAsConst || action(fn).words.some(isOfExisting)) return false;
  const mayHold = (holder: HandleType) =>
    storedIn.has(holder) || (holder !== type && shape.of(holder).madeFrom.has(type)) || isItemOf(holder, site, library);
  return (
    !hasSetter(fn, library) &&
    !cannotFail(fn, library) &&
    !api.signature(fn).handles.some(({ handle }) => mayHold(handle as HandleType))
  );
}

/** A getter that returns nothing has no way to report that it could not allocate. */
export function cannotFail(fn: Site["fn"], { action }: Library): boolean {
  return action(fn).verb === "get" && resolve(fn.type.result).kind === "void";
}

/** It is looked up in a collection. */
export function isItemOf(holder: HandleType, { fn }: Site, { action }: Library): boolean {
  const { verb, words } = action(fn);
  const looksUp = ACCESS.has(verb) || SEARCH.has(verb) || words.some((word) => /^(item|entry|element)$/.test(word));
  return looksUp && fn.type.params.length > 1 && isCollection(holder);
}

/** A look-up takes a container and a key, and cannot fail in a way that needs describing. */
export function isComputed(site: Site, library: Library): boolean {
  const { handles, outputs, words } = library.api.signature(site.fn);
  if (words.some((word) => /^(has|is|value|item|entry|element)$/.test(word)) || !cannotBeHeld(site, library))
    return false;
  return outputs.some(isErrorOut) || handles.length >= 2;
}
