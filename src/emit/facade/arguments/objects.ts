// Objects of the façade's classes as arguments.
import type { CType } from "../../../c/model.js";
import { pointee, resolve } from "../../../c/types.js";
import type { FacadeClass, HandleRole, Role } from "../../../infer/facade/model.js";
import { stringLiteral } from "../../text.js";
import type { Body } from "../body.js";
import { presetting } from "../presets.js";
import { takesFields } from "../types.js";
import { recordOf, releaseFunction } from "../values.js";
import { readied } from "./readied.js";
import { type Argument, configName, heldIfAsync, listSize, passedCell, type Site, unlessNull } from "./site.js";

const GIVES_UP: Partial<Record<HandleRole["transfer"], "give" | "giveUp">> = {
  destroyed: "giveUp",
  consumed: "give",
  adopted: "give",
};

/** The object that an argument of a class is, made from its fields if need be. */
export function objectOf(owner: FacadeClass, type: CType, value: string, where: string, body: Body): string {
  return body.file.call(takesFields(owner, type) ? "structOf" : "instanceOf", value, owner.name, where);
}

export function lowerHandle(role: HandleRole, site: Site): Argument {
  const { body, name, where, type, isReceiver, isAsync, call } = site;
  const { file } = body;
  const { transfer, class: owner } = role;
  const nullable = role.nullable && !isReceiver;
  const coerced = !isReceiver && takesFields(owner, type);
  if (coerced && role.madeBy) {
    const args = [name, owner.name, stringLiteral(role.madeBy), where];
    body.add(`${file.imports.use("struct", "refusePlain")}(${args.join(", ")});`);
  }
  const object = coerced
    ? body.define(`${name}Struct`, unlessNull(nullable, name, file.call("structOrNull", name, owner.name, where)))
    : name;
  const ready = readied(object, site);
  if (ready !== object) body.add(`${ready};`);
  const local =
    role.ending === "discard" ? body.define("self", file.call("evenIfAbandoned", object)) : heldIfAsync(object, site);
  // Disposing waits for any call that has called back; destroying can only be refused.
  const isVisited = call.params.some((each) => each.role.kind === "callback" && !each.role.kept);
  if (!isAsync && isVisited && transfer === "none" && file.destroyable.has(owner)) {
    body.add(`${body.scope()}.hold(${local});`);
  }
  if (transfer === "kept") body.add(`${body.scope()}.keepHandle(${local});`);

  const pointer = nullable || coerced ? `${local}?.pointer ?? null` : `${local}.pointer`;
  const mayGo = (call.mayCallBack && !isAsync) || (transfer !== "none" && transfer !== "kept");
  const givesUp = role.isUndeclared ? (transfer === "destroyed" ? "giveUpAny" : undefined) : GIVES_UP[transfer];
  const check = givesUp ?? (isReceiver || coerced ? undefined : "pointerOf");
  const raw = check ? unlessNull(nullable || coerced, local, file.call(check, local, owner.name, where)) : pointer;
  return {
    passed: role.byAddress ? `[${raw}]` : role.fromLibrary ? file.call("fromLibrary", local, raw, where) : raw,
    again: () => (mayGo || !isReceiver ? file.call("pointerAfterCall", local) : pointer),
    local,
  };
}

export function lowerHandles(role: Role & { kind: "handles" }, site: Site): Argument {
  const { body, name, where } = site;
  const items = heldIfAsync(name, site);
  const given = body.file.call("pointersOf", items, role.class.name, where);
  const pointers = role.kept
    ? `${body.file.imports.use("kept-contents", "keptPointers")}(${body.scope()}, ${items}, ${given})`
    : given;
  return { passed: unlessNull(role.nullable, items, pointers), local: items, size: listSize(items, role.nullable) };
}

export function lowerStructs(role: Role & { kind: "structs" }, site: Site): Argument {
  const { body, name, where, type } = site;
  const item = readied(objectOf(role.class, type, "item$", where, body), site);
  const items = `${body.file.call("listOf", name, where)}?.map((item$) => ${item})`;
  const record = recordOf(role.class, body.file);
  const flags = role.kept ? [String(role.writable), "true"] : role.writable ? ["true"] : [];
  const block = body.file.call("structArray", body.scope(), items, record, ...flags);
  const passed = body.define(`${name}Block`, unlessNull(role.nullable, name, block));
  const elements = listSize(name, role.nullable)?.elements as string;
  return { passed, local: name, size: { elements, bytes: `(${elements}) * ${record}.size` } };
}

export function lowerOutStruct(role: Role & { kind: "outStruct" }, site: Site): Argument {
  const { body, name, call } = site;
  const { file } = body;
  if (role.isGiven) {
    if (role.linked) body.add(`${body.scope()}.keepHandle(this);`);
    const passed = `${file.imports.use("blank", "blankPointer")}(this, ${site.where})`;
    return { passed, again: () => "this.pointer", local: "this" };
  }
  const clear = role.clear && !role.setUp ? releaseFunction(role.clear, { file, argument: () => "null" }) : undefined;
  const record = recordOf(role.class, file);
  const isMovable = role.class.valueLike && !role.clear && !role.linked && !call.keeping;
  const isCopied =
    isMovable && !role.class.storage?.presets && isPlainNumbers(pointee(role.class.pointerType) as CType);
  const view = isCopied ? `${record}.alloc()` : file.call("guardedStruct", body.guarding(), record, configName(site));
  body.add(`const ${name} = ${file.call("holding", role.class.name, view, clear)};`);
  for (const line of presetting(role.class, name, file)) body.add(line);
  if (role.linked) body.add(`${body.scope()}.keepHandle(${name});`);
  if (!isCopied) return { passed: `${name}.pointer`, local: name };
  const cell = body.define(
    `${name}Cell`,
    file.call("structCell", body.guarding(), file.call("fieldsOf", name, record), configName(site)),
  );
  return { passed: file.call("addressOfData", passedCell(cell, site)), again: () => `${name}.pointer`, local: name };
}

/** Whether it means the same at any address. An array of integers may be opaque state, with pointers in it. */
function isPlainNumbers(type: CType): boolean {
  const resolved = resolve(type);
  if (resolved.kind === "array") return resolve(resolved.of).kind !== "integer" && isPlainNumbers(resolved.of);
  if (resolved.kind !== "record") return resolved.kind !== "pointer";
  const { layout } = resolved.record;
  return (
    layout !== undefined &&
    layout.size > 0 &&
    layout.align <= 256 &&
    layout.fields.every((each) => isPlainNumbers(each.type))
  );
}
