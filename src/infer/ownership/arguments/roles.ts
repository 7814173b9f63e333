// Which argument of a call is the container, and which may end up inside it.

import { handleName } from "../../handle-type.js";
import { words as wordsOf } from "../../words.js";
import type { Library } from "../library.js";
import type { HandleType } from "../model.js";
import { isCollection, nounOf } from "../names.js";
import { paramName, type Site } from "../site.js";
import { ADD } from "../vocabulary.js";

const CONTAINER = /^(parent|container|owner|into|dest|dst)$/;

/** The handle that a function acts on: one named as a container, or else the first. */
export function receiverOf(fn: Site["fn"], library: Library): Site | undefined {
  const all = library.api.signature(fn).handles;
  if (all.length < 2) return all[0];
  const handles = all.length > 2 && isContext(all[0] as Site, library) ? all.slice(1) : all;
  // In `filter_add_parent(filter, parent)`, the parent is what is added.
  const { verb, object } = library.action(fn);
  const isContainer = (site: Site) =>
    !site.constant &&
    wordsOf(paramName(site)).some(
      (word) =>
        CONTAINER.test(word) &&
        !((verb === "add" || (verb === "set" && word === "owner")) && object.includes(word) && !object.includes("to")),
    );
  return handles.find(isContainer) ?? (ADD.has(verb) ? namesake(fn, handles) : undefined) ?? handles[0];
}

/** Where an argument lives on once it has been taken over. */
export function heirOf(site: Site, library: Library): { adoptedBy?: number } {
  const receiver = receiverOf(site.fn, library);
  return receiver && receiver.at !== site.at ? { adoptedBy: receiver.at as number } : {};
}

/** The arguments that a function could take over: the writable handles beside its receiver, or else writable memory. */
export function transferable(fn: Site["fn"], library: Library): Site[] {
  const { inputs, handles, outputs } = library.api.signature(fn);
  const receiver = outputs.some(({ handle }) => handle) && handles.length === 1 ? undefined : receiverOf(fn, library);
  const others = inputs.filter(
    (site) => site !== receiver && !site.constant && !isContext(site, library) && !/user_?data/i.test(paramName(site)),
  );
  const objects = others.filter(({ handle }) => handle);
  return objects.length > 0
    ? objects
    : others.filter(
        (site) => !/^(user_?)?(data|arg|ctx)_?(ptr)?$|len|size/i.test(paramName(site)) || others.length === 1,
      );
}

/** What a call runs in, as against what it works on. */
export function isContext(site: Site, { api }: Library): boolean {
  const isNamedSo = /^(ctx|ctxt|context)$/i.test(paramName(site));
  return (
    site.handle !== undefined && (isNamedSo || (site.at === 0 && api.usage(site.handle).words.includes("context")))
  );
}

/** `item_list_add(item, list)` is the list's function, where `set_item_add(set, item)` is the set's. */
function namesake({ name }: Site["fn"], handles: Site[]): Site | undefined {
  const typeName = ({ handle }: Site): string => (handle ? handleName(handle).replace(/_t$/, "") : "");
  const named = handles.filter((site) => !site.constant && name.startsWith(`${typeName(site)}_`));
  const [longest, other] = named.sort((a, b) => typeName(b).length - typeName(a).length);
  const isItem = longest && longest !== handles[0] && !isCollection(longest.handle as HandleType);
  // What is inserted at an iterator is the item too.
  const isAtIterator = /^iter(ator)?$/.test(nounOf(handles[0]?.handle as HandleType));
  return isItem && (other || isAtIterator) ? other : longest;
}

/** It is writable, has a releaser, and is not reference-counted. */
export function hasOneOwner({ handle, constant }: Site, { releasers }: Library): boolean {
  return handle !== undefined && !constant && !releasers(handle).ref && releasers(handle).release.length > 0;
}
