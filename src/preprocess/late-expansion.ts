import { InputError } from "../diagnostics.js";
import { Expander } from "./expander.js";
import { tokenize } from "./lexer.js";
import { describeLimit, LIMITS, LimitError } from "./limits.js";
import { type Preprocessed, placeOf, type SourceFile } from "./model.js";
import { readOperand } from "./operators.js";
import type { Session } from "./session.js";
import type { PpToken } from "./token.js";

/** What is left to each expansion once the total is spent, so that runaway macros do not cost the others their value. */
const LAST_ALLOWANCE = { ...LIMITS.work, most: 200 };

/** `Preprocessed.expand`: its tokens stand in `file`. */
export function lateExpansion(session: Session, file: SourceFile): Preprocessed["expand"] {
  let spent = 0;
  return (text) => {
    const exhausted = spent > LIMITS.work.most;
    const meter = { work: 0, limit: exhausted ? LAST_ALLOWANCE : LIMITS.constantExpansion };
    session.usedPlace = false;
    try {
      const tokens = withoutPragmas(new Expander(session.macros, meter, tokenize(text, file)).rest(), session);
      return session.usedPlace ? undefined : tokens;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const macro = session.macros.get(text);
      if (error instanceof LimitError && macro) {
        const limit = describeLimit(error.limit === LAST_ALLOWANCE ? LIMITS.work : error.limit);
        session.warn({ message: `the macro ${text} is left out: it passes ${limit}`, place: placeOf(macro) });
      }
      return undefined;
    } finally {
      spent += meter.work;
    }
  };
}

/** A deprecated constant is often `_Pragma("GCC warning ...") 42`. */
function withoutPragmas(tokens: PpToken[], session: Session): PpToken[] {
  const isPragma = ({ text }: PpToken) => text === "_Pragma" || text === "__pragma";
  if (!tokens.some(isPragma)) return tokens;
  const input = new Expander(new Map(), { ...session.meter, work: 0 }, tokens);
  const kept: PpToken[] = [];
  for (let token = input.next(); token; token = input.next()) {
    if (isPragma(token)) readOperand(token, input);
    else kept.push(token);
  }
  return kept;
}
