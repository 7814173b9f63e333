import type { CFunction, CType, FunctionType } from "./model.js";

/** A type as C writes it, such as `const char *`; with a name, the declaration of that name. */
export function spellType(type: CType, name = ""): string {
  const qualifiers = `${type.const ? "const " : ""}${type.volatile ? "volatile " : ""}`;
  switch (type.kind) {
    case "pointer": {
      const declarator = `*${qualifiers}${name}`.trimEnd();
      const bindsTighter = type.to.kind === "array" || type.to.kind === "function";
      return spellType(type.to, bindsTighter ? `(${declarator})` : declarator);
    }
    case "array":
      return spellType(type.of, `${name}[${type.length ?? ""}]`);
    case "function":
      return spellType(type.result, `${name}(${spellParams(type)})`);
    default:
      return `${qualifiers}${specifierOf(type)} ${name}`.trimEnd();
  }
}

/** Without the final semicolon. */
export function spellPrototype(fn: Pick<CFunction, "name" | "type">): string {
  return spellType(fn.type, fn.name);
}

function spellParams({ params, variadic, prototyped }: FunctionType): string {
  const spelled = params.map(({ name, type, declared }) => spellType(declared ?? type, name));
  if (variadic) spelled.push("...");
  return spelled.length === 0 && prototyped ? "void" : spelled.join(", ");
}

function specifierOf(type: Exclude<CType, { kind: "pointer" | "array" | "function" }>): string {
  switch (type.kind) {
    case "void":
    case "bool":
      return type.kind;
    case "typedef":
      return type.typedef.name;
    case "record":
      return type.record.name;
    case "enum":
      return type.enum.name || type.enum.underlying.name;
    default:
      return type.name;
  }
}
