import type { Expander } from "./expander.js";
import { type Definition, type Part, partsOf } from "./macro.js";
import { scanned, scanToken } from "./scan.js";
import { copyToken, fail, type PpToken, tokenAt } from "./token.js";

interface Call {
  macro: Definition;
  site: PpToken;
  /** One short when the variable arguments were left out. */
  args: PpToken[][];
  expandedArgs: (PpToken[] | undefined)[];
  expander: Expander;
}

const NOTHING: PpToken[] = [];

/** A macro's body with the arguments put in and `#` and `##` applied. Every token of the result is new. */
export function substitute(macro: Definition, site: PpToken, args: PpToken[][], expander: Expander): PpToken[] {
  return fill(partsOf(macro), { macro, site, args, expandedArgs: [], expander }).tokens;
}

/** An empty operand of `##` still takes part in the paste: `startsEmpty` and `endsEmpty` say where one is left. */
interface Filled {
  tokens: PpToken[];
  startsEmpty: boolean;
  endsEmpty: boolean;
}

function fill(parts: Part[], call: Call): Filled {
  const tokens: PpToken[] = [];
  let pasting = false;
  let startsEmpty = false;
  let endsEmpty = false;
  let space = false;
  call.expander.charge(parts.length, call.site);
  for (const part of parts) {
    if (!pasting) space ||= part.spaceBefore;
    if (part.param < 0 && !part.optional && !pasting) {
      tokens.push(tokenAt(call.site, part.token.kind, part.token.text, space));
      space = endsEmpty = false;
      pasting = part.pasted;
      continue;
    }
    const inner = part.optional && !part.stringified ? fillOptional(part.optional, call) : undefined;
    const piece = inner?.tokens ?? pieceOf(part, pasting || part.pasted, call);
    let left: PpToken | undefined = pasting && !endsEmpty && !inner?.startsEmpty ? tokens.at(-1) : undefined;
    if (left?.text === "," && isVariadicParam(part, call)) {
      // GNU's `, ## __VA_ARGS__` pastes nothing, and drops the comma when there are no variable arguments.
      if (call.args[part.param] === undefined) tokens.pop();
      left = undefined;
      space = piece[0]?.spaceBefore ?? false;
    }
    call.expander.charge(piece.length, call.site);
    if (tokens.length === 0 && !part.pasted && (piece.length === 0 || inner?.startsEmpty)) startsEmpty = true;
    for (let index = 0; index < piece.length; index++) {
      const token = piece[index] as PpToken;
      if (index === 0 && left) tokens[tokens.length - 1] = paste(left, token, call);
      else tokens.push(copyToken(token, index === 0 ? space : token.spaceBefore));
    }
    if (piece.length > 0) space = false;
    endsEmpty = piece.length === 0 ? !left : (inner?.endsEmpty ?? false);
    pasting = part.pasted;
  }
  return { tokens, startsEmpty, endsEmpty };
}

function isVariadicParam(part: Part, { macro }: Call): boolean {
  return macro.variadic && !part.stringified && part.param === (macro.params?.length ?? 0) - 1;
}

function pieceOf(part: Part, unexpanded: boolean, call: Call): PpToken[] {
  const written = call.args[part.param] ?? NOTHING;
  if (part.stringified) return [stringify(part.optional ? fillOptional(part.optional, call).tokens : written, call)];
  if (part.param < 0) return [tokenAt(call.site, part.token.kind, part.token.text)];
  return unexpanded ? written : expandedArgument(part.param, call);
}

function fillOptional(parts: Part[], call: Call): Filled {
  const present = expandedArgument((call.macro.params?.length ?? 0) - 1, call).length > 0;
  return fill(present ? parts : [], call);
}

function expandedArgument(param: number, call: Call): PpToken[] {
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
  return tokenAt(call.site, "string", `"${text}"`);
}
