// Calls that may keep a handle though no other handle is there to receive it.
import { type Rule, unknown } from "../finding.js";
import type { Library } from "../library.js";
import type { HandleType } from "../model.js";
import { isWordOf, nounOf } from "../names.js";
import { receivedBy } from "../out-parameters.js";
import type { Site } from "../site.js";
import { ADD, wordSet } from "../vocabulary.js";

const SEND = wordSet("send sendm sendmsg broadcast submit post");
const MESSAGE = /^(msg|message|pdu|packet|pkt|frame|request|req|job|task|mblk)$/;

export const handedOn: Rule = (site, library) => {
  const { fn, handle } = site;
  if (!handle || site.constant) return undefined;
  const { verb, words, object } = library.action(fn);
  const stores = ADD.has(verb);
  const merges = words.includes("merge") || words.includes("combine");
  if (!stores && !merges && !words.some((word) => SEND.has(word))) return undefined;
  const { release, ref } = library.releasers(handle);
  if (release.length === 0) return undefined;
  if (
    merges &&
    fn.type.params.some((_, at) => receivedBy(fn, at)?.handle === handle) &&
    library.api.signature(fn).handles.length === 1
  )
    return unknown("it may be used up by the merge");
  if (stores && site.at === 1 && receivedBy(fn, 0)?.handle === handle && !isOutput(fn, library))
    return unknown(`"${verb}" may hand it over to the list that the first argument points to`);
  if (!stores && !words.some((word) => SEND.has(word))) return undefined;
  if (ref) return undefined;
  const isOnlyOne = fn.type.params.length === 1 && isWordOf(object[0] ?? "", library.api.usage(handle).words);
  if ((verb === "register" || verb === "add") && isOnlyOne && (verb === "register" || object[0] === nounOf(handle)))
    return unknown(`"${verb}" may hand it over to the library`);
  return !stores && isMessage(site) ? unknown("a message that is sent and is not const may be taken over") : undefined;
};

function isOutput(fn: Site["fn"], { api }: Library): boolean {
  return /out|result|new/.test(fn.type.params[0]?.name ?? "") && api.signature(fn).outputs.some(({ at }) => at === 0);
}

/** It is sent through another handle. */
function isMessage({ at, handle }: Site): boolean {
  const type = handle as HandleType;
  return at !== 0 && MESSAGE.test(nounOf(type));
}
