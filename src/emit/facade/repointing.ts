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
  const isRead = read.kind === "array" && hasCopy && file.facade.repointed?.withArrays.has(owner);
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
  isAsync: boolean,
  file: FacadeFile,
): { before: string[]; after: string[] } {
  const { repointed } = file.facade;
  if (!repointed) return NOTHING;
  const [handed, read, written]: [string[], string[], string[]] = [[], [], []];
  params.forEach(({ name, role }, index) => {
    if (role.kind !== "handle" && role.kind !== "struct") return;
    const object = index === receiver ? "this" : name;
    const given = role.kind === "handle" ? DOES[role.transfer] : undefined;
    const does = repointed.holders.has(role.class) && (given ?? (repointed.removers.has(fn) && "removes"));
    if (does)
      handed.push(
        `${file.imports.use("repointing", "handOverFields")}(${object}, ${stringLiteral(fn.name)}, "${does}");`,
      );
    if (!repointed.withArrays.has(role.class)) return;
    if (!does) read.push(object);
    if (!given) written.push(object);
  });
  const update = (helper: string, objects: string[]): string[] =>
    objects.length > 0 ? [`${file.imports.use("repointing", helper)}(${objects.join(", ")});`] : [];
  return {
    before: [...handed, ...update(isAsync ? "updateCopies" : "lendCopies", read)],
    after: update("updateCopies", written),
  };
}
