// The pieces that every declaration of `ffi.ts` is made of.
import type { VariableStatementStructure } from "ts-morph";
import type { Declaration } from "../../c/model.js";
import { CONST, Kind } from "../kinds.js";
import { docComment } from "../text.js";
import type { FfiScope } from "./locals.js";

export const PURE = "/* @__PURE__ */";

/** The C text, then notes of our own. The header's comments are in `index.ts`. */
export function docsOf({ deprecated }: Pick<Declaration, "deprecated">, spelling?: string, note?: string): string[] {
  if (deprecated === undefined && spelling === undefined) return [];
  const lines = [spelling && `\`${spelling}\``, note, deprecated !== undefined && `@deprecated ${deprecated}`];
  return [docComment(lines.filter(Boolean).join("\n"))];
}

export function constant(
  scope: FfiScope,
  exportName: string,
  parts: { type?: string | undefined; initializer: string; docs?: string[] },
): VariableStatementStructure {
  const { name, isExported } = scope.declare(exportName);
  const { type, initializer, docs } = parts;
  return {
    kind: Kind.VariableStatement,
    declarationKind: CONST,
    isExported,
    docs,
    declarations: [{ name, type, initializer }],
  };
}
