// Reading a struct that a closure was given, from the copies that were made as the closure returned.

import { pointee } from "../../c/types.js";
import type { FacadeClass, Field } from "../../infer/facade/model.js";
import { stringLiteral } from "../text.js";
import type { FacadeFile } from "./file.js";
import { recordOf } from "./values.js";

/** The statement that declares `saved$`, for a field that may have a copy. */
export function savedView({ field, read }: Field, owner: FacadeClass, file: FacadeFile): string | undefined {
  if (!owner.isLent || !pointee(field.type) || (read.kind !== "string" && read.kind !== "array")) return undefined;
  const args = ["this", recordOf(owner, file), stringLiteral(field.name)];
  return `const saved$ = ${file.imports.use("lent-struct", "savedFields")}(${args.join(", ")});`;
}

/** What goes before the expression that gives a struct inside another. */
export function orSavedPart({ field }: Field, part: FacadeClass, owner: FacadeClass, file: FacadeFile): string {
  if (!owner.isLent || !part.isLent) return "";
  const args = ["this", part.name, recordOf(part, file), stringLiteral(field.name)];
  return `${file.imports.use("lent-struct", "savedPart")}(${args.join(", ")}) ?? `;
}
