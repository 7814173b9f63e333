// A function that frees a part of an object ends the objects that were borrowed for that part.

import * as lex from "../../read/lexicon/index.js";
import type { Fn } from "../../read/model.js";
import { reinitializes } from "../../read/signature/idioms.js";
import type { Context } from "./context.js";
import type { Facade, Member } from "./model.js";
import { formsOf } from "./visible.js";

export function markFreedParts({ classes, functions }: Facade, { ownership: { api } }: Context): void {
  const getters = new Set<Fn>();
  const groups = [functions, ...classes.map(({ members }) => members)];
  const forEach = (visit: (member: Member, fn: Fn) => void): void => {
    for (const members of groups) for (const member of members) visit(member, api.of(member.call.function));
  };
  forEach(({ call }, fn) => {
    const of = wholeOf(fn);
    const role = of === undefined ? undefined : call.params[of]?.role;
    if (of === undefined || role?.kind !== "handle" || role.byAddress) return;
    if (role.transfer !== "none" && role.transfer !== "kept") return;
    const fields = role.class.fields.filter(({ read, isTwin }) => read.kind === "handle" && !isTwin);
    const getter = getterOf(fn);
    if (fields.length === 0 && !getter) return;
    for (const field of fields) field.isPart = true;
    if (getter) getters.add(getter);
    for (const form of formsOf(call)) form.freesParts = { of, getter: getter?.name };
  });
  if (getters.size === 0) return;
  forEach(({ call }, fn) => {
    const isLent = call.result?.kind === "handle" && !call.result.release && !call.list;
    if (getters.has(fn) && isLent && call.params[0]?.role.kind === "handle") call.lendsPart = true;
  });
}

function wholeOf(fn: Fn): number | undefined {
  const { ending } = fn;
  if (ending && ending.rank >= lex.RANK.destroy && ending.rank < lex.RANK.counted) return ending.subject.at as number;
  return reinitializes(fn) ? 0 : undefined;
}

/** `image_get_palette` for `image_free_palette`. */
function getterOf(fn: Fn): Fn | undefined {
  const getter = fn.params.length === 1 && fn.ending?.verb ? fn.twin(fn.ending.verb, "get") : undefined;
  const isOfSame = getter?.params.length === 1 && getter.handles[0]?.handle === fn.handles[0]?.handle;
  return isOfSame && getter.result?.handle && getter.result.handle !== fn.handles[0]?.handle ? getter : undefined;
}
