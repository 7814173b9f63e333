// What looks like a call and is folded by the compiler.
import { compatible } from "../../c/compatible.js";
import { foldCall } from "../../c/folded-calls.js";
import { constantValue, convert, decay, integerValue, type Operand } from "../../c/operand.js";

import { Refusal } from "../../c/refusal.js";
import { isConst } from "../../c/types.js";
import type { Cursor } from "../cursor.js";
import { readTypeName } from "../type-name.js";
import { evaluate } from "./index.js";
import { member } from "./objects.js";
import { readArguments, readSuffixes } from "./postfix.js";

/** Reads the arguments if `name` is a built-in; otherwise reads nothing. */
export function readBuiltinCall(name: string, cursor: Cursor): Operand | undefined {
  if (name !== "_Generic" && name !== "offsetof" && !name.startsWith("__builtin_")) return undefined;
  const { types } = cursor.scope;
  const word = name.replace("__builtin_", "");
  const form = FORMS.get(word);
  if (form) {
    const [first, ...rest] = cursor.group("(").split(",");
    if (!first || rest.length === 0) throw new Refusal(`${name} has too few arguments`);
    return form(first, rest as [Cursor, ...Cursor[]]);
  }
  const args = readArguments(cursor);
  // For anything but a constant, the answer depends on the optimiser.
  if (word === "constant_p" && args[0] && constantValue(args[0])) return { type: types.int, integer: 1n };
  const result = foldCall(word, args, types);
  if (!result) throw new Refusal(`it calls ${name}`);
  return result;
}

/** Those whose arguments are not all expressions, or are not all evaluated. */
const FORMS = new Map<string, (first: Cursor, rest: [Cursor, ...Cursor[]]) => Operand>([
  ["_Generic", generic],
  ["offsetof", offsetOf],
  ["expect", (value) => convert(evaluate(value), value.scope.types.integers.long, value.scope.types)],
  ["choose_expr", (condition, [yes, no]) => evaluate(integerValue(evaluate(condition)) || !no ? yes : no)],
  [
    "types_compatible_p",
    (a, [b]) => ({ type: a.scope.types.int, integer: BigInt(compatible(readTypeName(a), readTypeName(b))) }),
  ],
]);

function generic(controlling: Cursor, associations: Cursor[]): Operand {
  const { type } = decay(evaluate(controlling));
  let fallback: Cursor | undefined;
  for (const association of associations) {
    const label = association.until(":");
    association.expect(":");
    const wanted = label.peek() === "default" ? undefined : readTypeName(label);
    if (!wanted) fallback = association;
    else if (!isConst(wanted) && compatible(wanted, type)) return evaluate(association);
  }
  if (!fallback) throw new Refusal("no association of its _Generic matches");
  return evaluate(fallback);
}

function offsetOf(record: Cursor, [path]: [Cursor, ...Cursor[]]): Operand {
  const { scope } = record;
  const { address, why } = readSuffixes(
    path,
    member({ type: readTypeName(record), address: 0n }, path.name().text, scope),
  );
  path.expectEnd();
  return { type: scope.types.size, integer: address, why };
}
