import { LIMITS, type Limit, LimitError } from "./limits.js";
import type { Definition, MacroTable } from "./macro.js";
import { placeOf } from "./model.js";
import { type Run, substitute } from "./substitute.js";
import { copyToken, FROM_BODY, fail, PAINTED, type PpToken } from "./token.js";

/** Where tokens come from once every expansion has been read. */
export interface TokenSource {
  /** With `inCall`, the end of a file ends the input: arguments cannot run on into the including file. */
  next(inCall: boolean): PpToken | undefined;
  atParenthesis(): boolean;
}

/** What expansion has cost so far. All expanders of a run share it. */
export interface Meter {
  work: number;
  /** What one use of a macro may cost. */
  limit: Limit;
}

interface Context {
  tokens: PpToken[];
  index: number;
  spaceAfter: boolean;
  macro: Definition | undefined;
}

const NO_ARGUMENTS: PpToken[][] = [];
const MOST_USES_AT_A_TOKEN = 32;

/** Replaces macros in a stream of tokens. Expansions being read are a stack, so chains of macros cost no recursion. */
export class Expander {
  /** Whether it is expanding a macro's argument, ahead of substitution. */
  inArgument = false;
  private depth = 0;
  private readonly macros: MacroTable;
  private readonly meter: Meter;
  private source: TokenSource | undefined;
  private contexts: Context[] = [];
  private outermost: PpToken | undefined = undefined;
  private workBefore: number;
  /** An expansion may be empty, so what stood before its name goes to whichever token comes next. */
  private pendingSpace = false;
  /** The same for the space at the end of an expansion that has been read. */
  private spaceLeft = false;
  private pendingUses: string[] | undefined = undefined;

  constructor(macros: MacroTable, meter: Meter, input: TokenSource | PpToken[]) {
    this.macros = macros;
    this.meter = meter;
    this.workBefore = meter.work;
    if (Array.isArray(input)) this.contexts.push({ tokens: input, index: 0, spaceAfter: false, macro: undefined });
    this.source = Array.isArray(input) ? undefined : input;
  }

  /** The next token with all macros replaced. */
  next(): PpToken | undefined {
    for (;;) {
      let token = this.nextUnexpanded();
      if (token === undefined) return undefined;
      const macro = token.kind === "identifier" && !(token.flags & PAINTED) ? this.macros.get(token.text) : undefined;
      if (macro) {
        if (macro.active) token = painted(token);
        else if (macro.compute) token = macro.compute(token, this) ?? token;
        else if (this.enter(macro, token)) continue;
      }
      return this.pendingSpace || this.pendingUses ? this.withPending(token) : token;
    }
  }

  nextUnexpanded(inCall = false): PpToken | undefined {
    const context = this.openContext();
    const token = context ? context.tokens[context.index++] : this.source?.next(inCall);
    if (!this.spaceLeft || !token) return token;
    this.spaceLeft = false;
    return copyToken(token, true);
  }

  /** All that is left. A failure leaves no macro marked as active. */
  rest(): PpToken[] {
    const tokens: PpToken[] = [];
    try {
      for (let token = this.next(); token; token = this.next()) tokens.push(token);
    } finally {
      for (const { macro } of this.contexts) if (macro) macro.active = false;
    }
    return tokens;
  }

  /** Expands an argument as if it were all the input there is. */
  expandArgument(tokens: PpToken[], site: PpToken): Run {
    const [first] = tokens;
    if (!first || !tokens.some((token) => token.kind === "identifier" && this.macros.has(token.text)))
      return { tokens, spaceAfter: false };
    const { contexts, source, pendingSpace, pendingUses, inArgument } = this;
    this.inArgument = true;
    this.contexts = [
      { tokens: tokens.with(0, copyToken(first, false)), index: 0, spaceAfter: false, macro: undefined },
    ];
    this.source = this.pendingUses = undefined;
    this.pendingSpace = false;
    try {
      return { tokens: this.nested(site, () => this.rest()), spaceAfter: this.pendingSpace || this.spaceLeft };
    } finally {
      this.contexts = contexts;
      this.source = source;
      this.spaceLeft = false;
      this.inArgument = inArgument;
      this.pendingSpace = pendingSpace;
      this.pendingUses = pendingUses;
    }
  }

