// What the accessors of an array and of its counts call, in place of going straight to the field.

import type { FacadeClass, Field } from "../../infer/facade/model.js";
import { stringLiteral } from "../text.js";
import type { FacadeFile } from "./file.js";
import { recordOf } from "./values.js";

export function isCount({ tied, field }: Field): boolean {
  return tied?.some(({ counts }) => counts.includes(field.name)) === true;
}

export function viewOf(how: "fieldsOf" | "numbersOf", owner: FacadeClass, file: FacadeFile): string {
  if (!owner.countsMayWait) return file.call(how, "this", recordOf(owner, file));
  return `${file.imports.use("counted-fields", "despiteCounts")}(${file.use(how)}, this, ${recordOf(owner, file)})`;
}

export function countIn({ field }: Field, owner: FacadeClass, file: FacadeFile): string {
  const args = ["this", recordOf(owner, file), stringLiteral(field.name)];
  return `${file.imports.use("counted-fields", "countIn")}(${args.join(", ")})`;
}

/** No statement for a field that is not tied to another. */
export function tiedCall(
  helper: "checkCounts" | "repointed" | "setCount",
  { tied, field }: Field,
  owner: FacadeClass,
  file: FacadeFile,
  ...rest: string[]
): string[] {
  if (!tied) return [];
  const arrays = tied.map(({ pointer, size, counts, kind, mayBeNull, rivals = [] }) => {
    const parts = [stringLiteral(pointer), size, `[${counts.map(stringLiteral).join(", ")}]`];
    const whenNull = mayBeNull ? "true" : rivals.length > 0 && `[${rivals.map(stringLiteral).join(", ")}]`;
    if (kind || whenNull) parts.push(kind ? `"${kind}"` : "undefined");
    return `[${parts.join(", ")}${whenNull ? `, ${whenNull}` : ""}]`;
  });
  const args = ["this", recordOf(owner, file), `[${arrays.join(", ")}]`, stringLiteral(field.name), ...rest];
  return [`${file.imports.use("counted-fields", helper)}(${args.join(", ")});`];
}
