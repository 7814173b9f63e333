// Pointers to numbers or bytes in a struct, of which the last may say where the others end.

import { pointsToConst } from "../../c/types.js";
import { isVoidPointer } from "../../read/data-types.js";
import type { Context } from "./context.js";
import { lengthSetting } from "./field-extents.js";
import { runsOf, type Struct } from "./field-spans.js";
import type { Field } from "./model.js";

export function markRuns(fields: Field[], struct: Struct, context: Context): Field[] {
  for (const run of runsOf(struct, context)) {
    const members = run.flatMap((field) => fields.find((each) => each.field === field && takesArray(each)) ?? []);
    const [start, end] = [members[0], members.at(-1)];
    if (!start || start === end || end?.field !== run.at(-1)) continue;
    const names = members.map(({ field }) => field.name);
    const isWritten = members.some(({ field }) => !pointsToConst(field.type));
    for (const each of members) Object.assign(each, { run: { names, isWritten }, guesses: undefined });
    const assumes = `\`${start.field.name}\` may end at \`${names.at(-1)}\`, so C gets separate arrays as copies in one block`;
    start.guesses = [{ assumes, settings: [{ when: "if not", config: lengthSetting(start.field, struct, false) }] }];
  }
  return fields;
}

function takesArray({ write, tied, read, field }: Field): boolean {
  if (tied || ("length" in read && read.length)) return false;
  return write?.kind === "buffer" || (write?.kind === "plain" && isVoidPointer(field.type));
}
