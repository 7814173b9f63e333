import type { CType } from "../c/model.js";
import { resolve } from "../c/types.js";

/** The types that no back end passes but that have a JavaScript value. */
export type ExoticForm =
  | { form: "long double"; size: number }
  | { form: "int128"; signed: boolean }
  | { form: "complex"; part: "float" | "double" | "long double"; size: number };

export function exoticForm(type: CType): ExoticForm | undefined {
  const resolved = resolve(type);
  if (resolved.kind !== "exotic") return undefined;
  const { name, size } = resolved;
  if (name === "long double") return { form: "long double", size };
  if (/^(unsigned |signed )?__u?int128(_t)?$/.test(name))
    return { form: "int128", signed: !/^(unsigned|__u)/.test(name) };
  const part = name.includes("_Complex") ? name.replace("_Complex", "").trim() : undefined;
  return part === "float" || part === "double" || part === "long double" ? { form: "complex", part, size } : undefined;
}

export function isVaList(type: CType): boolean {
  const resolved = resolve(type);
  return resolved.kind === "exotic" && resolved.name.includes("va_list");
}
