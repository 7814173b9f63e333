// What goes around setting a pointer that the library may free, and around the calls that may see it.

import type { Call, FacadeClass, Field, HandleRole } from "../../infer/facade/model.js";
import { stringLiteral } from "../text.js";
import { namesOf } from "./field-arrays.js";
import type { FacadeFile } from "./file.js";
import { recordOf } from "./values.js";

export function repointing(
  { field, owning, tied = [] }: Field,
  owner: FacadeClass,
  where: string,
  file: FacadeFile,
): string {
  const counts = new Set(tied.flatMap(({ pointer, counts }) => (pointer === field.name ? counts : [])));
  const kind = owning?.kind ? [stringLiteral(owning.kind)] : [];
  const args = [
    "this",
    recordOf(owner, file),
    stringLiteral(field.name),
    "value",
    where,
    namesOf([...counts]),
    ...kind,
  ];
  return `${file.imports.use("repointing", "repointing")}(${args.join(", ")})`;
}

/** The array that a field was set to may have changed since C's copy was brought up to date. */
export function beforeReading({ field, read }: Field, owner: FacadeClass, file: FacadeFile): string[] {
  const hasCopy = owner.fields.some((each) => each.field === field && (each.owning || each.items));
  const isRead = read.kind === "array" && hasCopy && file.facade.repointed?.holders.has(owner);
  return isRead ? [`${file.imports.use("repointing", "updateCopies")}(this);`] : [];
}

const DOES: Partial<Record<HandleRole["transfer"], string>> = {
  destroyed: "ends",
  consumed: "takes",
  adopted: "takes",
};
const NOTHING = { before: [], after: [] };

export function aroundCall(
  { params, function: fn }: Call,
  receiver: number | undefined,
  file: FacadeFile,
): { before: string[]; after: string[] } {
  const { repointed } = file.facade;
  if (!repointed) return NOTHING;
  const [before, after]: [string[], string[]] = [[], []];
  params.forEach(({ name, role }, index) => {
    if ((role.kind !== "handle" && role.kind !== "struct") || !repointed.holders.has(role.class)) return;
    const object = index === receiver ? "this" : name;
    const given = role.kind === "handle" ? DOES[role.transfer] : undefined;
    const does = given ?? (repointed.removers.has(fn) ? "removes" : undefined);
    const update = (): string => `${file.imports.use("repointing", "updateCopies")}(${object});`;
    const args = `${object}, ${stringLiteral(fn.name)}, "${does}"`;
    before.push(does ? `${file.imports.use("repointing", "handOverFields")}(${args});` : update());
    if (!given) after.push(update());
  });
  return { before, after };
}
