// An object that is made by another may be that one's to release.

import { isRecord } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import type { HandleSite } from "../../../read/model.js";
import { spellingOf } from "../../../read/signature/site.js";
import { type Finding, unknown } from "../finding.js";
import type { Library } from "../releasers/model.js";

const MANY_NAMES = 6;

/** `verb` is what says that it is made. */
export function madeInside(site: HandleSite, verb: lex.Verb, library: Library): Finding | undefined {
  const parent = site.fn.handles.find(({ constant }) => !constant);
  if (!parent) return undefined;
  const builds = lex.CREATE.has(verb) || lex.BUILD.has(verb);
  const isInside =
    (builds && (isChild(site, library) || isMember(site, parent, library) || isNode(site, parent, library))) ||
    (lex.CREATE.has(verb) && isJoined(site, library)) ||
    hasTarget(site);
  return isInside ? unknown("it is made inside another object, which may own it") : undefined;
}

function isChild({ fn, handle }: HandleSite, { shape, releasers }: Library): boolean {
  const hasParent = fn.handles.some((each) => each.handle === handle && !each.constant && each.words.has(lex.PARENT));
  return hasParent && (shape(handle).isTree || (!releasers(handle).ref && shape(handle).storedIn.has(handle)));
}

/** `add_new_item(list)`, `item_create(list, position)` */
function isJoined({ fn, handle, param }: HandleSite, { releasers, shape }: Library): boolean {
  if (param || releasers(handle).ref) return false;
  return (
    fn.action.head.has(lex.JOINS_PARENT) ||
    (shape(handle).storedIn.size > 0 && fn.params.some(({ words }) => words.has(lex.PLACE)))
  );
}

/** `table_new_column(table)`, beside `column_new()` and `table_add_column(table, column)`, does both. */
function isMember({ fn, param, handle }: HandleSite, { handle: container }: HandleSite, { shape }: Library): boolean {
  const { storedIn, madeAlone } = shape(handle);
  if (param || container === handle || !madeAlone || !storedIn.has(container)) return false;
  const { list } = fn.words;
  return (
    list[list.indexOf(fn.action.verb) - 1] === container.words.last && fn.action.object.list.includes(handle.words.last)
  );
}

/** One struct under many names is a node of a document. No releaser is declared for this kind of node. */
function isNode(site: HandleSite, parent: HandleSite, { releasers }: Library): boolean {
  if (!isRecord(site.handle.c) || site.handle.spellings.size < MANY_NAMES) return false;
  const others = [parent, ...releasers(site.handle).release.map(({ subject }) => subject)];
  return others.every((each) => spellingOf(each) !== spellingOf(site));
}

function hasTarget({ fn, handle, param }: HandleSite): boolean {
  return !param && handle.linked && fn.handles.some((each) => each.handle === handle && each.words.has(lex.TARGET));
}