  /** Runs a step that recurses, within the limit on nesting. */
  nested<Result>(site: PpToken, step: () => Result): Result {
    if (++this.depth > LIMITS.nesting.most)
      throw new LimitError(`this use of ${site.text}`, LIMITS.nesting, placeOf(site));
    const result = step();
    this.depth--;
    return result;
  }

  charge(tokens: number, site: PpToken): void {
    const { meter } = this;
    meter.work += tokens;
    const limit =
      meter.work - this.workBefore > meter.limit.most ? meter.limit : meter.work > LIMITS.work.most && LIMITS.work;
    if (!limit) return;
    const culprit = this.outermost ?? site;
    throw new LimitError(`the expansion of ${culprit.text}`, limit, placeOf(culprit));
  }

  private openContext(): Context | undefined {
    const { contexts } = this;
    while (contexts.length > 0) {
      const context = contexts[contexts.length - 1] as Context;
      if (context.index < context.tokens.length) return context;
      if (context.macro) context.macro.active = false;
      this.spaceLeft ||= context.spaceAfter;
      contexts.pop();
    }
    return undefined;
  }

  private enter(macro: Definition, name: PpToken): boolean {
    if (!this.inArgument && this.contexts.length === (this.source ? 0 : 1) && !this.contexts[0]?.macro) {
      this.outermost = name;
      if (this.source) this.workBefore = this.meter.work;
    }
    if (macro.params) {
      const context = this.openContext();
      if (!(context ? context.tokens[context.index]?.text === "(" : this.source?.atParenthesis())) return false;
    }
    const args = macro.params ? this.readArguments(macro, macro.params.length, name) : NO_ARGUMENTS;
    const { tokens, spaceAfter } = substitute(macro, name, args, this);
    this.pendingSpace ||= name.spaceBefore;
    if (name.uses) this.noteUses(name.uses);
    if (!(name.flags & FROM_BODY)) this.noteUses([name.text]);
    macro.active = true;
    this.contexts.push({ tokens, index: 0, spaceAfter, macro });
    return true;
  }

  private readArguments(macro: Definition, count: number, name: PpToken): PpToken[][] {
    let arg: PpToken[] = [];
    const args = [arg];
    this.nextUnexpanded(true);
    for (let depth = 0; ; ) {
      const token = this.nextUnexpanded(true) ?? fail(name, `the arguments of the macro ${name.text} are never closed`);
      this.charge(1, name);
      if (token.kind === "punctuator") {
        if (token.text === "(") depth++;
        else if (token.text === ")" && depth-- === 0) break;
        else if (token.text === "," && depth === 0 && !(macro.variadic && args.length === count)) {
          arg = [];
          args.push(arg);
          continue;
        }
      }
      const active = this.contexts.length > 0 && token.kind === "identifier" && this.macros.get(token.text)?.active;
      arg.push(active ? painted(token) : token);
    }
    if (args.length === 1 && arg.length === 0 && count === (macro.variadic ? 1 : 0)) return NO_ARGUMENTS;
    if (args.length === count || (macro.variadic && args.length === count - 1)) return args;
    const wanted = macro.variadic ? `at least ${count - 1}` : count;
    return fail(name, `the macro ${name.text} takes ${wanted} argument${count === 1 ? "" : "s"}, not ${args.length}`);
  }

  private noteUses(names: string[]): void {
    if (!this.pendingUses) this.pendingUses = names;
    else if (this.pendingUses.length < MOST_USES_AT_A_TOKEN) this.pendingUses = this.pendingUses.concat(names);
  }

  private withPending(original: PpToken): PpToken {
    // An argument's tokens may be read again, unexpanded, by `#` or `##`.
    const token = this.inArgument ? copyToken(original) : original;
    token.spaceBefore ||= this.pendingSpace;
    if (token.uses) this.noteUses(token.uses);
    token.uses = this.pendingUses;
    this.pendingSpace = false;
    this.pendingUses = undefined;
    return token;
  }
}

function painted(token: PpToken): PpToken {
  const copy = copyToken(token);
  copy.flags |= PAINTED;
  return copy;
}
