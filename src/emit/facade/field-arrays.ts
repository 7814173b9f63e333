// Reading the arrays of a struct that are no plain run of numbers: rows, lists that may move, and flexible arrays.

import { sizeOf } from "../../c/layout.js";
import { resolve } from "../../c/types.js";
import type { FacadeClass, Field, FieldLength, Length } from "../../infer/facade/model.js";
import { fieldType, recordName } from "../raw/type-text.js";
import { member, stringLiteral } from "../text.js";
import type { FacadeFile } from "./file.js";
import { recordOf } from "./values.js";

type Reading = [type: string, value: string];

export function namesOf(names: string[]): string {
  return `[${names.map(stringLiteral).join(", ")}]`;
}

export function factorsOf({ name, times = [], scale }: FieldLength): string {
  return `[${[...[name, ...times].map(stringLiteral), ...(scale ? [scale] : [])].join(", ")}]`;
}

export function readRows(
  { sizes, of }: NonNullable<Field["rows"]>,
  pointer: string,
  length: string,
  file: FacadeFile,
): Reading {
  const total = `(${pointer} ? Math.max(Number(${length}), 0) : 0) * ${sizes.reduce((a, b) => a * b)}`;
  const [flatType, flat] =
    typeof of === "string"
      ? [of, `${file.call("readArray", pointer, of, total)} ?? new ${of}()`]
      : [
          `${file.useType("Plain")}<${recordName(of, file.types)}>[]`,
          `${recordName(of, file.types)}.arrayAt(${pointer}, ${total}).map(${file.use("toPlain")})`,
        ];
  const inRows = file.imports.use("struct-list", "inRows");
  return [flatType + "[]".repeat(sizes.length), sizes.reduceRight((all, size) => `${inRows}(${all}, ${size})`, flat)];
}

export function readTail({ name, field, read, tail }: Field, owner: FacadeClass, file: FacadeFile): Reading {
  const [record, key, where] = [
    recordOf(owner, file),
    stringLiteral(field.name),
    stringLiteral(`${owner.name}.${name}`),
  ];
  const call = (helper: string, ...args: (string | number)[]): string =>
    `${file.imports.use("tails", helper)}(${args.join(", ")})`;
  if (tail?.endsAtNul) {
    const whole = call("tailToNul", "this", record, key);
    return read.kind === "chars"
      ? ["string", call("tailText", whole, key, where)]
      : ["Uint8Array", `${member(whole, field.name)}.slice()`];
  }
  const array = resolve(field.type);
  const declared = (array.kind === "array" && array.length) || 0;
  const view = call("withTail", "this", record, namesOf(tail?.counts ?? []), declared, where);
  if (read.kind === "chars") return ["string", call("tailText", view, key, where)];
  const type = fieldType(field.type, file.types);
  return [type, `${member(view, field.name)}${/^\w+Array$/.test(type) ? ".slice()" : ""}`];
}

export function setTailCount(count: Field, { field, tail }: Field, owner: FacadeClass, file: FacadeFile): string {
  const array = resolve(field.type);
  const size = (array.kind === "array" && sizeOf(array.of)) || 1;
  const counted = `[${stringLiteral(field.name)}, ${size}, ${namesOf(tail?.counts ?? [])}]`;
  const args = ["this", recordOf(owner, file), counted, stringLiteral(count.field.name), "value"];
  return `${file.imports.use("tails", "setTailCount")}(${args.join(", ")});`;
}

/** The structs that `first` starts, which last only while the field still points to them. */
export function watched(
  helper: "fieldList" | "whileInField",
  { field }: Field,
  first: string[],
  view: string,
  length: Length | undefined,
  file: FacadeFile,
): string {
  const counts = length?.from === "field" ? [factorsOf(length)] : [];
  return `${file.imports.use("struct-list", helper)}(${[...first, view, stringLiteral(field.name), ...counts].join(", ")})`;
}
