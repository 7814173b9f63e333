// The pieces that every declaration of `ffi.ts` is made of.
import type { VariableStatementStructure } from "ts-morph";
import type { Declaration } from "../../c/model.js";
import { plainMarkdown } from "../docs/markdown.js";
import { CONST, Kind } from "../kinds.js";
import { docComment } from "../text.js";
import type { FfiScope } from "./locals.js";

export const PURE = "/* @__PURE__ */";

/** The C text, then notes of our own. The header's comments are in `index.ts`. */
export function docsOf({ deprecated }: Pick<Declaration, "deprecated">, spelling?: string, note?: string): string[] {
  const own = spelling && (note ? `\`${docComment(spelling)}\`\n${note}` : `\`${docComment(spelling)}\``);
  if (deprecated === undefined) return own ? [own] : [];
  const tag = `@deprecated ${plainMarkdown(deprecated)}`.trimEnd();
  return [own ? `${own}\n${tag}` : tag];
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
