// Finds the types that the selected declarations lead to, and gives each a name.
import type { CEnum, CRecord, CType, CTypedef } from "../c/model.js";
import { type Scope, undeclaredRecord } from "./scope.js";

export class Reach {
  readonly records = new Set<CRecord>();
  readonly enums = new Set<CEnum>();
  readonly typedefs = new Set<CTypedef>();
  private readonly signatures = new Set<CType>();
  private readonly opaqueEnums = new Map<CEnum, CRecord>();
  private readonly madeNames = new Set<string>();
  private readonly scope: Scope;

  constructor(scope: Scope) {
    this.scope = scope;
  }

  /** `where` names the place that the type stands in, for a record that has no name of its own. */
  add(type: CType, where: string): void {
    if (!this.mayLeadOn(type)) return;
    const pending = [{ type, where }];
    const follow = (type: CType, where: string) => this.mayLeadOn(type) && pending.push({ type, where });
    for (const each of pending) this.visit(each.type, each.where, follow);
  }

  /** Most types end in a number, or in a typedef that has been seen. */
  private mayLeadOn(type: CType): boolean {
    if (type.kind === "pointer") return this.mayLeadOn(type.to);
    return type.kind === "typedef" ? !this.typedefs.has(type.typedef) : type.kind !== "integer" && type.kind !== "void";
  }

  private visit(type: CType, where: string, follow: (type: CType, where: string) => void): void {
    switch (type.kind) {
      case "pointer":
        follow(type.to, where);
        break;
      case "array":
        follow(type.of, where);
        break;
      case "function":
        if (!first(this.signatures, type)) break;
        follow(type.result, `${where}_result`);
        type.params.forEach((param, i) => {
          follow(param.declared ?? param.type, `${where}_${param.name ?? i}`);
        });
        break;
      case "typedef":
        if (!first(this.typedefs, type.typedef)) break;
        // A stand-in gives way to a real typedef that comes after its use.
        if ((this.scope.typedefs.get(type.typedef.name) ?? type.typedef) !== type.typedef) {
          type.typedef.name = this.freeName(type.typedef.name, "standard");
        }
        follow(type.typedef.type, type.typedef.name);
        break;
      case "record": {
        const { record } = type;
        if (!first(this.records, record)) break;
        if (record.undeclared || !record.name) record.name = this.freeName(record.name || where, record.keyword);
        for (const field of record.layout?.fields ?? [])
          follow(field.type, `${record.tag ?? record.name}_${field.name}`);
        break;
      }
      case "enum":
        if (this.scope.incompleteEnums.has(type.enum)) follow(this.makeOpaque(type, where), where);
        else this.enums.add(type.enum);
    }
  }

  /** An enum of unknown size can only be pointed to, as an opaque record can. */
  private makeOpaque(type: CType & { kind: "enum" }, where: string): CType {
    const { tag, name, place } = type.enum;
    const record = this.opaqueEnums.get(type.enum) ?? undeclaredRecord(tag ?? (name || where), place);
    this.opaqueEnums.set(type.enum, record);
    return Object.assign(type, { kind: "record", record, enum: undefined });
  }

  private freeName(wanted: string, keyword: string): string {
    const { typedefs, tags, values } = this.scope;
    const isRecordTag = (name: string) => tags.has(name) && !this.opaqueEnums.has(tags.get(name) as CEnum);
    const taken = (name: string) =>
      isRecordTag(name) || [typedefs, values, this.madeNames].some((names) => names.has(name));
    let name = wanted;
    for (let attempt = 1; taken(name); attempt++) name = `${wanted}_${keyword}${attempt > 1 ? attempt : ""}`;
    this.madeNames.add(name);
    return name;
  }
}

function first<T>(seen: Set<T>, item: T): boolean {
  return seen.size < seen.add(item).size;
}
