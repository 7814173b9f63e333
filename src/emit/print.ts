// The only module that loads ts-morph.
import { printStructure, type StatementStructures, ts } from "ts-morph";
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
    parts.push(text.trimEnd().replace(/\n {2}([\]}]\)?;)$/, "\n$1"));
    wasTall = isTall || belongsAbove;
    wasImport = isImport;
  }
  return `${parts.join("\n")}\n`;
}

const compilerOptions: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  newLine: ts.NewLineKind.LineFeed,
  verbatimModuleSyntax: true,
};

/** TSDoc is left out: it is in the declarations, and here it would only slow the import. */
export function stripTypes(source: string): string {
  const bare = source.replace(/^ *\/\*\*(?:[^*]|\*(?!\/))*\*\/\n/gm, "");
  return ts.transpileModule(bare, { compilerOptions, jsDocParsingMode: ts.JSDocParsingMode.ParseNone }).outputText;
}

const SYMBOLS = ["dispose", "asyncDispose", "iterator", "asyncIterator"].map(
  (name) => `readonly ${name}: unique symbol;`,
);

/** The compiler has no library here, and would declare a method twice if it did not know the symbol that names it. */
export function declarationsOf(source: string): string {
  const withSymbols = `${source}\ndeclare global { interface SymbolConstructor { ${SYMBOLS.join(" ")} } }`;
  const { outputText } = ts.transpileDeclaration(withSymbols, { compilerOptions });
  return outputText.replace(/^declare global \{\n +interface SymbolConstructor [^}]*\}\n\}\n/m, "");
}
