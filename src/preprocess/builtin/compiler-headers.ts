// Stand-ins for the headers that come with a compiler. They are strings because the package is bundled.
import type { Target } from "../../c/target.js";
import { defines, each, flags, guarded } from "./defines.js";
import { intrinsicsHeader } from "./intrinsics-headers.js";
import { FLOAT_TRAITS } from "./type-macros.js";

export const COMPILER_DIR = "<built-in>";

/** Uses the C library's header of that name if there is one. */
function nextOr(name: string, fallback: string): string {
  return `#if __has_include_next(<${name}>)\n#include_next <${name}>\n#else\n${fallback}\n#endif\n`;
}

/** The C library asks for single definitions by defining `__need_size_t` and the like first. */
function stddef({ environment }: Target): string {
  const wanted = (name: string, text: string) =>
    `#if defined __GEN_FACADE_ALL || defined __need_${name}\n${text}\n#endif\n#undef __need_${name}\n`;
  const type = (name: string, marks: string) =>
    guarded(`_${name.toUpperCase()}_T`, `${flags(marks)}typedef __${name.toUpperCase()}_TYPE__ ${name}_t;`);
  const widest =
    environment === "apple" || environment === "msvc"
      ? "long double"
      : "struct { long long __max_align_ll; long double __max_align_ld; }";
  return `#if !defined __need_size_t && !defined __need_ptrdiff_t && !defined __need_wchar_t && !defined __need_NULL \\
  && !defined __need_wint_t
#define __GEN_FACADE_ALL
#endif
${wanted("ptrdiff_t", type("ptrdiff", "_PTRDIFF_T_ _PTRDIFF_T_DEFINED __DEFINED_ptrdiff_t"))}
${wanted("size_t", type("size", "_SIZE_T_ _SIZE_T_DEFINED _SIZE_T_DECLARED __DEFINED_size_t"))}
${wanted("wchar_t", type("wchar", "_WCHAR_T_ _WCHAR_T_DEFINED __DEFINED_wchar_t"))}
${wanted("NULL", "#undef NULL\n#define NULL ((void *)0)")}
#ifdef __need_wint_t
${type("wint", "__DEFINED_wint_t")}
#undef __need_wint_t
#endif
#ifdef __GEN_FACADE_ALL
#undef __GEN_FACADE_ALL
#define _STDDEF_H
#define _STDDEF_H_
#define offsetof(type, member) __builtin_offsetof (type, member)
${guarded("__DEFINED_max_align_t", `typedef ${widest} max_align_t;`)}
#endif`;
}

const stdarg = () => `${guarded("__GNUC_VA_LIST", "typedef __builtin_va_list __gnuc_va_list;")}
#ifdef __need___va_list
#undef __need___va_list
#elif !defined _STDARG_H
#define _STDARG_H
#define va_start(list, last) __builtin_va_start(list, last)
#define va_end(list) __builtin_va_end(list)
#define va_arg(list, type) __builtin_va_arg(list, type)
#define va_copy(to, from) __builtin_va_copy(to, from)
#define __va_copy(to, from) __builtin_va_copy(to, from)
${guarded("_VA_LIST_DEFINED", `${flags("_VA_LIST _VA_LIST_ _VA_LIST_T __DEFINED_va_list")}typedef __gnuc_va_list va_list;`)}
#endif`;

const INTEGER_KINDS = `INTPTR INTMAX ${each("8 16 32 64", (bits) => `INT${bits} INT_LEAST${bits} INT_FAST${bits}`)}`;

function stdint(): string {
  const limit = (name: string) => `#define ${name}_MAX __${name}_MAX__`;
  const signed = (name: string) => `${limit(name)}\n#define ${name}_MIN (-${name}_MAX - 1)`;
  const type = (name: string) => `typedef __${name}_TYPE__ ${name.toLowerCase()}_t;`;
  const constant = (name: string) => `#define ${name}_C(value) __${name}_C(value)`;
  return (
    each(INTEGER_KINDS, (name) => [type(name), type(`U${name}`), signed(name), limit(`U${name}`)].join("\n")) +
    each("8 16 32 64 MAX", (bits) => `${constant(`INT${bits}`)}\n${constant(`UINT${bits}`)}`) +
    each("PTRDIFF SIG_ATOMIC", signed) +
    each("WCHAR WINT", (name) => `${limit(name)}\n#define ${name}_MIN __${name}_MIN__`) +
    limit("SIZE")
  );
}

