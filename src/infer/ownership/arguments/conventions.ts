// The fixed ways to hand an argument over: an annotation, a destructor beside it, and `take`, `set0` or `append_new`.

import { callbackOf } from "../../../c/types.js";
import { argumentAnnotation } from "../../../read/annotations.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Input } from "../../../read/model.js";
import { destructorKind } from "../../../read/signature/idioms.js";
import { borrowed, consumed, nameSays, type Rule } from "../finding.js";
import { heirOf, transferable } from "./roles.js";

export const annotated: Rule<Input> = (site) => {
  const { claim, because = "" } = argumentAnnotation(site.param) ?? {};
  return claim && (claim === "left" ? borrowed(because) : consumed(because, claim === "held" ? heirOf(site) : {}));
};

export const withDestructor: Rule<Input> = (site) => {
  // With another callback before the destructor, the pointer is that callback's user data.
  const first = site.handle ? undefined : site.fn.params.find(({ type }) => callbackOf(type));
  if (!first || !destructorKind(first)) return undefined;
  const before = site.fn.inputs.filter(({ at, handle }) => !handle && at < first.index);
  const buffer = before.findLast(({ untyped }) => untyped) ?? before.at(-1);
  return buffer === site ? consumed("it is given with a destructor", { destructor: first.index }) : undefined;
};

export const namedTransfer: Rule<Input> = (site) => {
  const { fn, handle } = site;
  const { verb, words, object } = fn.action;
  if (handle && lex.STORES_COPY.has(verb)) return borrowed(nameSays(verb));
  const stores = lex.STORE.has(verb);
  const returnsIt = fn.outputs.length > 0 && !lex.NEW.has(verb) && !stores;
  const numbered = words.find(lex.STORES_ITSELF);
  const word =
    numbered ??
    (returnsIt ? undefined : words.find(lex.TAKE)) ??
    (stores && handle && object.startsWith("new") && "new");
  if (!word) return undefined;
  const candidates = transferable(fn);
  // In `adopt_node(node, document)`, only the node.
  const named = numbered ? [] : candidates.filter((each) => object.list.includes(each.words.text));
  if (!(named.length > 0 ? named : candidates).includes(site)) return undefined;
  return consumed(nameSays(word), { ...heirOf(site), ...(numbered && { keptOnFailure: true }) });
};
