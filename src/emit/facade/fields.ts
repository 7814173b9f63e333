// The accessors for a struct's members.

import type {
  GetAccessorDeclarationStructure,
  OptionalKind,
  SetAccessorDeclarationStructure,
  StatementStructures,
} from "ts-morph";
import type { CType } from "../../c/model.js";
import { pointee, resolve } from "../../c/types.js";
import type { FacadeClass, Field, Length, Role } from "../../infer/facade/model.js";
import { holdsPointers } from "../../infer/facade/pointing.js";
import { Kind } from "../kinds.js";
import { isString } from "../raw/shape.js";
import { callbackSignature, fieldType } from "../raw/type-text.js";
import { member, stringLiteral } from "../text.js";
import { objectOf } from "./arguments/objects.js";
import { unlessNull } from "./arguments/site.js";
import { Body, wrapped } from "./body.js";
import { adapter } from "./closures.js";
import { guessNote, itemDocs } from "./docs.js";
import { factorsOf, namesOf, readRows, readTail, setTailCount, watched } from "./field-arrays.js";
import { countIn, isCount, tiedCall, viewOf } from "./field-counts.js";
import { readItems, setItems } from "./field-items.js";
import { relinking } from "./field-links.js";
import { orSavedPart, savedView } from "./field-saved.js";
import { pointerIn, readSpan, setSpan } from "./field-spans.js";
import type { FacadeFile } from "./file.js";
import { beforeReading, repointing } from "./repointing.js";
import { likeType, roleType, sharedName, valueType } from "./types.js";
import { convert, recordOf, UNIT_SIZE, writeArray } from "./values.js";

export function getter(
  each: Field,
  owner: FacadeClass,
  file: FacadeFile,
): OptionalKind<GetAccessorDeclarationStructure> {
  const { name, field, read, guesses, list, rows } = each;
  const isApart = isApartFromPointers(field.type, owner);
  const mayWait = owner.countsMayWait && isCount(each);
  const own = mayWait || each.tail ? "" : viewOf(isApart ? "numbersOf" : "fieldsOf", owner, file);
  const saved = savedView(each, owner, file);
  const view = saved ? `(saved$ ?? ${own})` : own;
  const source = mayWait ? countIn(each, owner, file) : member(view, field.name);
  const checks = list || rows || ("length" in read && read.length) ? tiedCall("checkCounts", each, owner, file) : [];
  const inUnions = (helper: string, ...args: string[]): string =>
    `${file.imports.use("unions", helper)}(this, ${[...args, stringLiteral(`${owner.name}.${name}`)].join(", ")})`;
  if (each.inUnion === "pointer") checks.push(`${inUnions("checkMember", view, stringLiteral(field.name))};`);
  const accessor = (returnType: string, value: string): OptionalKind<GetAccessorDeclarationStructure> => ({
    name,
    docs: itemDocs(field, owner.type.doc, file, guessNote(guesses)),
    returnType,
    statements: [
      ...beforeReading(each, owner, file),
      ...(saved ? [saved, ...checks.map((line) => `if (!saved$) ${line}`)] : checks),
      `return ${value};`,
    ],
  });
  if (each.items) return accessor(valueType(read, file), readItems(each, view, `${owner.name}.${name}`, file));
  if (each.tail) return accessor(...readTail(each, owner, file));
  if (rows) return accessor(...readRows(rows, source, lengthIn(view, rows.length, file), file));
  if (read.kind === "struct" && read.class) {
    return accessor(
      read.class.name,
      (isApart ? "" : orSavedPart(each, read.class, owner, file)) +
        file.call(isApart ? "numbersInside" : "borrow", read.class.name, file.call("addressOf", source), "this"),
    );
  }
  if (read.kind === "plain" && resolve(field.type).kind === "array") {
    // A view of the array could outlive the struct.
    const type = fieldType(field.type, file.types);
    return /^\w+Array$/.test(type) ? accessor(type, `${source}.slice()`) : accessor(type, source);
  }
  if (read.kind === "plain" && !read.enum) return accessor(fieldType(field.type, file.types), source);
  if (each.inUnion === "inside" && !("counted" in read))
    return accessor(valueType(read, file), inUnions("innerCopy", source));
  if (each.span) return accessor(valueType(read, file), readSpan(each.span, view, `${owner.name}.${name}`, file));
  // The view would read a `const char *` up to a NUL that may not be there, and mangle what is no text.
  const pointer = isString(field.type) ? pointerIn(view, field.name, file) : source;
  const value = convert(read, pointer, {
    file,
    where: `${owner.name}.${name}`,
    length: (length) => lengthIn(view, length, file),
    object: () => "this",
    argument: () => "this.pointer",
    lender: () => "this",
  });
  if (list && read.kind === "handle") {
    const first = [read.class.name, `${recordOf(read.class, file)}.size`, value];
    return accessor(`${read.class.name}[]`, watched("fieldList", each, first, view, list, file));
  }
  const place = each.isPart && file.call("addressOf", view, stringLiteral(field.name));
  const part = place ? `${file.imports.use("parts", "asPart")}(${value}, this, ${place})` : value;
  const isGrown =
    read.kind === "handle" && each.tied?.some(({ pointer, kind }) => pointer === field.name && kind === "capacity");
  return accessor(
    valueType(read, file),
    isGrown ? watched("whileInField", each, [value], view, undefined, file) : part,
  );
}

