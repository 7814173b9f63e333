// Calls that may keep a handle though no other handle is there to receive it.
import { type Rule, unknown } from "../finding.js";
import { isWordOf, nounOf } from "../names.js";
import { receivedBy } from "../out-parameters.js";
import { ADD, wordSet } from "../vocabulary.js";
import { hasOneOwner } from "./roles.js";

const SEND = wordSet("send sendm sendmsg broadcast submit post");
const MESSAGE = wordSet("msg message pdu packet pkt frame request req job task mblk");

/** `list_insert(Item **head, item)` and `merge(source, Table **target)`. */
export const joinedByAddress: Rule = (site, library) => {
  const { fn, handle } = site;
  if (!handle || site.constant || !fn.type.params.some((_, at) => receivedBy(fn, at)?.handle === handle))
    return undefined;
  if (library.releasers(handle).release.length === 0) return undefined;
  const { verb, words } = library.action(fn);
  const { handles, outputs } = library.api.signature(fn);
  if (handles.length === 1 && (words.includes("merge") || words.includes("combine")))
    return unknown("it may be used up by the merge");
  const isOutput = outputs[0]?.at === 0 && /out|result|new/.test(fn.type.params[0]?.name ?? "");
  return ADD.has(verb) && site.at === 1 && receivedBy(fn, 0)?.handle === handle && !isOutput
    ? unknown(`"${verb}" may hand it over to the list that the first argument points to`)
    : undefined;
};

/** `register_driver(driver)` */
export const registered: Rule = (site, library) => {
  const { fn, handle } = site;
  if (!handle || fn.type.params.length !== 1) return undefined;
  const { verb, object } = library.action(fn);
  const [noun = ""] = object;
  const isOfIt =
    verb === "register" ? isWordOf(noun, library.api.usage(handle).words) : verb === "add" && noun === nounOf(handle);
  return isOfIt && hasOneOwner(site, library) ? unknown(`"${verb}" may hand it over to the library`) : undefined;
};

export const sent: Rule = (site, library) => {
  if (!site.handle || site.at === 0) return undefined;
  const sends = library.action(site.fn).words.some((word) => SEND.has(word));
  return sends && MESSAGE.has(nounOf(site.handle)) && hasOneOwner(site, library)
    ? unknown("a message that is sent and is not const may be taken over")
    : undefined;
};
