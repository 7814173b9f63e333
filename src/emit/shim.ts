// C functions with symbols and plain signatures, around those that have neither.

import { isBoxed, shimSymbol, takesAddress } from "../backend/shim-call.js";
import type { CFunction, CType } from "../c/model.js";
import { spellType } from "../c/spell.js";
import { abiOf, integerOf, resolve } from "../c/types.js";
import { InputError } from "../diagnostics.js";
import type { Bindings } from "../infer/bindings/model.js";
import { MARKER } from "./marker.js";

// The names have a prefix so that no macro of the header replaces them. It is C++ too, for a header that is only that.
const PRELUDE = `#include <string.h>

#if defined(__cplusplus)
#define GEN_FACADE_LINKAGE extern "C"
#define GEN_FACADE_BOOL bool
#define GEN_FACADE_AS(type, value) (type)(value)
#else
#define GEN_FACADE_LINKAGE
#define GEN_FACADE_BOOL _Bool
#define GEN_FACADE_AS(type, value) value
#endif
#if defined(_WIN32)
#define GEN_FACADE_EXPORT GEN_FACADE_LINKAGE __declspec(dllexport)
#else
#define GEN_FACADE_EXPORT GEN_FACADE_LINKAGE __attribute__((visibility("default")))
#endif
#if defined(__GNUC__)
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#pragma GCC diagnostic ignored "-Wpedantic"
#endif`;

/** Undefined when no function needs a shim. `headers` are spelled as `#include` is to find them. */
export function shimSource({ shimmed }: Pick<Bindings, "shimmed">, headers: string[]): string | undefined {
  if (shimmed.size === 0) return undefined;
  const includes = headers.map(includeLine).join("\n");
  return `${[`/* ${MARKER}. */\n${includes}`, PRELUDE, ...[...shimmed].map(wrapper)].join("\n\n")}\n`;
}

/** A header's name has no escapes, so the delimiter must be one that it lacks. */
function includeLine(header: string): string {
  if (!/["\r\n]/.test(header)) return `#include "${header}"`;
  if (!/[>\r\n]/.test(header)) return `#include <${header}>`;
  throw new InputError({ message: `C cannot include a file named ${JSON.stringify(header)}`, hint: "rename it" });
}

function wrapper(fn: CFunction): string {
  const { result, params } = fn.type;
  const declared = params.map(({ type }, index) => `${isBoxed(type) ? "void *" : plain(type)} gf_${index}`);
  const args = params.map(({ type }, index) => {
    if (isBoxed(type)) return `*(${plain(type)} *)gf_${index}`;
    const needsCast = !takesAddress(fn) && ["pointer", "enum"].includes(resolve(type).kind);
    return needsCast ? `GEN_FACADE_AS(${spellType(type)}, gf_${index})` : `gf_${index}`;
  });
  // The parentheses keep a macro of the same name from expanding.
  let callee = `(${fn.name})`;
  if (takesAddress(fn)) {
    declared.unshift("void *gf_callee");
    callee = `((${plain(result)} (*)(${params.map(({ type }) => plain(type)).join(", ") || "void"}))gf_callee)`;
  }
  const call = `${callee}(${args.join(", ")})`;
  let body = abiOf(result) === "void" ? `${call};` : `return (${plain(result)})${call};`;
  if (isBoxed(result)) {
    declared.push("void *gf_result");
    body = `${plain(result)} gf_value = ${call};\n  memcpy(gf_result, (const void *)&gf_value, sizeof gf_value);`;
  }
  const head = `${isBoxed(result) ? "void" : plain(result)} ${shimSymbol(fn)}(${declared.join(", ") || "void"})`;
  return `GEN_FACADE_EXPORT ${head} {\n  ${body}\n}`.replaceAll("* gf_", "*gf_");
}

/** A type that is passed in the same way and can stand before a name. */
function plain(type: CType): string {
  const resolved = resolve(type);
  if (resolved.kind === "bool") return "GEN_FACADE_BOOL";
  if (isBoxed(type)) return spellType(type);
  if (resolved.kind === "float") return resolved.name;
  return integerOf(type)?.name ?? (resolved.kind === "void" ? "void" : "void *");
}
