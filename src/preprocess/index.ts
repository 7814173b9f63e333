import type { Warn } from "../diagnostics.js";
import { dialectOf } from "./builtin/features.js";
import { predefinedMacros } from "./builtin/macros.js";
import { Expander } from "./expander.js";
import { fromText } from "./files.js";
import { enterFile } from "./include.js";
import { lateExpansion } from "./late-expansion.js";
import type { MacroUse, Preprocessed, PreprocessRequest, SourceFile, Token } from "./model.js";
import { defineOperators } from "./operators.js";
import { runPragmaOperator } from "./pragma.js";
import { Reader } from "./reader.js";
import type { Found } from "./search.js";
import { Session } from "./session.js";

export function preprocess(request: PreprocessRequest, warn: Warn): Preprocessed {
  const session = new Session(request, warn);
  const tokens: Token[] = [];
  const macroUses: MacroUse[] = [];

  function read(found: Found): SourceFile {
    const file = enterFile(session, found);
    const expander = new Expander(session.macros, session.meter, new Reader(session));
    for (let token = expander.next(); token; token = expander.next()) {
      if (token.uses) for (const name of token.uses) macroUses.push({ name, index: tokens.length });
      // A long text, or a note of a macro's use, takes as much memory as further tokens.
      session.keep(1 + (token.text.length >> 6) + (token.uses?.length ?? 0), token);
      const isPragma = token.text === "_Pragma" || token.text === "__pragma";
      const result = isPragma ? runPragmaOperator(session, token, expander) : token;
      if (result) tokens.push(result);
    }
    return file;
  }

  const predefined = fromText("<built-in>/macros.h", request.predefined ?? predefinedMacros(request.target), true);
  read({ loaded: predefined, nextDir: 0 });
  const dialect = dialectOf(session.macros);
  defineOperators(session, predefined.file, dialect);
  read({ loaded: fromText("<command line>", commandLineMacros(request), true), nextDir: 0 });
  // gcc reads this header of the C library before any other.
  const prelude =
    dialect === "gcc" && request.target.os === "linux" && session.search.find("stdc-predef.h", undefined, 0);
  if (prelude) read(prelude);
  const roots = new Set(request.headers.map((header) => session.search.findRoot(header)).map(read));

  return {
    tokens,
    roots: [...roots],
    files: session.files,
    absentPaths: session.search.absentPaths,
    macros: session.macros,
    macroUses,
    expand: lateExpansion(session, predefined.file),
  };
}

/** The directives that `-D` and `-U` stand for. */
function commandLineMacros({ defines, undefines }: Pick<PreprocessRequest, "defines" | "undefines">): string {
  const definitions = defines.map((text) => `#define ${text.includes("=") ? text.replace("=", " ") : `${text} 1`}`);
  const lines = [...definitions, ...undefines.map((name) => `#undef ${name}`)];
  // The comment keeps a final backslash from joining two of them.
  return lines.map((line) => `${line.replace(/[\r\n]/g, " ")} /**/\n`).join("");
}
