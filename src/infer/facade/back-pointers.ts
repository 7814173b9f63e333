// A container that keeps an item may leave a pointer to itself in it, which a field or a getter of the item then shows.

import type { CFunction } from "../../c/model.js";
import { pointee } from "../../c/types.js";
import { fieldsOfType, handleName, isRecord } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import { wordsOf } from "../../read/names/words.js";
import { type Context, classOf } from "./context.js";
import type { BackPointer, Call, FacadeClass, Guess, HandleRole, Keeping, Param } from "./model.js";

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
    if (container?.kind !== "handle" || container.byAddress) return;
    const { waitsForItems } = context.overrides.class(container.class.type);
    const untilClosed = waitsForItems === undefined && finishesWork(container.class);
    if (waitsForItems === false || (untilClosed && container.class.refCounted)) return;
    for (const seenBy of waysBack(role.class, container.class, context))
      found = [...(found ?? []), { from, to: to as number, seenBy, untilClosed }];
  });
  return found;
}

/** Marks the getters that may give a container which has closed, and says what is assumed of the other functions. */
export function markWaysBack(calls: Call[]): void {
  const getters = new Set<CFunction>();
  for (const call of calls) {
    const found = call.backPointers?.filter(({ untilClosed }) => untilClosed);
    if (!found?.[0]) continue;
    for (const { seenBy } of found) if (seenBy && "function" in seenBy) getters.add(seenBy.function);
    call.guesses.push(guessAtClosing(found[0], call.params));
  }
  if (getters.size > 0) for (const call of calls) if (getters.has(call.function)) call.leadsBack = true;
}

function guessAtClosing({ from, to, seenBy }: BackPointer, params: Param[]): Guess {
  const [item, container] = [params[from], params[to]] as [Param, Param & { role: HandleRole }];
  const config = (waitsForItems: boolean) => ({
    classes: { [handleName(container.role.class.type)]: { waitsForItems } },
  });
  const afterwards =
    seenBy && "field" in seenBy
      ? `its \`${seenBy.field}\` can be set to NULL`
      : `nothing but its getter follows its pointer`;
  return {
    assumes: `\`${container.name}\` must close when it is disposed, and that if \`${item.name}\` outlasts it, ${afterwards}`,
    settings: [
      { when: "if closing can wait for the items", config: config(true) },
      { when: "if the library sees to them", config: config(false) },
    ],
  };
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
