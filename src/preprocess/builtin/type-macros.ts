// The macros by which gcc and clang describe a target's arithmetic types. The stand-in headers are built on them.
import type { Target } from "../../c/target.js";
import { defines } from "./defines.js";

interface IntegerShape {
  name: string;
  bits: number;
  suffix: string;
}

const CHAR = { name: "char", bits: 8, suffix: "" };
const SHORT = { name: "short", bits: 16, suffix: "" };
const INT = { name: "", bits: 32, suffix: "" };
const LONG_LONG = { name: "long long", bits: 64, suffix: "LL" };

export function integerMacros(target: Target): string {
  const { os, environment, longSize, wcharSize, wcharSigned } = target;
  const long = { name: "long", bits: longSize * 8, suffix: "L" };
  const word = longSize === 8 ? long : LONG_LONG;
  const exact = [CHAR, SHORT, INT, os === "linux" ? long : LONG_LONG];
  const fast16 = os === "linux" ? (environment === "musl" ? INT : long) : environment === "msvc" ? INT : SHORT;
  const fast = [CHAR, fast16, os === "linux" ? fast16 : INT, exact[3]];
  let text = "";
  const add = (prefix: string, shape: IntegerShape, signed: boolean) => {
    text += integer(prefix, shape, signed);
  };
  const addPair = (prefix: string, shape: IntegerShape = INT) => {
    add(prefix, shape, true);
    add(`U${prefix}`, shape, false);
  };
  for (const [index, shape] of exact.entries()) {
    addPair(`INT${shape.bits}`, shape);
    addPair(`INT_LEAST${shape.bits}`, shape);
    addPair(`INT_FAST${shape.bits}`, fast[index]);
  }
  addPair("INTMAX", word);
  addPair("INTPTR", word);
  add("SIZE", word, false);
  add("PTRDIFF", word, true);
  add("SIG_ATOMIC", INT, true);
  add("WCHAR", wcharSize === 2 ? SHORT : INT, wcharSigned);
  add("WINT", wcharSize === 2 ? SHORT : INT, os === "darwin");
  for (const [prefix, shape] of Object.entries({ SCHAR: CHAR, SHRT: SHORT, INT, LONG: long, LONG_LONG })) {
    text += defines({ [`__${prefix}_MAX__`]: largest(shape, true), [`__${prefix}_WIDTH__`]: shape.bits });
  }
  const sizes = { SHORT: 2, INT: 4, LONG: longSize, LONG_LONG: 8, POINTER: 8, SIZE_T: 8, PTRDIFF_T: 8, FLOAT: 4 };
  const more = { DOUBLE: 8, LONG_DOUBLE: target.longDoubleSize, WCHAR_T: wcharSize, WINT_T: wcharSize };
  for (const [name, size] of Object.entries({ ...sizes, ...more })) text += `#define __SIZEOF_${name}__ ${size}\n`;
  return text + defines({ __CHAR_BIT__: 8, __CHAR16_TYPE__: "short unsigned int", __CHAR32_TYPE__: "unsigned int" });
}

function suffixOf(shape: IntegerShape, signed: boolean): string {
  return signed || shape.bits < 32 ? shape.suffix : `U${shape.suffix}`;
}

function largest(shape: IntegerShape, signed: boolean): string {
  return `0x${signed ? "7" : "f"}${"f".repeat(shape.bits / 4 - 1)}${suffixOf(shape, signed)}`;
}

function integer(prefix: string, shape: IntegerShape, signed: boolean): string {
  const suffix = suffixOf(shape, signed);
  const sign = signed ? "signed" : "unsigned";
  const least = signed ? `(-__${prefix}_MAX__ - 1)` : `0${suffix}`;
  return defines({
    [`__${prefix}_TYPE__`]: shape === CHAR ? `${sign} char` : `${shape.name}${signed ? "" : " unsigned"} int`,
    [`__${prefix}_MAX__`]: largest(shape, signed),
    [`__${prefix}_MIN__`]: /^(W|SIG)/.test(prefix) && least,
    [`__${prefix}_WIDTH__`]: !/^(U|INT\d)/.test(prefix) && shape.bits,
    [`__${prefix}_C(c)`]: /^U?INT(\d|MAX)/.test(prefix) && (suffix ? `c ## ${suffix}` : "c"),
  });
}

export const FLOAT_TRAITS = "MANT_DIG DIG DECIMAL_DIG MIN_EXP MIN_10_EXP MAX_EXP MAX_10_EXP MAX MIN EPSILON";
const TRAITS = `${FLOAT_TRAITS} DENORM_MIN`.split(" ");
const HALF = `11 3 5 (-13) (-4) 16 4 6.55040000000000000000000000000000000e+4 6.10351562500000000000000000000000000e-5
  9.76562500000000000000000000000000000e-4 5.96046447753906250000000000000000000e-8`;
const SINGLE = `24 6 9 (-125) (-37) 128 38 3.40282346638528859811704183484516925e+38
  1.17549435082228750796873653722224568e-38 1.19209289550781250000000000000000000e-7
  1.40129846432481707092372958328991613e-45`;
const DOUBLE = `53 15 17 (-1021) (-307) 1024 308 1.79769313486231570814527423731704357e+308
  2.22507385850720138309023271733240406e-308 2.22044604925031308084726333618164062e-16
  4.94065645841246544176568792868221372e-324`;
const X87 = `64 18 21 (-16381) (-4931) 16384 4932 1.18973149535723176502126385303097021e+4932
  3.36210314311209350626267781732175260e-4932 1.08420217248550443400745280086994171e-19
  3.64519953188247460252840593361941982e-4951`;
const QUAD = `113 33 36 (-16381) (-4931) 16384 4932 1.18973149535723176508575932662800702e+4932
  3.36210314311209350626267781732175260e-4932 1.92592994438723585305597794258492732e-34
  6.47517511943802511092443895822764655e-4966`;

/** With `interchange`, also those of gcc's `_Float32` and its kin. */
export function floatMacros({ arch, longDoubleSize }: Target, interchange: boolean): string {
  const extended = arch === "x64" ? X87 : QUAD;
  const longDouble = longDoubleSize === 8 ? DOUBLE : extended;
  const standard =
    floating("FLT", SINGLE, "F") +
    floating("DBL", DOUBLE, "") +
    floating("LDBL", longDouble, "L") +
    defines({ __FLT_RADIX__: 2, __FLT_EVAL_METHOD__: 0, __DECIMAL_DIG__: longDouble.split(" ")[2] });
  const formats = interchange ? { 16: HALF, 32: SINGLE, 64: DOUBLE, 128: QUAD, "32x": DOUBLE, "64x": extended } : {};
  const further = Object.entries(formats).map(([name, format]) =>
    floating(`FLT${name.toUpperCase()}`, format, `F${name}`),
  );
  return standard + further.join("");
}

function floating(prefix: string, format: string, suffix: string): string {
  let text = "";
  for (const [index, number] of format.split(/\s+/).entries()) {
    const value = number.includes(".") ? number + suffix : number;
    text += `#define __${prefix}_${TRAITS[index]}__ ${value}\n`;
    if (TRAITS[index] === "MAX") text += `#define __${prefix}_NORM_MAX__ ${value}\n`;
  }
  for (const trait of ["DENORM", "INFINITY", "QUIET_NAN"]) text += `#define __${prefix}_HAS_${trait}__ 1\n`;
  return text;
}
