import type { CType, ExoticType, FloatType, IntegerName, IntegerType, PointerType } from "./model.js";
import type { Target } from "./target.js";

export const VOID: CType = { kind: "void" };
export const BOOL: CType = { kind: "bool" };
export const FLOAT: FloatType = { kind: "float", name: "float", size: 4 };
export const DOUBLE: FloatType = { kind: "float", name: "double", size: 8 };
export const INT128 = exotic("__int128", 16);
export const UINT128 = exotic("unsigned __int128", 16);

export function exotic(name: string, size: number, align = size): ExoticType {
  return { kind: "exotic", name, size, align };
}

export function pointerTo(to: CType): PointerType {
  return { kind: "pointer", to };
}

function vaListSize({ os, arch }: Target): number {
  if (os === "win32" || (os === "darwin" && arch === "arm64")) return 8;
  return arch === "x64" ? 24 : 32;
}

/** The types that a target's compiler knows without any header. */
export class BasicTypes {
  readonly target: Target;
  readonly integers: Record<IntegerName, IntegerType>;
  readonly int: IntegerType;
  readonly size: IntegerType;
  readonly ptrdiff: IntegerType;
  readonly wchar: IntegerType;
  readonly longDouble: ExoticType;

  constructor(target: Target) {
    const pair = <Name extends "short" | "int" | "long" | "long long">(name: Name, size: IntegerType["size"]) =>
      ({
        [name]: { kind: "integer", name, size, signed: true },
        [`unsigned ${name}`]: { kind: "integer", name: `unsigned ${name}`, size, signed: false },
      }) as Record<Name | `unsigned ${Name}`, IntegerType>;
    this.target = target;
    this.integers = {
      "signed char": { kind: "integer", name: "signed char", size: 1, signed: true },
      "unsigned char": { kind: "integer", name: "unsigned char", size: 1, signed: false },
      char: { kind: "integer", name: "char", size: 1, signed: target.charSigned },
      ...pair("short", 2),
      ...pair("int", 4),
      ...pair("long", target.longSize),
      ...pair("long long", 8),
    };
    this.int = this.integers.int;
    this.size = this.sized(8, false);
    this.ptrdiff = this.sized(8, true);
    this.wchar = this.sized(target.wcharSize, target.wcharSigned);
    this.longDouble = exotic("long double", target.longDoubleSize);
  }

  /** The integer type of lowest rank with this size and sign. */
  sized(size: IntegerType["size"], signed: boolean): IntegerType {
    return Object.values(this.integers).find((type) => type.size === size && type.signed === signed) as IntegerType;
  }

  /** A type that is a keyword in some dialects. Where it is not, a header may define the name. */
  builtIn(name: string): CType | undefined {
    switch (name) {
      case "bool":
        return BOOL;
      case "_Float32":
        return FLOAT;
      case "_Float64":
      case "_Float32x":
        return DOUBLE;
      case "_Float64x":
      case "__float80":
        return this.longDouble;
      case "_Float128":
      case "__float128":
        return exotic("_Float128", 16);
      case "_Float16":
      case "__fp16":
      case "__bf16":
        return exotic(name, 2);
      case "_Decimal32":
      case "_Decimal64":
      case "_Decimal128":
        return exotic(name, Number(name.slice("_Decimal".length)) / 8);
      case "__int128_t":
        return INT128;
      case "__uint128_t":
        return UINT128;
      case "__builtin_va_list":
        return exotic("va_list", vaListSize(this.target), 8);
      case "__builtin_ms_va_list":
        return exotic("va_list", 8);
      default:
        return undefined;
    }
  }

  /** What the standard's typedef stands for, for a header that uses it without the `#include`. */
  standard(name: string): CType | undefined {
    if (!name.endsWith("_t")) return name === "va_list" ? this.builtIn("__builtin_va_list") : undefined;
    const [, unsigned, bits] = /^(u?)int(8|16|32|64)_t$/.exec(name) ?? [];
    if (bits) return this.sized((Number(bits) / 8) as IntegerType["size"], !unsigned);
    if (name === "size_t" || name === "uintptr_t") return this.size;
    if (name === "ptrdiff_t" || name === "intptr_t" || name === "ssize_t") return this.ptrdiff;
    if (name === "wchar_t") return this.wchar;
    return name === "char16_t" || name === "char32_t" ? this.sized(name === "char16_t" ? 2 : 4, false) : undefined;
  }
}
