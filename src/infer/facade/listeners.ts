// Pairs the calls that add a closure with those that remove it, as `on` and `off` do.
import { spellType } from "../../c/spell.js";
import { phraseOf } from "./context.js";
import type { Call, CallbackRole } from "./model.js";
import { anyWord } from "./patterns.js";

const REMOVES = anyWord("off remove delete del unregister unsubscribe unwatch unlisten disconnect cancel");
/** `on_remove(callback)` adds one, and `remove_if(test)` calls it. */
const ABOUT_REMOVING = anyWord("on set add register if all foreach");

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
  const phrase = phraseOf(fn.name);
  return REMOVES.test(phrase) && !ABOUT_REMOVING.test(phrase);
}

/** Its address can be used again only if nothing but the end of its holder frees it. */
function staysRegistered({ keeping, params }: Call, { kept }: CallbackRole): boolean {
  if (!kept || !keeping || keeping.replacedBy) return false;
  return keeping.owner === "process" || keeping.owner === params.findIndex(({ role }) => role.kind === "handle");
}

function signatureOf({ type }: CallbackRole): string {
  return spellType({ ...type, params: type.params.map((param) => ({ ...param, name: undefined })) });
}
