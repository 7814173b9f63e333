// Calls that may keep a handle though no other handle is there to receive it.
import * as lex from "../../../read/lexicon/index.js";
import type { HandleInput } from "../../../read/model.js";
import { type Rule, unknown } from "../finding.js";
import { hasOneOwner, isBesideItsAddress } from "./roles.js";

/** `list_insert(Item **head, item)` and `merge(source, Table **target)`. */
export const joinedByAddress: Rule<HandleInput> = (site) => {
  const { fn, handle } = site;
  if (site.constant || !fn.params.some(({ received }) => received?.handle === handle)) return undefined;
  const { verb, words } = fn.action;
  if (fn.handles.length === 1 && words.has(lex.MERGE)) return unknown("it may be used up by the merge");
  return lex.ADD.has(verb) && site.at === 1 && isBesideItsAddress(site)
    ? unknown(`"${verb}" may hand it over to the list that the first argument points to`)
    : undefined;
};

/** `register_driver(driver)` */
export const registered: Rule<HandleInput> = (site, library) => {
  const { fn, handle } = site;
  const { verb, object } = fn.action;
  const isOfIt =
    verb === "register" ? handle.aliases.cover(object.first) : verb === "add" && object.first === handle.words.last;
  return isOfIt && fn.params.length === 1 && hasOneOwner(site, library)
    ? unknown(`"${verb}" may hand it over to the library`)
    : undefined;
};

export const sent: Rule<HandleInput> = (site, library) =>
  site.at !== 0 &&
  site.handle.words.has(lex.SENT_MESSAGE) &&
  site.fn.action.words.has(lex.SEND) &&
  hasOneOwner(site, library)
    ? unknown("a message that is sent and is not const may be taken over")
    : undefined;
