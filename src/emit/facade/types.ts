// The TypeScript types of the façade's parameters and results.
import type { CType } from "../../c/model.js";
import { abiOf, pointee, pointsToConst, resolve } from "../../c/types.js";
import { flatMapped } from "../../flat-mapped.js";
import type { CallbackRole, FacadeClass, Role, Value } from "../../infer/facade/model.js";
import { type HandleType, handleName, handleTypeOf, isRecord } from "../../read/handle-type.js";
import { callbackParameterType, callbackResultType, parameterType, pointerType, recordName } from "../raw/type-text.js";
import { stringLiteral } from "../text.js";
import type { FacadeFile } from "./file.js";

export function orNull(type: string, nullable: boolean): string {
  return nullable && !type.endsWith("| null") ? `${type} | null` : type;
}

export function valueType(value: Value, file: FacadeFile): string {
  switch (value.kind) {
    case "plain":
      return value.enum?.name ?? callbackParameterType(value.type, file.types);
    case "size":
      return "number";
    case "bigint":
    case "boolean":
      return value.kind;
    case "chars":
      return "string";
    case "struct":
      return value.class?.storage
        ? value.class.name
        : `${file.useType(value.releasedBy ? "Owning" : "Plain")}<${recordName(value.record, file.types)}>`;
    case "string":
      return orNull("string", value.nullable);
    case "strings":
      return orNull(value.sparse ? "(string | null)[]" : "string[]", value.nullable);
    case "array":
      return orNull(value.array, value.nullable);
    case "handle":
      return orNull(value.class.name, value.nullable);
    case "handles":
      return orNull(`${value.class.name}[]`, value.nullable);
    case "memory":
      return orNull(file.use("NativeMemory"), value.nullable);
  }
}

/** Whether a plain object of fields will do. Where C writes to the struct, the caller must have one to read. */
export function takesFields(owner: FacadeClass, type: CType): boolean {
  const onlyRead = abiOf(type) === "record" || pointsToConst(type) || /Opt(ion)?s$/.test(owner.name);
  return owner.fieldsName !== undefined && owner.construction?.kind === "fields" && owner.valueLike && onlyRead;
}

export function likeType(owner: FacadeClass, file: FacadeFile): string {
  return `${file.useType("Like")}<${owner.name}>`;
}

/** What all bindings that share the type know it by. */
export function sharedName(type: HandleType): string {
  return stringLiteral(("tag" in type && type.tag) || handleName(type));
}

/** What the caller may pass. */
export function roleType(role: Role, type: CType, file: FacadeFile): string {
  const text = valueOfRoleType(role, type, file);
  const resolved = resolve(type);
  if (role.kind === "plain" && resolved.kind === "record")
    return `${text} | ${file.useType("ObjectOf")}<${sharedName(resolved.record)}>`;
  if (abiOf(type) !== "pointer" && resolved.kind !== "function") return text;
  const isBare = role.kind === "callback" && !role.nullable;
  const orPointer = role.kind === "callback" && role.orPointer ? ` | ${pointerType(type, file.types)}` : "";
  return `${isBare ? `(${text})` : text}${orPointer} | ${file.useType("nullptr")}`;
}

/** The binding of the library that the struct is from may have no class for it, and give it under the C names. */
function orPlainData({ type, storage, fields }: FacadeClass, file: FacadeFile): string {
  if (type.own || !storage || fields.every(({ name, field }) => name === field.name)) return "";
  return ` | ${file.useType("Plain")}<${recordName(storage.record, file.types)}>`;
}

/** The same without `nullptr`. */
export function valueOfRoleType(role: Role, type: CType, file: FacadeFile): string {
  const classType = (owner: FacadeClass): string =>
    takesFields(owner, type)
      ? `${likeType(owner, file)} | ${owner.fieldsName}${orPlainData(owner, file)}`
      : likeType(owner, file);
  const listOf = (item: string): string => `readonly (${item} | ${file.useType("nullptr")})[]`;
  switch (role.kind) {
    case "boolean":
      return role.orNumber ? "boolean | number" : "boolean";
    case "string":
      return orNull(role.sized && role.encoding === "utf8" ? "string | Uint8Array" : "string", role.nullable);
    case "strings":
      return orNull(listOf(role.filled ? "string | null" : "string"), role.nullable);
    case "buffer":
      return orNull(role.orText ? "string | Uint8Array" : (role.array ?? "ArrayBufferView"), role.nullable);
    case "handle":
      return orNull(classType(role.class) + (role.orView ? " | ArrayBufferView" : ""), role.nullable);
    case "handles":
      return orNull(listOf(likeType(role.class, file)), role.nullable);
    case "structs":
      return orNull(
        `readonly ${takesFields(role.class, type) ? `(${classType(role.class)})` : classType(role.class)}[]`,
        role.nullable,
      );
    case "struct":
      if (!role.class.isAlsoData) return classType(role.class);
      return `${classType(role.class)} | ${parameterType(type, file.types)}`;
    case "memory": {
      const object = role.orObject ? file.useType("AnyHandle") : file.use("NativeMemory");
      // An object's own pointer is one level short of its address.
      const target = pointee(type);
      const handle = target && handleTypeOf(target);
      const pointer = handle && isRecord(handle) ? pointerType(type, file.types) : file.useType("Pointer");
      return orNull(`${object} | ${pointer}`, role.nullable === true);
    }
    case "callback":
      return role.nullable ? `(${closureType(role, file)}) | null` : closureType(role, file);
    case "out":
      return role.cell?.startsWith("Big") ? "number | bigint" : valueType(role.value, file);
    default:
      if (role.kind === "plain" && role.orObject)
        return `${role.addressOf ? likeType(role.addressOf, file) : file.useType("AnyHandle")}${role.orCell ? ` | ${file.use("NativeMemory")}` : ""} | ${parameterType(type, file.types)}`;
      return (role.kind === "plain" && role.enum?.name) || parameterType(type, file.types);
  }
}

function closureType({ params, result, type }: CallbackRole, file: FacadeFile): string {
  const visible = flatMapped(params, ({ name, value }) => (value ? [`${name}: ${valueType(value, file)}`] : []));
  const gives = result === "void" || result === "boolean" ? result : callbackResultType(type.result, file.types);
  return `(${visible.join(", ")}) => ${gives}${result === "number" ? " | void" : ""}`;
}
