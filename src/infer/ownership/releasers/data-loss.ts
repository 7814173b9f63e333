// A function that destroys data is no destructor: called at garbage collection, it would delete what the user stored.
import { resolve } from "../../../c/types.js";
import { summaryOf } from "../comments/passages.js";
import type { Survey } from "../library.js";
import type { Ending } from "./ending.js";

const TWO_EDGED = /^(delete|del|destroy|drop|discard)$/;
const MEMORY = /\b(free|releas|dealloc|memory|resources|destructor|handle)/i;
const STORED =
  /\b(disk|file ?system|permanent|irrevers|persist|stored|storage|(from|in|on) (the|its|a) (\w+ )?(database|repository|server|store|table|directory|archive|index)|(its|the|all) (\w+ )?(files?|rows|records|data)\b)/i;

/** Why calling it might delete more than memory, if it might. */
export function dataLoss({ subject, verb }: Ending, { api, action }: Survey): string | undefined {
  const { fn, handle } = subject;
  if (!handle || !TWO_EDGED.test(verb)) return undefined;
  const summary = summaryOf(fn);
  if (STORED.test(summary) && !MEMORY.test(summary)) return `the comment on ${fn.name} speaks of stored data`;
  if (MEMORY.test(summary) || verb === "destroy" || verb === "discard") return undefined;
  if (resolve(fn.type.result).kind === "void") return undefined;
  // Freeing memory cannot fail. A status is innocent only where the object plainly lives in memory alone.
  const inMemory = api
    .usage(handle)
    .outputs.slice(0, 64)
    .some((site) => {
      const made = action(site.fn).making;
      return made === "new" || made === "alloc" || (made !== undefined && api.signature(site.fn).inputs.length === 0);
    });
  return inMemory ? undefined : `${fn.name} can fail, so it may delete stored data`;
}
