// The only module that loads ts-morph.
import { printStructure, type StatementStructures } from "ts-morph";
import { Kind } from "./kinds.js";
import { MARKER_LINE } from "./marker.js";

/** Each statement is printed by itself, which keeps time and memory linear. */
export function printModule(statements: (StatementStructures | string)[]): string {
  const parts = [MARKER_LINE];
  let wasTall = false;
  let wasImport = true;
  for (const statement of statements) {
    const text = typeof statement === "string" ? statement : printStructure(statement, { indentNumberOfSpaces: 2 });
    const isImport = typeof statement !== "string" && statement.kind === Kind.ImportDeclaration;
    const isTall = text.includes("\n");
    const belongsAbove = /^let /.test(text);
    if (!belongsAbove && (isTall || wasTall || wasImport !== isImport)) parts.push("");
    // ts-morph indents every further line of an initialiser, also the one that closes it.
    parts.push(
      text
        .trimEnd()
        .replace(/, +$/gm, ",")
        .replace(/\n {2}([\]}]\)?;)$/, "\n$1"),
    );
    wasTall = isTall || belongsAbove;
    wasImport = isImport;
  }
  return `${parts.join("\n")}\n`;
}
