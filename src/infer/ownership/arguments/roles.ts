// Which argument of a call is the container, and which may end up inside it.
import * as lex from "../../../read/lexicon/index.js";
import type { Fn, HandleInput, Input } from "../../../read/model.js";
import type { Library } from "../releasers/model.js";

/** The handle that a function acts on: one named as a container, or else the first. */
export function receiverOf(fn: Fn): HandleInput | undefined {
  const [first, second, third] = fn.handles;
  if (!first || !second) return first;
  const handles = third && isContext(first) ? fn.handles.slice(1) : fn.handles;
  const { verb, object } = fn.action;
  // In `filter_add_parent(filter, parent)`, the parent is what is added.
  const isAdded = (word: string) =>
    (verb === "add" || (verb === "set" && lex.OWNER.has(word))) && object.list.includes(word) && !object.includes("to");
  const isContainer = ({ constant, words }: Input) =>
    !constant && words.list.some((word) => lex.CONTAINER.has(word) && !isAdded(word));
  return handles.find(isContainer) ?? (lex.ADD.has(verb) ? namesake(fn, handles) : undefined) ?? handles[0];
}

/** Where an argument lives on once it has been taken over. */
export function heirOf(site: Input): { adoptedBy?: number } {
  const receiver = receiverOf(site.fn);
  return receiver && receiver !== site ? { adoptedBy: receiver.at } : {};
}

/** The arguments that a function could take over: the writable handles beside its receiver, or else writable memory. */
export function transferable(fn: Fn): Input[] {
  const receiver = fn.outputs.some(({ handle }) => handle) && fn.handles.length === 1 ? undefined : receiverOf(fn);
  const others = fn.inputs.filter(
    (site) => site !== receiver && !site.constant && !isContext(site) && !site.words.has(lex.OF_USER_DATA),
  );
  const objects = others.filter(({ handle }) => handle);
  if (objects.length > 0) return objects;
  return others.length === 1
    ? others
    : others.filter(({ words }) => !words.has(lex.PLAIN_DATA) && !words.has(lex.SIZE));
}

/** What a call runs in, as against what it works on. */
export function isContext({ handle, words, at }: Input): boolean {
  return handle !== undefined && (words.has(lex.CONTEXT) || (at === 0 && handle.aliases.has(lex.CONTEXT_TYPE)));
}

/** `item_list_add(item, list)` is the list's function, where `set_item_add(set, item)` is the set's. */
function namesake({ name }: Fn, handles: HandleInput[]): HandleInput | undefined {
  const [longest, other] = handles
    .filter(({ constant, handle }) => !constant && name.startsWith(`${handle.stem}_`))
    .sort((a, b) => b.handle.stem.length - a.handle.stem.length);
  const isItem = longest && longest !== handles[0] && !longest.handle.words.has(lex.COLLECTION_TYPE);
  // What is inserted at an iterator is the item too.
  return isItem && (other || handles[0]?.handle.words.has(lex.ITERATION)) ? other : longest;
}

/** It is writable, and is not reference-counted. */
export function hasOneOwner({ handle, constant }: HandleInput, { releasers }: Library): boolean {
  return !constant && !releasers(handle).ref;
}

/** The first argument is the address of another of its type, which is read as well as written. */
export function isBesideItsAddress({ fn, at, handle }: HandleInput): boolean {
  const [first] = fn.params;
  return at !== 0 && first?.received?.handle === handle && !first.words.has(lex.NEW_OUTPUT);
}
