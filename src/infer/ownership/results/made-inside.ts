// An object that is made by another may be that one's to release.
import { handleName, isLinked, isRecord } from "../../handle-type.js";
import { type Finding, unknown } from "../finding.js";
import type { Library } from "../library.js";
import type { HandleType } from "../model.js";
import { nounOf } from "../names.js";
import { paramName, type Site, spellingOf } from "../site.js";
import { ADD, BUILD, CREATE, SET } from "../vocabulary.js";

const ARENA = /m(em|emory)?_?pool|arena/i;
const MANY_NAMES = 6;

/** `verb` is what says that it is made, and `parent` the first writable handle that the call is given. */
export function madeInside(site: Site, verb: string, parent: Site | undefined, library: Library): Finding | undefined {
  if (!parent?.handle) return undefined;
  const isOfAnother = parent.handle !== site.handle;
  if (isOfAnother && site.at === "result" && ARENA.test(handleName(parent.handle)))
    return unknown("it is made in an arena, which may own it");
  const isInside =
    ((CREATE.has(verb) || BUILD.has(verb)) &&
      (isChild(site, library) || (isOfAnother && isMember(site, parent, library)) || isNode(site, parent, library))) ||
    (CREATE.has(verb) && isJoined(site, library)) ||
    hasTarget(site, library);
  return isInside ? unknown("it is made inside another object, which may own it") : undefined;
}

function isChild({ fn, handle }: Site, { api, shape, releasers }: Library): boolean {
  const type = handle as HandleType;
  const hasParent = api
    .signature(fn)
    .handles.some((each) => each.handle === type && !each.constant && /^(parent|owner)/i.test(paramName(each)));
  const { isTree, storedIn } = shape.of(type);
  return hasParent && (isTree || (!releasers(type).ref && storedIn.has(type)));
}

/** `add_new_item(list)`, `item_create(list, position)` */
function isJoined({ fn, handle, at }: Site, { action, releasers, shape }: Library): boolean {
  return (
    at === "result" &&
    !releasers(handle as HandleType).ref &&
    (action(fn).head.some((word) => ADD.has(word) || SET.has(word) || word === "child") ||
      (shape.of(handle as HandleType).storedIn.size > 0 &&
        fn.type.params.some(({ name }) => name === "pos" || name === "position")))
  );
}

/** `table_new_column(table)`, beside `column_new()` and `table_add_column(table, column)`, does both. */
function isMember({ fn, at, handle }: Site, parent: Site, { api, action, shape }: Library): boolean {
  const [type, container] = [handle as HandleType, parent.handle as HandleType];
  const { storedIn, madeAlone } = shape.of(type);
  if (at !== "result" || !madeAlone || !storedIn.has(container)) return false;
  const { words } = api.signature(fn);
  const { verb, object } = action(fn);
  return words[words.indexOf(verb) - 1] === nounOf(container) && object.includes(nounOf(type));
}

/** One struct under many names is a node of a document. No releaser is declared for this kind of node. */
function isNode(site: Site, parent: Site, { api, releasers }: Library): boolean {
  const type = site.handle as HandleType;
  if (!isRecord(type) || api.usage(type).spellings.size < MANY_NAMES) return false;
  return [parent, ...releasers(type).release.map(({ subject }) => subject)].every(
    (each) => spellingOf(each) !== spellingOf(site),
  );
}

function hasTarget({ fn, handle, at }: Site, { api }: Library): boolean {
  return (
    at === "result" &&
    api.signature(fn).handles.some((each) => each.handle === handle && paramName(each) === "target") &&
    isLinked(handle as HandleType)
  );
}
