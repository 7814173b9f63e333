// A container that keeps an item may leave a pointer to itself in it, which a field or a getter of the item then shows.

import { pointee } from "../../c/types.js";
import { fieldsOfType, isRecord } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import { wordsOf } from "../../read/names/words.js";
import { type Context, classOf } from "./context.js";
import type { BackPointer, FacadeClass, Keeping, Param } from "./model.js";

export function backPointersOf(
  params: Param[],
  keeping: Keeping | undefined,
  context: Context,
): BackPointer[] | undefined {
  let found: BackPointer[] | undefined;
  params.forEach(({ role }, from) => {
    if (role.kind !== "handle" || role.byAddress) return;
    // One that was lent or may have been taken over stays usable too.
    const to = role.transfer === "kept" ? keeping?.owner : role.transfer === "unknown" ? role.heir : undefined;
    const container = typeof to === "number" ? params[to]?.role : undefined;
    if (container?.kind !== "handle" || container.byAddress || finishesWork(container.class)) return;
    for (const seenBy of waysBack(role.class, container.class, context))
      found = [...(found ?? []), { from, to: to as number, seenBy }];
  });
  return found;
}

/** A program may count on that being done when it disposes the container, so nothing puts it off. */
function finishesWork({ release, storage }: FacadeClass): boolean {
  const name = wordsOf((release ?? storage?.clear)?.name);
  return name.has(lex.CLOSES) || name.has(lex.WRITES_THE_REST);
}

function waysBack(item: FacadeClass, container: FacadeClass, context: Context): BackPointer["seenBy"][] {
  const { type } = item;
  const fields = isRecord(type) && context.views.has(type) ? fieldsOfType(type) : [];
  const leading = fields.filter(
    ({ type, name }) =>
      pointee(type) && classOf(type, context) === container && (item !== container || wordsOf(name).has(lex.HOLDER)),
  );
  if (leading.length > 0) return leading.map(({ name }) => ({ class: item, field: name }));
  const inputs = context.ownership.api.handleOf(item.pointerType)?.inputs ?? [];
  const getter = inputs.find(({ fn: { c, words } }) => {
    if (c.type.params.length > 1 || c.type.variadic || classOf(c.type.result, context) !== container) return false;
    const isAsked = words.has(lex.HOLDER) || (item !== container && words.has(lex.GETS));
    return isAsked && context.ownership.functions.get(c)?.result?.ownership === "borrowed";
  });
  return getter && context.functions.has(getter.fn.c.name) ? [{ function: getter.fn.c }] : [];
}
