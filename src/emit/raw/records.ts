import { sizeOf } from "../../c/layout.js";
import type { CField, CRecord, RecordLayout } from "../../c/model.js";
import { namedRecord } from "../../infer/bindings/names.js";
import { handleName } from "../../read/handle-type.js";
import { Kind } from "../kinds.js";
import { objectKey, propertyName, stringLiteral } from "../text.js";
import { constant, docsOf, PURE } from "./declare.js";
import { fieldPlace } from "./field-codec.js";
import type { FfiScope, Statement } from "./locals.js";
import { fieldType } from "./type-text.js";

export function recordStatements(scope: FfiScope): Statement[] {
  // All the names of a record share one value, so it is aligned for the most demanding.
  const typedefAligns = new Map<CRecord | undefined, number>();
  for (const { type, align = 0 } of scope.bindings.names.typedefs.keys()) {
    const record = namedRecord(type);
    typedefAligns.set(record, Math.max(align, typedefAligns.get(record) ?? 0));
  }
  return [...scope.bindings.names.records].flatMap(([record, [name = "", ...aliases]]): Statement[] => {
    const layout = scope.bindings.views.has(record) ? record.layout : undefined;
    for (const alias of aliases) scope.alias(name, alias, !layout);
    if (layout) {
      const align = Math.max(layout.align, typedefAligns.get(record) ?? 0);
      return [viewInterface(record, layout, name, scope), recordValue(record, { ...layout, align }, name, scope)];
    }
    // An opaque record is its brand, so that `Pointer<ffi.T>` reads as `T *` does.
    const type = stringLiteral(handleName(record));
    return [{ kind: Kind.TypeAlias, ...scope.declareType(name), docs: docsOf(record, record.name), type }];
  });
}

/** As text, since a structure would list all getters, then all setters, then the other fields. */
function viewInterface(record: CRecord, { fields }: RecordLayout, exportName: string, scope: FfiScope): string {
  const members = fields.flatMap((field) => {
    const name = propertyName(field.name);
    const type = fieldType(field.type, scope);
    if (type === "number" || type === "boolean") return [`  ${name}: ${type};`];
    return [`  get ${name}(): ${type};`, `  set ${name}(value: ${scope.imports.useType("input", "Input")}<${type}>);`];
  });
  const { name, isExported } = scope.declare(exportName);
  const base = `${scope.imports.useType("pointer", "View")}<${stringLiteral(handleName(record))}>`;
  return [`${isExported ? "export " : ""}interface ${name} extends ${base} {`, ...members, "}"].join("\n");
}

function recordValue(record: CRecord, { size, align, fields }: RecordLayout, name: string, scope: FfiScope): Statement {
  const shared = overlapping(fields);
  const specs = fields.map((field) => {
    const parts = [stringLiteral(field.name), ...fieldPlace(field, scope), ...(shared.has(field) ? [true] : [])];
    return `  [${parts.join(", ")}],\n`;
  });
  const recordType = scope.imports.use("record", "RecordType");
  const others = record.fieldsElsewhere?.map(({ name, where }) => `${objectKey(name)}: ${stringLiteral(where)}`);
  const elsewhere = others ? `, { ${others.join(", ")} }` : "";
  return constant(scope, name, {
    docs: docsOf(record, record.name),
    type: `${recordType}<${scope.refer(name)}>`,
    initializer: `${PURE} new ${recordType}(${stringLiteral(handleName(record))}, ${size}, ${align}, () => [\n${specs.join("")}]${elsewhere})`,
  });
}

/** The fields that share bits with another, as the members of a union do. */
function overlapping(fields: CField[]): Set<CField> {
  const spans = fields.map((field) => {
    const start = field.bits?.offset ?? field.offset * 8;
    return { field, start, end: start + (field.bits?.width ?? sizeOf(field.type) * 8) };
  });
  const shared = new Set<CField>();
  let furthest: (typeof spans)[number] | undefined;
  for (const span of spans.sort((a, b) => a.start - b.start)) {
    if (furthest && span.start < furthest.end) shared.add(span.field).add(furthest.field);
    if (!furthest || span.end > furthest.end) furthest = span;
  }
  return shared;
}
