import type { CEnum, CModel, CRecord, CType } from "../c/model.js";
import { spellType } from "../c/spell.js";

/** An expression of the type, for `sizeof` and `__typeof__`. */
export const anObjectOf = (type: string) => `(*(__typeof__(${type}) *)0)`;

/** Writes the model's types so that a compiler can read them, also those that have no name in C. */
export class TypeNames {
  private readonly names = new Map<CRecord | CEnum, string>();

  constructor({ records, enums, typedefs, globals }: CModel) {
    for (const item of [...records, ...enums]) {
      const name = item.tag ? `${"keyword" in item ? item.keyword : "enum"} ${item.tag}` : item.typedefNames[0];
      if (name) this.names.set(item, name);
    }
    for (const { name, type } of typedefs) this.reach(type, anObjectOf(name));
    for (const { name, type } of globals) this.reach(type, name);
    // A map's iterator also gives what is added on the way.
    for (const [item, name] of this.names) {
      const fields = "keyword" in item ? (item.layout?.fields ?? []) : [];
      for (const field of fields) if (!field.bits) this.reach(field.type, `${anObjectOf(name)}.${field.name}`);
    }
  }

  of(item: CRecord | CEnum): string | undefined {
    return this.names.get(item);
  }

  /** Typedefs stay as names, since each is checked by itself. Undefined if a part cannot be written. */
  spell(type: CType): string | undefined {
    const writable = this.writable(type);
    return writable && spellType(writable);
  }

  private reach(type: CType, expression: string): void {
    const item = type.kind === "record" ? type.record : type.kind === "enum" ? type.enum : undefined;
    if (item && !this.names.has(item)) this.names.set(item, `__typeof__(${expression})`);
    if (type.kind === "array") this.reach(type.of, `${expression}[0]`);
    if (type.kind === "pointer") this.reach(type.to, `(*${expression})`);
  }

  private writable(type: CType): CType | undefined {
    const named = (name: string | undefined): CType | undefined =>
      name === undefined
        ? undefined
        : { kind: "exotic", name, size: 0, align: 1, const: type.const, volatile: type.volatile };
    switch (type.kind) {
      case "bool":
        return named("_Bool");
      case "exotic":
        return type.name === "va_list" ? named("__builtin_va_list") : type;
      case "record":
        return named(this.of(type.record));
      case "enum":
        return named(this.of(type.enum) ?? type.enum.underlying.name);
      case "pointer": {
        const to = this.writable(type.to);
        return to && { ...type, to };
      }
      case "array": {
        const of = this.writable(type.of);
        return of && { ...type, of };
      }
      case "function": {
        const [result, ...types] = [type.result, ...type.params.map((param) => param.type)].map((part) =>
          this.writable(part),
        );
        if (!result || types.includes(undefined)) return undefined;
        const params = types.map((param) => ({ name: undefined, type: param as CType, attributes: [], macros: [] }));
        return { ...type, result, params };
      }
      default:
        return type;
    }
  }
}
