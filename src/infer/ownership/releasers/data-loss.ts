// A function that destroys data is no destructor: called at garbage collection, it would delete what the user stored.
import * as lex from "../../../read/lexicon/index.js";
import type { Ending, Site } from "../../../read/model.js";

/** Why calling it might delete more than memory, if it might. */
export function dataLoss({ fn, subject: { handle }, verb, group }: Ending): string | undefined {
  if (!handle || !lex.TWO_EDGED.has(verb) || fn.comment.opening.says(lex.OF_MEMORY)) return undefined;
  if (fn.comment.opening.says(lex.OF_STORED_DATA)) return `the comment on ${fn.name} speaks of stored data`;
  if (fn.returnsVoid || (group !== "delete" && verb !== "drop")) return undefined;
  // Freeing memory cannot fail. A status is innocent only where the object plainly lives in memory alone.
  const isInMemory = ({ fn: { action, inputs } }: Site) =>
    action.making === "new" || action.making === "alloc" || (action.making && inputs.length === 0);
  return handle.outputs.slice(0, 64).some(isInMemory) ? undefined : `${fn.name} can fail, so it may delete stored data`;
}