function lengthIn(view: string, length: Length, file: FacadeFile): string {
  if (length.from !== "field") throw new Error("a field's length is among the fields");
  if (!length.times && !length.scale) return member(view, length.name);
  const product = `${file.imports.use("product", "productOfCounts")}(${view}, ${factorsOf(length)})`;
  return (length.scale ?? 1) < 1 ? `Math.${length.roundsUp ? "ceil" : "floor"}(${product})` : product;
}

/** A field with no pointer, in a struct of the caller's that has some. */
function isApartFromPointers(type: CType, { storage, pointerType }: FacadeClass): boolean {
  return storage !== undefined && !holdsPointers(type) && holdsPointers(pointee(pointerType) as CType);
}

export function setter(
  each: Field,
  role: Role,
  owner: FacadeClass,
  file: FacadeFile,
): OptionalKind<SetAccessorDeclarationStructure> {
  const { name, field, read } = each;
  const body = new Body(file, ["value"]);
  if (isCount(each)) {
    const statements = tiedCall("setCount", each, owner, file, "value");
    return { name, parameters: [{ name: "value", type: writeType(each, role, file) }], statements };
  }
  const view = viewOf("fieldsOf", owner, file);
  const where = stringLiteral(`${owner.name}.${name}`);
  if (each.countsTail) {
    const statements = [setTailCount(each, each.countsTail, owner, file)];
    return { name, parameters: [{ name: "value", type: writeType(each, role, file) }], statements };
  }
  if (each.writesInPlace && read.kind === "array") {
    const times = each.items?.size ? ` * Math.max(Number(${member(view, each.items.size)}), 1)` : "";
    const length = times ? `Number(${lengthIn(view, read.length, file)})${times}` : lengthIn(view, read.length, file);
    const write = writeArray(member(view, field.name), length, "value", read.array, where, file);
    const statements = [...tiedCall("checkCounts", each, owner, file), `${write};`];
    return { name, parameters: [{ name: "value", type: read.array }], statements };
  }
  if (each.items) {
    setItems(each, owner, view, where, (bytes) => keptData(each, bytes, owner, file), body);
    return { name, parameters: [{ name: "value", type: writeType(each, role, file) }], statements: body.statements() };
  }
  const counted = "length" in read && read.length?.from === "field" ? read.length : undefined;
  // No one of several counts can be set from the data, so they come first.
  if (counted?.times) {
    const by = stringLiteral([counted.name, ...counted.times].join(" times "));
    body.add(
      `${file.imports.use("room", "checkRoom")}(${where}, value, "elements", ${lengthIn(view, counted, file)}, ${by});`,
    );
  }
  if (each.linkage) body.add(relinking(each.linkage, file));
  if (each.span) setSpan(each, owner, view, where, body);
  const lend = each.owning && !each.owning.offsets && body.define("lend", repointing(each, owner, where, file));
  const stored = storedValue(each, role, owner, body);
  const target = member(view, field.name);
  const offsets = role.kind === "struct" && !role.class.isAlsoData && each.owning?.offsets;
  const copied = offsets && ["this", target, stored.value, `[${offsets.join(", ")}]`, where].join(", ");
  body.add(`${target} = ${copied ? `${file.imports.use("repointing", "checkedCopy")}(${copied})` : stored.value};`);
  // The pointers of a run must stay in one block, so none gets a copy of its own.
  if (lend) body.add(`${lend}?.(${each.run ? "undefined" : (stored.bytes ?? "value")});`);
  const key = stringLiteral(field.name);
  if (each.run) {
    const args = ["this", recordOf(owner, file), namesOf(each.run.names), each.run.isWritten, key, "value"];
    body.add(`${file.imports.use("field-runs", "setInRun")}(${args.join(", ")});`);
  }
  if (each.overwrites)
    body.add(`${file.imports.use("unions", "numberOver")}(this, ${view}, ${stringLiteral(each.overwrites)});`);
  const items = counted?.scale ? `Math.floor(${stored.length} / ${counted.scale})` : stored.length;
  const length = counted && !counted.times && stored.length ? [items as string] : [];
  for (const line of tiedCall("repointed", each, owner, file, "value", ...length)) body.add(line);
  if (counted && length[0] && !each.tied) body.add(`${member(view, counted.name)} = ${length[0]} as never;`);
  return { name, parameters: [{ name: "value", type: writeType(each, role, file) }], statements: body.statements() };
}

