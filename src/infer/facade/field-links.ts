// The fields by which the caller can relink the nodes of a list or a tree that the library frees.

import { pointee } from "../../c/types.js";
import * as lex from "../../read/lexicon/index.js";
import { wordsOf } from "../../read/names/words.js";
import { type Context, classOf } from "./context.js";
import type { FacadeClass, Field, Linkage } from "./model.js";

export function markLinks(classes: FacadeClass[], context: Context): void {
  for (const node of classes) {
    const links = node.fields.filter((each) => each.owning && leadsTo(each, node)).map(({ field }) => field.name);
    if (links.length === 0) continue;
    const ways = classes.flatMap((owner) =>
      owner.release || owner.storage?.clear ? waysIn(owner, node, context) : [],
    );
    if (ways.length === 0) continue;
    const linkage: Linkage = { node, links, ways };
    for (const { fields } of classes)
      for (const each of fields) if (each.owning && leadsTo(each, node)) each.linkage = linkage;
  }
}

/** To one node, and not as a second way to it. */
function leadsTo({ read, field, tied, isTwin, inUnion }: Field, node: FacadeClass): boolean {
  if (read.kind !== "handle" || read.class !== node || !pointee(field.type) || tied || isTwin || inUnion) return false;
  const words = wordsOf(field.name);
  return !words.has(lex.NOT_ITS_OWN) && !words.has(lex.SECOND_WAY);
}

function waysIn(owner: FacadeClass, node: FacadeClass, context: Context): Linkage["ways"] {
  if (owner === node) return [{ owner }];
  const fields = owner.fields.filter((each) => leadsTo(each, node));
  if (fields.length > 0) return fields.map(({ field }) => ({ owner, field: field.name }));
  const inputs = context.ownership.api.handleOf(owner.pointerType)?.inputs ?? [];
  const getter = inputs.find(({ fn: { c, words } }) => {
    if (c.type.params.length > 1 || c.type.variadic || classOf(c.type.result, context) !== node) return false;
    const isAsked = words.has(lex.FIRST_NODE) && !words.has(lex.DRAINS) && !words.has(lex.GROWS_LIST);
    return (
      isAsked && context.functions.has(c.name) && context.ownership.functions.get(c)?.result?.ownership === "borrowed"
    );
  });
  return getter ? [{ owner, getter: getter.fn.c }] : [];
}
