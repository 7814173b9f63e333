// Strings and typed arrays as arguments.
import { amended } from "../../../amended.js";
import type { CType } from "../../../c/model.js";
import { integerOf, isCharPointer, pointsToConst } from "../../../c/types.js";
import type { Retention, Role } from "../../../infer/facade/model.js";
import { isString, pointerShape } from "../../raw/shape.js";
import type { Body } from "../body.js";
import { UNIT_SIZE } from "../values.js";
import { type Argument, listSize, type Site, unlessNull } from "./site.js";
import { inSpan } from "./spans.js";

export function lowerString(role: Role & { kind: "string" }, site: Site): Argument {
  const alone = lowerText(role, site);
  if (!site.call.spans) return alone;
  const { body, type } = site;
  const lasting = (part: string): string => `${body.scope()}.${role.retention === "kept" ? "keep" : "use"}(${part})`;
  return amended(alone, { passed: inSpan(site, alone.passed, (part) => asPointer(lasting(part), type, body)) });
}

function lowerText(role: Role & { kind: "string" }, site: Site): Argument {
  const { body, name, where, type, call } = site;
  const { file } = body;
  const isPlain = isString(type) && role.encoding === "utf8" && !role.sized && role.retention === "call";
  // The back end's copy of a string is gone when the call returns, and the result may point into it.
  const isPointedInto =
    call.pointing !== undefined || (call.result !== undefined && isString(call.function.type.result));
  if (isPlain) {
    const text = unlessNull(role.nullable, name, file.call("textOf", name, where));
    return { passed: isPointedInto ? file.call("lastingText", body.scope(), text, where) : text, local: name };
  }
  if (role.retention === "given" && role.encoding === "utf8") return givenText(role, site);
  const unit = UNIT_SIZE[role.encoding];
  const encoded = file.call(role.sized ? "encodeText" : "terminatedText", name, unit, where);
  const bytes = body.define(`${name}Bytes`, unlessNull(role.nullable, name, encoded));
  const length = `${bytes}?.length ?? 0`;
  // A result that points into counted bytes is read up to a NUL, which they need not have.
  const isReadOn = call.result?.kind === "string" && !call.result.length && !call.result.release;
  const needsNul = isReadOn && role.sized && unit === 1 && role.retention === "call" && pointsToConst(type);
  const { passed } = retained(needsNul ? file.call("withNul", bytes) : bytes, role.retention, site);
  return {
    passed: role.retention === "given" ? passed : asPointer(passed, type, body),
    local: name,
    size: { bytes: length, elements: unit === 1 ? length : `(${length}) / ${unit}` },
  };
}

function givenText({ nullable, sized }: Role & { kind: "string" }, { body, name, where }: Site): Argument {
  const encoded = body.file.call("utf8ToGive", name, String(Boolean(sized)), where);
  const text = body.define(`${name}Utf8`, unlessNull(nullable, name, encoded));
  const length = `${text}?.length ?? 0`;
  const passed = body.file.call("mallocText", body.copying(), text);
  return { passed, local: name, size: { bytes: length, elements: length } };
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
  const bytes = measure("byteLength");
  const size = {
    bytes,
    elements: role.array ? measure("length") : `(${name} as { length?: number } | null)?.length ?? ${bytes}`,
  };
  const again = (): string => body.file.call("nullOr", name);
  const data = inSpan(site, terminated(checked, role, site), (part) => part);
  return amended(retained(data, role.retention, site), { again, size });
}

/** Bytes that come with no length may be text, which C reads up to a NUL. */
function terminated(data: string, role: Role & { kind: "buffer" }, { body, type, call, index }: Site): string {
  const isCounted = call.params.some((each) => each.role.kind === "length" && each.role.of.includes(index));
  // A copy of what C keeps would not show what the caller writes later.
  if (
    call.wideText?.includes(index) &&
    role.retention !== "given" &&
    (pointsToConst(type) || role.retention === "call")
  )
    return body.file.call("withNul", data, pointsToConst(type) ? undefined : body.scope());
  if (isCounted || role.minLength || role.retention === "given" || !/^(Ui|I)nt8/.test(role.array ?? "")) return data;
  // What C keeps or writes to must stay the caller's own memory, unless nothing but a NUL can end it.
  const hasNumber = call.function.type.params.some((each) => integerOf(each.type));
  if (pointsToConst(type))
    return role.retention === "kept" && hasNumber && !role.orText ? data : body.file.call("withNul", data);
  const isMeasured = call.bounds?.some(({ of }) => of === index);
  const isText = !isMeasured && (role.orText || (isCharPointer(type) && !hasNumber));
  return isText ? body.file.call("withNul", data, body.scope()) : data;
}

function retained(data: string, retention: Retention, { body, name, call }: Site): Argument {
  if (retention === "call" && call.pointing) return { passed: `${body.scope()}.use(${data})`, local: name };
  if (retention === "given") return { passed: body.file.call("mallocCopy", body.copying(), data), local: name };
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
