import type { Expander } from "./expander.js";
import { type Definition, type Part, partsOf } from "./macro.js";
import { scanned, scanToken } from "./scan.js";
import { copyToken, fail, type PpToken, tokenAt } from "./token.js";

/** The result of an expansion. What expanded to nothing at its edges leaves marks, which `#` and `##` can tell. */
export interface Run {
  tokens: PpToken[];
  /** Whether a space is left behind the last token. One before the first is on that token. */
  spaceAfter: boolean;
  /** An empty operand of `##` still takes part in the paste. */
  startsEmpty?: boolean;
  endsEmpty?: boolean;
}

interface Call {
  macro: Definition;
  site: PpToken;
  /** One short when the variable arguments were left out. */
  args: PpToken[][];
  expandedArgs: (Run | undefined)[];
  expander: Expander;
}

const NOTHING: PpToken[] = [];

/** A macro's body with the arguments put in and `#` and `##` applied. Every token of the result is new. */
export function substitute(macro: Definition, site: PpToken, args: PpToken[][], expander: Expander): Run {
  return fill(partsOf(macro), { macro, site, args, expandedArgs: [], expander });
}

function fill(parts: Part[], call: Call): Run {
  const tokens: PpToken[] = [];
  let pasting = false;
  let startsEmpty = false;
  let endsEmpty = false;
  let space = false;
  call.expander.charge(parts.length + 1, call.site);
  for (const part of parts) {
    if (!pasting) space ||= part.spaceBefore;
    if (part.param < 0 && !part.optional && !pasting) {
      tokens.push(tokenAt(call.site, part.token.kind, part.token.text, space));
      space = endsEmpty = false;
      pasting = part.pasted;
      continue;
    }
    const run = runOf(part, pasting || part.pasted, call);
    const piece = run.tokens;
    let left: PpToken | undefined = pasting && !endsEmpty && !run.startsEmpty ? tokens.at(-1) : undefined;
    const gnuComma = left?.text === "," && part.param === variadicIndex(call) && !part.stringified;
    if (gnuComma) {
      // `, ## __VA_ARGS__` pastes nothing, and drops the comma when there are no variable arguments.
      if (call.args[part.param] === undefined) tokens.pop();
      left = undefined;
    }
    if (gnuComma || piece !== call.args[part.param]) space ||= piece[0]?.spaceBefore ?? false;
    call.expander.charge(piece.length, call.site);
    if (tokens.length === 0 && !part.pasted && (piece.length === 0 || run.startsEmpty)) startsEmpty = true;
    for (let index = 0; index < piece.length; index++) {
      const token = piece[index] as PpToken;
      if (index === 0 && left) tokens[tokens.length - 1] = paste(left, token, call);
      else tokens.push(copyToken(token, index === 0 ? space : token.spaceBefore));
    }
    space = run.spaceAfter || (space && piece.length === 0);
    endsEmpty = piece.length === 0 ? !left : (run.endsEmpty ?? false);
    pasting = part.pasted;
  }
  return { tokens, spaceAfter: space, startsEmpty, endsEmpty };
}

function variadicIndex({ macro }: Call): number | undefined {
  return macro.variadic && macro.params ? macro.params.length - 1 : undefined;
}

function runOf(part: Part, unexpanded: boolean, call: Call): Run {
  const written = call.args[part.param] ?? NOTHING;
  const optional = part.optional && fill(hasVariableArguments(call) ? part.optional : [], call);
  if (part.stringified) return { tokens: [stringify(optional?.tokens ?? written, call)], spaceAfter: false };
  if (optional) return optional;
  if (part.param >= 0 && !unexpanded) return expandedArgument(part.param, call);
  const tokens = part.param < 0 ? [tokenAt(call.site, part.token.kind, part.token.text, false)] : written;
  return { tokens, spaceAfter: false };
}

function hasVariableArguments(call: Call): boolean {
  return expandedArgument(variadicIndex(call) ?? 0, call).tokens.length > 0;
}

function expandedArgument(param: number, call: Call): Run {
  call.expandedArgs[param] ??= call.expander.expandArgument(call.args[param] ?? NOTHING, call.site);
  return call.expandedArgs[param];
}

function paste(left: PpToken, right: PpToken, call: Call): PpToken {
  const text = left.text + right.text;
  call.expander.charge(text.length >> 3, call.site);
  if (scanToken(text, 0) !== text.length) {
    fail(call.site, `pasting ${left.text} and ${right.text} in the macro ${call.macro.name} does not give one token`);
  }
  const pasted = tokenAt(call.site, scanned.kind, text, left.spaceBefore);
  pasted.uses = left.uses;
  return pasted;
}

function stringify(tokens: PpToken[], call: Call): PpToken {
  let text = "";
  for (const token of tokens) {
    call.expander.charge(1 + (token.text.length >> 3), call.site);
    if (token.spaceBefore && text !== "") text += " ";
    text += token.kind === "string" || token.kind === "char" ? token.text.replace(/["\\]/g, "\\$&") : token.text;
  }
  return tokenAt(call.site, "string", `"${text}"`, false);
}
