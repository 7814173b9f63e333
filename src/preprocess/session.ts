import type { Target } from "../c/target.js";
import type { Warn } from "../diagnostics.js";
import { Expander, type Meter } from "./expander.js";
import type { Lexer, Tally } from "./lexer.js";
import { LIMITS, LimitError } from "./limits.js";
import type { Definition, MacroTable } from "./macro.js";
import { type PreprocessRequest, placeOf, type SourceFile } from "./model.js";
import { type Found, HeaderSearch } from "./search.js";
import { type PpToken, shortened } from "./token.js";

export interface Conditional {
  /** The name in the opening directive. */
  directive: PpToken;
  taken: boolean;
  sawElse: boolean;
}

/** One reading of a file. */
export interface Frame extends Found {
  lexer: Lexer;
  conditionals: Conditional[];
  /** How many tokens and directives stood outside every conditional. A guarded file has one. */
  outerItems: number;
  guard: string | undefined;
  /** From `#line`. They change `__LINE__` and `__FILE__`, but not the places in diagnostics. */
  lineOffset: number;
  presumedName: string;
}

const MOST_WARNINGS = 1000;

/** The state of one translation unit. */
export class Session {
  readonly macros: MacroTable = new Map();
  readonly pushedMacros = new Map<string, (Definition | undefined)[]>();
  readonly frames: Frame[] = [];
  readonly files: SourceFile[] = [];
  /** The real paths of files with `#pragma once`. */
  readonly once = new Map<string, SourceFile>();
  readonly missingIncludes = new Set<string>();
  readonly meter: Meter = { work: 0, limit: LIMITS.expansion };
  readonly tally: Tally = { tokens: 0, comments: 0 };
  readonly search: HeaderSearch;
  readonly target: Target;
  readonly warn: Warn;
  textRead = 0;
  /** Set when a macro such as `__LINE__` is expanded. */
  usedPlace = false;
  private kept = 0;

  constructor(request: PreprocessRequest, warn: Warn) {
    const [plain, strict] = [new Set<string>(), new Set<string>()];
    this.search = new HeaderSearch(request);
    this.target = request.target;
    this.warn = (warning) => {
      const given = warning.strict ? strict : plain;
      if (given.has(warning.message) || given.size >= MOST_WARNINGS) return;
      given.add(warning.message);
      warn({ ...warning, message: shortened(warning.message) });
    };
  }

  get frame(): Frame | undefined {
    return this.frames[this.frames.length - 1];
  }

  expander(tokens: PpToken[]): Expander {
    return new Expander(this.macros, this.meter, tokens);
  }

  /** Counts what stays in memory until the end. */
  keep(tokens: number, site: PpToken): void {
    this.kept += tokens;
    if (this.kept > LIMITS.tokens.most) throw new LimitError("the text up to here", LIMITS.tokens, placeOf(site));
  }
}