export function fieldsInterface(owner: FacadeClass, name: string, file: FacadeFile): StatementStructures {
  return {
    kind: Kind.Interface,
    isExported: true,
    name,
    docs: [`The fields of the class {@link ${owner.name}}, as a plain object.`],
    properties: owner.fields.flatMap((each) =>
      each.write
        ? [
            {
              name: each.name,
              docs: itemDocs(each.field, owner.type.doc, file),
              hasQuestionToken: true,
              type: writeType(each, each.write, file),
            },
          ]
        : [],
    ),
  };
}

function writeType({ field }: Field, role: Role, file: FacadeFile): string {
  const isRaw = role.kind === "plain" && !role.enum && /pointer|array|record/.test(resolve(field.type).kind);
  const orNullptr = resolve(field.type).kind === "pointer" ? ` | ${file.useType("nullptr")}` : "";
  if (isRaw) return `${file.useType("Input")}<${fieldType(field.type, file.types)}>${orNullptr}`;
  return role.kind === "handle" ? `${likeType(role.class, file)} | null${orNullptr}` : roleType(role, field.type, file);
}

function keptData(
  { name, field, read, isWithdrawn }: Field,
  bytes: string,
  owner: FacadeClass,
  file: FacadeFile,
): string {
  const held = file.call("fieldData", "this", stringLiteral(name), bytes);
  if (!isWithdrawn) return held;
  const count = "length" in read && read.length?.from === "field" ? [stringLiteral(read.length.name)] : [];
  const args = ["this", recordOf(owner, file), stringLiteral(field.name), held, ...count];
  return `${file.imports.use("lent-fields", "lentToField")}(${args.join(", ")})`;
}

/** A view's fields are typed as they read, so what is written in another form is cast. */
function storedValue(
  each: Field,
  role: Role,
  owner: FacadeClass,
  body: Body,
): { value: string; length?: string; bytes?: string } {
  const { name, field, read, copiesArrays } = each;
  const { file } = body;
  const [key, where] = [stringLiteral(name), stringLiteral(`${owner.name}.${name}`)];
  const kept = (bytes: string): string => keptData(each, bytes, owner, file);
  const data = (bytes: string, length: string): { value: string; length: string } => ({
    value: `${file.call("addressOfData", kept(bytes))} as never`,
    length: `(${length} ?? 0)`,
  });
  switch (role.kind) {
    case "boolean":
      return { value: file.call("fromBoolean", "value", where) };
    case "string": {
      if (read.kind === "chars") return { value: "value as never" };
      const unit = UNIT_SIZE[role.encoding];
      const bytes = body.define(
        "bytes",
        unlessNull(true, "value", file.call(role.sized ? "encodeText" : "terminatedText", "value", unit, where)),
      );
      return { ...data(bytes, unit === 1 ? `${bytes}?.length` : `(${bytes} && ${bytes}.length / ${unit})`), bytes };
    }
    case "strings":
      return data(unlessNull(true, "value", file.call("stringList", "value", where)), "value?.length");
    case "buffer": {
      const array = file.call("typedArray", "value", where, role.minLength);
      const isText = read.kind === "string" && !read.length;
      return data(unlessNull(true, "value", isText ? file.call("withNul", array) : array), "value?.length");
    }
    case "handle":
      return { value: `${file.call("fieldHandle", "this", key, "value", role.class.name)}?.pointer ?? null` };
    case "struct": {
      if (role.class.isAlsoData) {
        const data = file.call("fieldData", "this", key, file.call("stillValid", "value", where));
        return {
          value: `${file.call("viewOrData", data, recordOf(role.class, file), sharedName(role.class.type))} as never`,
        };
      }
      const object = file.call(
        "fieldHandle",
        "this",
        key,
        objectOf(role.class, field.type, "value", where, body),
        role.class.name,
      );
      const target = (): string => member(viewOf("fieldsOf", owner, file), field.name);
      const noted = copiesArrays
        ? `${file.imports.use("null-arrays", "copyingNullArrays")}(this, ${target()}, ${object})`
        : object;
      return { value: file.call("fieldsOf", `${noted}!`, recordOf(role.class, file)) };
    }
    case "callback": {
      const args = [
        "this",
        key,
        callbackSignature(role.type, file.types),
        `${file.call("isClosure", "value", where, "true")} ? ${adapter(role, "value", `${owner.name}.${name}`, body)} : null`,
      ];
      return { value: `${wrapped(`${file.use("fieldClosure")}(`, args, ")")} as never` };
    }
    default: {
      const sameType = writeType({ name, field, read, write: role }, role, file) === fieldType(field.type, file.types);
      const isPointer = resolve(field.type).kind === "pointer";
      return {
        value: isPointer ? `${kept(file.call("nullOr", "value"))} as never` : sameType ? "value" : "value as never",
      };
    }
  }
}
