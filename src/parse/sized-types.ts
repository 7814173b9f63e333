// The types that keywords and attributes spell.
import { widthOf } from "../c/arithmetic.js";
import { type BasicTypes, BOOL, DOUBLE, exotic, FLOAT, INT128, UINT128, VOID } from "../c/basic-types.js";
import { alignOf, sizeOf } from "../c/layout.js";
import type { CType, IntegerName, IntegerType } from "../c/model.js";
import { integerValue } from "../c/operand.js";
import { Refusal, SyntaxRefusal } from "../c/refusal.js";
import { spellType } from "../c/spell.js";
import { followsGcc } from "../c/target.js";
import { resolve } from "../c/types.js";
import type { ReadAttribute } from "./attributes.js";
import { evaluate } from "./expression/index.js";
import type { Scope } from "./scope.js";

const INTEGER_WORDS = new Map([
  ["", "int"],
  ["int", "int"],
  ["char", "char"],
  ["short", "short"],
  ["int short", "short"],
  ["long", "long"],
  ["int long", "long"],
  ["long long", "long long"],
  ["int long long", "long long"],
  ["__int64", "long long"],
]);

/** The type of words such as `long unsigned int`, in any order. `named` is a type name among them. */
export function typeOfWords(words: string[], named: CType | undefined, types: BasicTypes): CType {
  if (named && words.length === 0) return named;
  const common = !named && words.length === 1 && (words[0] === "void" ? VOID : types.integers[words[0] as IntegerName]);
  if (common) return common;
  if (words.includes("_Complex")) {
    const others = words.filter((word) => word !== "_Complex");
    return complex(others.length > 0 || named ? typeOfWords(others, named, types) : DOUBLE);
  }
  const signs = words.filter((word) => word === "signed" || word === "unsigned");
  const rest = words.filter((word) => !word.endsWith("signed")).sort();
  const spelling = rest.join(" ");
  const [sign] = signs;
  const integer = INTEGER_WORDS.get(spelling);
  if (!named && signs.every((each) => each === sign)) {
    const prefix = sign === "unsigned" || (sign && integer === "char") ? `${sign} ` : "";
    if (integer) return types.integers[`${prefix}${integer}` as IntegerName];
    if (spelling === "__int128") return prefix ? UINT128 : INT128;
    if (!sign && spelling === "void") return VOID;
    if (!sign && spelling === "_Bool") return BOOL;
    if (!sign && spelling === "float") return FLOAT;
    if (!sign && spelling === "double") return DOUBLE;
    if (!sign && spelling === "double long") return types.longDouble;
  }
  throw new SyntaxRefusal(`it is not valid C: "${named ? `${spellType(named)} ` : ""}${words.join(" ")}" is no type`);
}

function complex(part: CType): CType {
  return exotic(`_Complex ${spellType(part)}`, 2 * sizeOf(part), alignOf(part));
}

/** `_BitInt(bits)`. Its padding bits follow no rule that the back end knows, so it has a layout only. */
export function bitPrecise(bits: number, unsigned: boolean, { target }: BasicTypes): CType {
  if (!(bits >= 1 && bits <= 2 ** 23)) throw new Refusal(`_BitInt(${bits}) is not a valid type`);
  const chunk = target.arch === "arm64" ? 16 : 8;
  const align = Math.min(chunk, 2 ** Math.ceil(Math.log2(Math.ceil(bits / 8))));
  return exotic(`${unsigned ? "unsigned " : ""}_BitInt(${bits})`, Math.ceil(bits / 8 / align) * align, align);
}

/** An atomic scalar is laid out as the scalar is. A small record is aligned to its size, which clang first pads. */
export function atomic(type: CType, scope: Scope): CType {
  const { kind } = resolve(type);
  if (kind !== "record" && kind !== "exotic") return type;
  scope.requireComplete(type);
  const size = sizeOf(type);
  const padded = 2 ** Math.ceil(Math.log2(size || 1));
  const unchanged = size > 16 || alignOf(type) >= padded || (padded !== size && followsGcc(scope.types.target));
  return unchanged ? type : exotic(`_Atomic(${spellType(type)})`, padded);
}

const INTEGER_MODES = new Map<string, IntegerType["size"]>([
  ["QI", 1],
  ["byte", 1],
  ["HI", 2],
  ["SI", 4],
  ["DI", 8],
  ["word", 8],
  ["pointer", 8],
  ["unwind_word", 8],
]);

export function inMode(type: CType, mode: string, types: BasicTypes): CType {
  const name = mode.replace(/^__(.+)__$/, "$1");
  const signed = widthOf(type)?.signed;
  const size = INTEGER_MODES.get(name);
  if (size && signed !== undefined) return types.sized(size, signed);
  if (size === 8 && resolve(type).kind === "pointer") return type;
  if (name === "TI") return signed ? INT128 : UINT128;
  const float = { S: FLOAT, D: DOUBLE, X: types.longDouble, T: types.builtIn("_Float128") }[name.charAt(0)];
  if (float && /^.[FC]$/.test(name)) return name.endsWith("C") ? complex(float) : float;
  throw new Refusal(`the machine mode ${name} is not supported`);
}

/** Applies the attributes that turn the specified type into another. */
export function withTypeAttributes(base: CType, attributes: ReadAttribute[], { types }: Scope): CType {
  if (attributes.length === 0) return base;
  let type = base;
  for (const { name, args } of attributes) {
    const [argument] = args;
    if (name === "ptr32") throw new Refusal("it has a 32-bit pointer");
    if (!argument) continue;
    if (name === "mode") type = inMode(type, argument.peek(), types);
    else if (/^(vector_size|(ext|neon|neon_poly)_?vector_type)$/.test(name)) {
      const count = Number(integerValue(evaluate(argument.copy())));
      const size = 2 ** Math.ceil(Math.log2(name === "vector_size" ? count : count * sizeOf(type)));
      if (!(size >= 1 && size <= 2 ** 28)) throw new Refusal(`${count} is not a valid vector size`);
      const capped = types.target.arch === "arm64" || types.target.os === "darwin";
      type = exotic(
        `${spellType(type)} __attribute__((vector_size(${size})))`,
        size,
        capped ? Math.min(size, 16) : size,
      );
    }
  }
  return base.const && type !== base ? { ...type, const: true } : type;
}
