// Strings and typed arrays as arguments.
import type { CType } from "../../../c/model.js";
import type { Retention, Role } from "../../../infer/facade/model.js";
import { isString, pointerShape } from "../../raw/shape.js";
import type { Body } from "../body.js";
import { UNIT_SIZE } from "../values.js";
import { type Argument, listSize, type Site, unlessNull } from "./site.js";

export function lowerString(role: Role & { kind: "string" }, site: Site): Argument {
  const { body, name, where, type } = site;
  const { file } = body;
  if (isString(type) && role.encoding === "utf8" && !role.sized && role.retention === "call") {
    return { passed: role.nullable ? name : file.call("requireValue", name, where), again: () => name, local: name };
  }
  const unit = UNIT_SIZE[role.encoding];
  const encoded = file.call(role.sized ? "encodeText" : "terminatedText", name, unit, where);
  const bytes = body.define(`${name}Bytes`, unlessNull(role.nullable, name, encoded));
  const length = role.nullable ? `${bytes}?.length ?? 0` : `${bytes}.length`;
  const { passed } = retained(bytes, role.retention, site);
  return {
    passed: role.retention === "given" ? passed : asPointer(passed, type, body),
    local: name,
    size: { bytes: length, elements: unit === 1 ? length : `(${length}) / ${unit}` },
  };
}

export function lowerStrings(
  { nullable, retention }: Role & { kind: "strings" },
  { body, name, where }: Site,
): Argument {
  const block = unlessNull(nullable, name, body.file.call("stringList", name, where));
  const held = `${body.scope()}.${retention === "kept" ? "keep" : "use"}(${block})`;
  return { passed: body.file.call("addressOfData", held), local: name, size: listSize(name, nullable) };
}

export function lowerBuffer(role: Role & { kind: "buffer" }, site: Site): Argument {
  const { body, name, where } = site;
  const checked = unlessNull(role.nullable, name, body.file.call("typedArray", name, where, role.minLength));
  const measure = (property: string): string => (role.nullable ? `${name}?.${property} ?? 0` : `${name}.${property}`);
  const size = { bytes: measure("byteLength"), elements: measure(role.array ? "length" : "byteLength") };
  return { ...retained(checked, role.retention, site), again: () => name, size };
}

function retained(data: string, retention: Retention, { body, name }: Site): Argument {
  if (retention === "given") return { passed: body.file.call("mallocCopy", body.offering(), data), local: name };
  return { passed: retention === "kept" ? `${body.scope()}.keep(${data})` : data, local: name };
}

/** Bytes as the argument of a pointer of any type. */
function asPointer(bytes: string, type: CType, body: Body): string {
  const target = pointerShape(type);
  const takesBytes =
    target.shape === "string" ||
    target.shape === "memory" ||
    (target.shape === "numbers" && /Int8|Uint8/.test(target.array));
  return takesBytes ? bytes : body.file.call("addressOfData", `${body.scope()}.use(${bytes})`);
}
