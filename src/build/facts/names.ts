// Takes the names that a header leaves out from the library's debug information.

import type { CFunction } from "../../c/model.js";
import type { LearntEntry } from "../../facts/known.js";
import { lacksNames } from "../../read/names/unnamed.js";
import type { Code } from "./code.js";
import { learnable } from "./learning.js";

const PLAIN_NAME = /^[A-Za-z_]\w{0,63}$/;

/**
 * Adds `names` to the entries. Those of the `earlier` entries stay where this build of the library has none, and with
 * `keepsEarlier` in any case, so that debug information on one machine and not on another makes nothing stale.
 */
export async function addNames(
  entries: Map<string, LearntEntry>,
  earlier: Map<string, LearntEntry>,
  { declarations, libraries }: Code,
  keepsEarlier: boolean,
): Promise<void> {
  const lacking = learnable(declarations.model).filter(lacksNames);
  const found = new Map<string, (string | undefined)[]>();
  if (lacking.length > 0 && !keepsEarlier && declarations.model.target.os === "linux") {
    const { readParameterNames } = await import("../../binary/debug/index.js");
    const wanted = new Set(lacking.map(({ symbol }) => symbol));
    // Of two that define a symbol, the first is the one that is called.
    for (const library of libraries.toReversed())
      for (const [symbol, names] of readParameterNames(library, wanted)) found.set(symbol, names);
  }
  for (const fn of lacking) {
    const [entry, before] = [entries.get(fn.name), earlier.get(fn.name)];
    const kept = before?.signature === entry?.signature ? before?.facts.names : undefined;
    const names = missingNames(fn, found.get(fn.symbol)) ?? kept;
    if (entry && names) entry.facts = { ...entry.facts, names };
  }
}

function missingNames(
  { type }: CFunction,
  defined: (string | undefined)[] | undefined,
): Record<number, string> | undefined {
  if (defined?.length !== type.params.length) return undefined;
  const names = defined.flatMap((name, at) =>
    name && PLAIN_NAME.test(name) && !type.params[at]?.name ? [[at, name]] : [],
  );
  return names.length > 0 ? Object.fromEntries(names) : undefined;
}
