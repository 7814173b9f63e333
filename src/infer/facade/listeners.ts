// Pairs the calls that add a closure with those that remove it, as `on` and `off` do.

import { spellType } from "../../c/spell.js";
import * as lex from "../../read/lexicon/index.js";
import { wordsOf } from "../../read/names/words.js";
import type { Call, CallbackRole } from "./model.js";

export function pairListeners(calls: Call[]): void {
  const byType = new Map<string, { adding: CallbackRole[]; removing: [Call, CallbackRole][] }>();
  for (const call of calls) {
    const callbacks = call.params.filter(({ role }) => role.kind === "callback");
    if (callbacks.length !== 1) continue;
    const role = callbacks[0]?.role as CallbackRole;
    const key = signatureOf(role);
    const group = byType.get(key) ?? { adding: [], removing: [] };
    byType.set(key, group);
    if (removes(call)) group.removing.push([call, role]);
    else if (staysRegistered(call, role)) group.adding.push(role);
  }
  for (const [type, { adding, removing }] of byType) {
    // With nothing that adds one, it is a callback like any other: `remove_matching(list, test)`.
    if (adding.length === 0 || removing.length === 0) continue;
    for (const role of adding) role.listensAs = type;
    for (const [call, role] of removing) {
      role.listensAs = type;
      role.kept = false;
      call.keeping = undefined;
    }
  }
}

function removes({ function: fn }: Call): boolean {
  const words = wordsOf(fn.name);
  return words.has(lex.UNLISTENS) && !words.has(lex.ABOUT_REMOVING);
}

/** Its address can be used again only if nothing but the end of its holder frees it. */
function staysRegistered({ keeping, params }: Call, { kept }: CallbackRole): boolean {
  if (!kept || !keeping || keeping.replacedBy) return false;
  return keeping.owner === "process" || keeping.owner === params.findIndex(({ role }) => role.kind === "handle");
}

function signatureOf({ type }: CallbackRole): string {
  return spellType({
    ...type,
    params: type.params.map(({ type }) => ({ name: undefined, type, attributes: [], macros: [] })),
  });
}
