// Signs that an object cannot be a part of the arguments that it comes from.
import type { Library } from "../library.js";
import type { HandleType } from "../model.js";
import { isErrorOut } from "../out-parameters.js";
import type { Site } from "../site.js";
import { RELATIVE, SHARED } from "../vocabulary.js";

/** No argument stores such objects, was made from one, or has them as relatives. */
export function cannotBeHeld({ fn, handle }: Site, { api, shape, action }: Library): boolean {
  const type = handle as HandleType;
  const { storedIn, isTree, lentAsConst } = shape.of(type);
  if (isTree || lentAsConst || action(fn).words.some((word) => RELATIVE.has(word) || SHARED.has(word))) return false;
  return api
    .signature(fn)
    .handles.every(
      ({ handle }) => handle && !storedIn.has(handle) && (handle === type || !shape.of(handle).madeFrom.has(type)),
    );
}

/** A look-up takes a container and a key, and cannot fail in a way that needs describing. */
export function isComputed(site: Site, library: Library): boolean {
  const { handles, outputs, words } = library.api.signature(site.fn);
  if (words.some((word) => /^(has|is|value|item|entry|element)$/.test(word)) || !cannotBeHeld(site, library))
    return false;
  return outputs.some(isErrorOut) || site.fn.type.params.length >= 3 || handles.length >= 2;
}
