// What looks like a call and is folded by the compiler.
import { formatOf } from "../../c/arithmetic.js";
import type { BasicTypes } from "../../c/basic-types.js";
import { compatible } from "../../c/compatible.js";
import type { CType, IntegerName, IntegerType } from "../../c/model.js";
import { floatType } from "../../c/number-literal.js";
import { constantValue, convert, decay, integerValue, type Operand } from "../../c/operand.js";
import { compare, negate } from "../../c/real.js";
import { Refusal } from "../../c/refusal.js";
import { isConst } from "../../c/types.js";
import type { Cursor } from "../cursor.js";
import { readTypeName } from "../type-name.js";
import { evaluate } from "./index.js";
import { member } from "./objects.js";
import { readArguments, readSuffixes } from "./postfix.js";

/** Reads the arguments if `name` is a built-in; otherwise reads nothing. */
export function readBuiltinCall(name: string, cursor: Cursor): Operand | undefined {
  if (name !== "_Generic" && name !== "strlen" && name !== "offsetof" && !name.startsWith("__builtin_"))
    return undefined;
  const { types } = cursor.scope;
  const word = name.replace("__builtin_", "");
  const form = FORMS.get(word);
  if (form) {
    const [first, ...rest] = cursor.group("(").split(",");
    if (!first || rest.length === 0) throw new Refusal(`${name} has too few arguments`);
    return form(first, rest as [Cursor, ...Cursor[]]);
  }
  const args = readArguments(cursor);
  const result = onFloats(word, args, types) ?? (args[0] && onValue(word, args[0], types));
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

function onFloats(word: string, [argument]: Operand[], types: BasicTypes): Operand | undefined {
  const [, name, suffix = ""] = /^(inf|huge_val|nans?|fabs)(f\d*x?|l|q)?$/.exec(word) ?? [];
  const type = floatType(suffix, types);
  if (!name || !type || !formatOf(type, types.target)) return undefined;
  if (name !== "fabs") return { type, real: name.startsWith("nan") ? Number.NaN : Infinity };
  const real = argument && convert(argument, type, types).real;
  if (real === undefined) return undefined;
  return { type, real: typeof real === "number" ? Math.abs(real) : compare(real, 0) < 0 ? negate(real) : real };
}

const BIT_COUNTS: Record<string, (digits: string) => number> = {
  clz: (digits) => digits.indexOf("1"),
  ctz: (digits) => (digits.includes("1") ? digits.length - 1 - digits.lastIndexOf("1") : -1),
  ffs: (digits) => (digits.includes("1") ? digits.length - digits.lastIndexOf("1") : 0),
  popcount: (digits) => digits.replaceAll("0", "").length,
  parity: (digits) => digits.replaceAll("0", "").length % 2,
};

function onValue(word: string, argument: Operand, types: BasicTypes): Operand | undefined {
  const as = (type: CType) => integerValue(convert(argument, type, types));
  if (word === "constant_p") {
    // The answer for anything but a constant depends on the optimiser.
    constantValue(argument);
    return { type: types.int, integer: 1n };
  }
  if (word === "strlen") {
    const units = argument.string?.unitSize === 1 ? argument.string.units : undefined;
    return units && { type: types.size, integer: BigInt([...units, 0].indexOf(0)) };
  }
  const swapped = /^bswap(16|32|64)$/.exec(word);
  if (swapped) {
    const type = types.sized((Number(swapped[1]) / 8) as IntegerType["size"], false);
    const bytes = Buffer.from(
      as(type)
        .toString(16)
        .padStart(type.size * 2, "0"),
      "hex",
    );
    return { type, integer: BigInt(`0x${bytes.reverse().toString("hex")}`) };
  }
  const [, count = "", longs = ""] = /^(clz|ctz|ffs|popcount|parity)(l{0,2})$/.exec(word) ?? [];
  const type = types.integers[`unsigned ${["int", "long", "long long"][longs.length]}` as IntegerName];
  const result =
    BIT_COUNTS[count]?.(
      as(type)
        .toString(2)
        .padStart(type.size * 8, "0"),
    ) ?? -1;
  return result < 0 ? undefined : { type: types.int, integer: BigInt(result) };
}
