import { readable } from "../text/decode.js";
import type { Expander } from "./expander.js";
import { markOnce } from "./include.js";
import { tokenize } from "./lexer.js";
import { placeOf } from "./model.js";
import { readOperand } from "./operators.js";
import type { Session } from "./session.js";
import { fail, type PpToken, spell, tokenAt, unquote } from "./token.js";

/** Acts on a pragma that is the preprocessor's own; any other becomes a token for the parser. */
export function runPragma(session: Session, site: PpToken, tokens: PpToken[]): PpToken | undefined {
  const [first, second, third] = tokens;
  const { macros, pushedMacros, frame } = session;
  const operand = third?.kind === "string" ? unquote(third.text) : "";
  switch (first?.text === "GCC" || first?.text === "clang" ? `GCC ${second?.text}` : first?.text) {
    case "once":
      if (frame) markOnce(session, frame.loaded.file);
      return undefined;
    case "push_macro":
      if (!pushedMacros.has(operand)) pushedMacros.set(operand, []);
      pushedMacros.get(operand)?.push(macros.get(operand));
      session.keep(1, site);
      return undefined;
    case "pop_macro": {
      const stack = pushedMacros.get(operand);
      if (!stack?.length) return undefined;
      const saved = stack.pop();
      macros.delete(operand);
      if (saved) macros.set(operand, saved);
      return undefined;
    }
    case "GCC warning":
      session.warn({ message: readable(operand), place: placeOf(site) });
      return undefined;
    case "GCC error":
      return fail(site, readable(operand));
    case "GCC system_header":
    case "GCC poison":
    case "GCC deprecated":
    case "GCC dependency":
      return undefined;
    case "pack":
      // clang and MSVC expand macros here. gcc does not, and takes any name for a label.
      if (macros.has("__GNUC__") && !macros.has("__clang__")) break;
      return tokenAt(site, "pragma", spell(session.expander(tokens).rest()), true);
  }
  return tokenAt(site, "pragma", spell(tokens), true);
}

/** `_Pragma("...")`, and MSVC's `__pragma(...)`. */
export function runPragmaOperator(session: Session, name: PpToken, expander: Expander): PpToken | undefined {
  const operand = readOperand(name, expander);
  if (name.text === "__pragma") return runPragma(session, name, operand);
  const [literal] = operand;
  if (literal?.kind !== "string" || operand.length > 1) fail(name, "_Pragma needs one string in parentheses");
  return runPragma(session, name, tokenize(unquote(literal.text), name.file, session.tally));
}