function limits({ charSigned, os, environment }: Target): string {
  const range = (name: string, source: string, suffix: string) =>
    defines({
      [`${name}_MAX`]: `__${source}_MAX__`,
      [`${name}_MIN`]: `(-${name}_MAX - 1${suffix.slice(1)})`,
      [name === "SCHAR" ? "UCHAR_MAX" : `U${name}_MAX`]: `(${name}_MAX * 2${suffix} + 1${suffix})`,
    });
  const longestCharacter = os === "win32" ? 5 : os === "darwin" ? 6 : environment === "musl" ? 4 : 16;
  return (
    nextOr("limits.h", defines({ MB_LEN_MAX: longestCharacter, SSIZE_MAX: os !== "win32" && "LONG_MAX" })) +
    range("SCHAR", "SCHAR", "") +
    range("SHRT", "SHRT", "") +
    range("INT", "INT", "U") +
    range("LONG", "LONG", "UL") +
    range("LLONG", "LONG_LONG", "ULL") +
    `#if defined __USE_GNU || !defined __GNU_LIBRARY__\n${range("LONG_LONG", "LONG_LONG", "ULL")}#endif\n` +
    defines({
      CHAR_BIT: "__CHAR_BIT__",
      CHAR_MIN: charSigned ? "SCHAR_MIN" : 0,
      CHAR_MAX: charSigned ? "SCHAR_MAX" : "UCHAR_MAX",
    })
  );
}

const float = () =>
  each("FLT DBL LDBL", (type) => {
    const named = each(FLOAT_TRAITS, (trait) => `#define ${type}_${trait} __${type}_${trait}__`);
    return `${named}#define ${type}_TRUE_MIN __${type}_DENORM_MIN__\n#define ${type}_HAS_SUBNORM __${type}_HAS_DENORM__`;
  }) +
  each("FLT_RADIX FLT_EVAL_METHOD DECIMAL_DIG", (name) => `#define ${name} __${name}__`) +
  flags("FLT_ROUNDS");

function stdatomic(): string {
  const plain = { bool: "_Bool", schar: "signed char", llong: "long long", ullong: "unsigned long long" };
  const derived = `SIZE PTRDIFF WCHAR CHAR16 CHAR32 ${each(INTEGER_KINDS, (name) => (/T\d/.test(name.slice(0, 4)) ? "" : `${name} U${name}`))}`;
  const orders = "relaxed consume acquire release acq_rel seq_cst".replace(/\w+/g, "memory_order_$&,");
  return `typedef enum { ${orders} } memory_order;
typedef _Atomic struct { _Bool __val; } atomic_flag;
${Object.entries(plain)
  .map(([name, type]) => `typedef _Atomic ${type} atomic_${name};`)
  .join("\n")}
${each("char short int long", (name) => `typedef _Atomic ${name} atomic_${name}; typedef _Atomic unsigned ${name} atomic_u${name};`)}
${each(derived, (name) => `typedef _Atomic __${name}_TYPE__ atomic_${name.toLowerCase()}_t;`)}
${each("BOOL CHAR CHAR16_T CHAR32_T WCHAR_T SHORT INT LONG LLONG POINTER", (name) => `#define ATOMIC_${name}_LOCK_FREE 2`)}
#define ATOMIC_VAR_INIT(value) (value)
#define ATOMIC_FLAG_INIT { 0 }`;
}

const OPERATOR_WORDS = { and: "&&", and_eq: "&=", bitand: "&", bitor: "|", compl: "~", not: "!", not_eq: "!=" };

const HEADERS = new Map<string, (target: Target) => string>(
  Object.entries({
    "stddef.h": stddef,
    "stdarg.h": stdarg,
    "stdint.h": () => guarded("_GCC_WRAP_STDINT_H", nextOr("stdint.h", `#define _STDINT_H\n${stdint()}`)),
    "limits.h": (target: Target) => guarded("_GCC_LIMITS_H_", limits(target)),
    "float.h": () => guarded("_FLOAT_H___", float()),
    "stdatomic.h": () => guarded("_STDATOMIC_H", stdatomic()),
    "stdbool.h": () =>
      guarded("_STDBOOL_H", defines({ bool: "_Bool", true: 1, false: 0, __bool_true_false_are_defined: 1 })),
    "stdalign.h": () =>
      guarded(
        "_STDALIGN_H",
        defines({ alignas: "_Alignas", alignof: "_Alignof", __alignas_is_defined: 1, __alignof_is_defined: 1 }),
      ),
    "stdnoreturn.h": () => guarded("_STDNORETURN_H", defines({ noreturn: "_Noreturn" })),
    "iso646.h": () =>
      guarded("_ISO646_H", defines({ ...OPERATOR_WORDS, or: "||", or_eq: "|=", xor: "^", xor_eq: "^=" })),
    "stdckdint.h": () =>
      each("add sub mul", (op) => `#define ckd_${op}(result, a, b) __builtin_${op}_overflow(a, b, result)`),
  }),
);

export function compilerHeader(name: string, target: Target): string | undefined {
  const text = HEADERS.get(name)?.(target);
  if (text === undefined) return intrinsicsHeader(name, target);
  // On Windows these come with the C library, and declare more than the standard asks for.
  const withLibc = target.environment === "msvc" ? name !== "stdarg.h" : target.os === "win32" && name === "stddef.h";
  return withLibc ? nextOr(name, text) : text;
}
