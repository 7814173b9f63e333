// What C is given for each parameter.

import type { CType } from "../../c/model.js";
import { abiOf, pointee } from "../../c/types.js";
import type { Call, FacadeClass, HandleRole, Retention, Role, Value } from "../../infer/facade/model.js";
import { isString, pointerShape } from "../raw/shape.js";
import { callbackSignature, pointerType } from "../raw/type-text.js";
import { stringLiteral } from "../text.js";
import { type Body, wrapped } from "./body.js";
import { adapter } from "./closures.js";
import { takesFields } from "./types.js";
import { recordOf, releaseFunction, UNIT_SIZE } from "./values.js";

export interface Argument {
  /** What is passed. */
  passed: string;
  /** The same value, for use after the call, where `passed` has an effect or a cost. */
  again?: string;
  /** The object of a handle or struct, or the cell of an out-parameter. */
  local: string;
  size?: { bytes: string; elements: string };
}

interface Site {
  body: Body;
  /** The variable that holds the caller's value. */
  name: string;
  /** The parameter's name in the signature. */
  label: string;
  /** A string literal that names the argument in errors. */
  where: string;
  type: CType;
  isReceiver: boolean;
  isAsync: boolean;
  call: Call;
}

export function lowerArguments(call: Call, receiver: number | undefined, isAsync: boolean, body: Body): Argument[] {
  const { function: fn, params } = call;
  const args: Argument[] = [];
  const sites = params.map(
    ({ name }, index): Site => ({
      body,
      name: index === receiver ? "this" : name,
      label: name,
      where: stringLiteral(`${fn.name}: ${name}`),
      type: fn.type.params[index]?.type as CType,
      isReceiver: index === receiver,
      isAsync,
      call,
    }),
  );
  // Hidden parameters are worked out from the others.
  const isDerived = ({ kind }: Role): boolean =>
    kind === "length" || kind === "destructor" || kind === "destructorData";
  for (const derived of [false, true]) {
    params.forEach(({ role }, index) => {
      const site = sites[index] as Site;
      if (isDerived(role) === derived) args[index] = derived ? derive(role, site, call, args) : lower(role, site);
    });
  }
  return args;
}

/** The object that an argument of a class is, made from its fields if need be. */
export function objectOf(owner: FacadeClass, type: CType, value: string, where: string, body: Body): string {
  return body.file.call(takesFields(owner, type) ? "structOf" : "instanceOf", value, owner.name, where);
}

export function unlessNull(nullable: boolean, name: string, expression: string): string {
  return nullable ? `${name} === null ? null : ${expression}` : expression;
}

/** Bytes as the argument of a pointer of any type. */
export function asPointer(bytes: string, type: CType, body: Body, keepAlive: (bytes: string) => string): string {
  const target = pointerShape(type);
  const takesBytes =
    target.shape === "string" ||
    target.shape === "memory" ||
    (target.shape === "numbers" && /Int8|Uint8/.test(target.array));
  return takesBytes ? bytes : body.file.call("addressOfData", keepAlive(bytes));
}

function lower(role: Role, site: Site): Argument {
  const { body, name, where, type } = site;
  const { file } = body;
  const simple = (passed: string): Argument => ({ passed, local: name });
  switch (role.kind) {
    case "boolean":
      return simple(file.call("fromBoolean", name, where));
    case "fixed":
      return simple(
        role.value !== null && typeof role.value === "object"
          ? file.ffi(role.value.constant)
          : abiOf(type) === "bool"
            ? String(Boolean(role.value))
            : String(role.value),
      );
    case "string":
      return lowerString(role, site);
    case "strings": {
      const block = unlessNull(role.nullable, name, file.call("stringList", name, where));
      return {
        ...simple(
          file.call("addressOfData", `${body.scope()}.${role.retention === "kept" ? "keep" : "use"}(${block})`),
        ),
        size: listSize(name, role.nullable),
      };
    }
    case "buffer": {
      const checked = unlessNull(role.nullable, name, file.call("typedArray", name, where, role.minLength));
      const measure = (property: string): string =>
        role.nullable ? `${name}?.${property} ?? 0` : `${name}.${property}`;
      const size = { bytes: measure("byteLength"), elements: measure(role.array ? "length" : "byteLength") };
      return { ...retained(checked, role.retention, site), again: name, size };
    }
    case "handle":
      return lowerHandle(role, site);
    case "handles": {
      const items = heldIfAsync(name, site);
      const pointers = `[...${items}.map((item$) => ${file.call("pointerOf", "item$", role.class.name, where)}), null]`;
      return { ...simple(unlessNull(role.nullable, items, pointers)), size: listSize(items, role.nullable) };
    }
    case "structs": {
      const items = `${name}.map((item$) => ${objectOf(role.class, type, "item$", where, body)})`;
      const block = file.call(
        "structArray",
        body.scope(),
        items,
        recordOf(role.class, file),
        role.writable ? "true" : undefined,
      );
      return {
        ...simple(body.define(`${name}Block`, unlessNull(role.nullable, name, block))),
        size: listSize(name, role.nullable),
      };
    }
    case "struct": {
      const object = heldIfAsync(objectOf(role.class, type, name, where, body), site);
      return simple(file.call("fieldsOf", object, recordOf(role.class, file)));
    }
    case "memory": {
      const local = heldIfAsync(name, site);
      return { passed: `${file.call("give", local, file.use("NativeMemory"), where)} as never`, local };
    }
    case "callback": {
      body.add(`${file.call("assertFunction", name, where, role.nullable ? "true" : undefined)};`);
      const args = [
        body.scope(),
        callbackSignature(role.type, file.types),
        adapter(role, name, JSON.parse(where), body),
      ];
      const made = wrapped(`${file.use(role.kept ? "keptClosure" : "transientClosure")}(`, args, ")");
      return simple(body.define(`${name}Pointer`, role.nullable ? `${name} && ${made}` : made));
    }
    case "out":
    case "errorOut":
      return lowerOut(role, site);
    case "outStruct": {
      const clear =
        role.clear && !role.setUp ? releaseFunction(role.clear, { file, argument: () => "null" }) : undefined;
      body.add(
        `const ${name} = ${file.call("holding", role.class.name, `${recordOf(role.class, file)}.alloc()`, clear)};`,
      );
      if (role.linked) body.add(`${body.scope()}.keepHandle(${name});`);
      return simple(`${name}.pointer`);
    }
    default:
      return simple(name);
  }
}

function heldIfAsync(value: string, { body, label, isAsync, isReceiver }: Site): string {
  return isAsync ? body.define(isReceiver ? "self" : `${label}Held`, `${body.scope()}.hold(${value})`) : value;
}

function listSize(name: string, nullable: boolean): Argument["size"] {
  const elements = nullable ? `${name}?.length ?? 0` : `${name}.length`;
  return { elements, bytes: elements };
}

function retained(data: string, retention: Retention, { body, name }: Site): Argument {
  if (retention === "given") return { passed: body.file.call("mallocCopy", body.offering(), data), local: name };
  return { passed: retention === "kept" ? `${body.scope()}.keep(${data})` : data, local: name };
}

function lowerString(role: Role & { kind: "string" }, site: Site): Argument {
  const { body, name, where, type } = site;
  const { file } = body;
  if (isString(type) && role.encoding === "utf8" && !role.sized && role.retention === "call") {
    return { passed: role.nullable ? name : file.call("requireValue", name, where), again: name, local: name };
  }
  const unit = UNIT_SIZE[role.encoding];
  const encoded = file.call(role.sized ? "encodeText" : "terminatedText", name, unit, where);
  const bytes = body.define(`${name}Bytes`, unlessNull(role.nullable, name, encoded));
  const length = role.nullable ? `${bytes}?.length ?? 0` : `${bytes}.length`;
  const { passed } = retained(bytes, role.retention, site);
  return {
    passed:
      role.retention === "given" ? passed : asPointer(passed, type, body, (data) => `${body.scope()}.use(${data})`),
    local: name,
    size: { bytes: length, elements: unit === 1 ? length : `(${length}) / ${unit}` },
  };
}

function lowerHandle(role: HandleRole, site: Site): Argument {
  const { body, name, where, type, isReceiver, isAsync, call } = site;
  const { file } = body;
  const nullable = role.nullable && !isReceiver;
  const coerced = !isReceiver && takesFields(role.class, type);
  let local = name;
  if (coerced)
    local = body.define(`${name}Struct`, unlessNull(nullable, name, objectOf(role.class, type, name, where, body)));
  local = heldIfAsync(local, site);
  // Disposing waits for any call that has called back; destroying can only be refused.
  const isVisited = call.params.some((each) => each.role.kind === "callback" && !each.role.kept);
  if (!isAsync && isVisited && role.transfer === "none" && file.destroyable.has(role.class))
    body.add(`${body.scope()}.hold(${local});`);
  if (role.transfer === "kept") body.add(`${body.scope()}.keepHandle(${local});`);
  const pointer = nullable ? `${local}?.pointer ?? null` : `${local}.pointer`;
  const mayGo = (call.mayCallBack && !isAsync) || (role.transfer !== "none" && role.transfer !== "kept");
  const gives = role.transfer === "consumed" || role.transfer === "adopted";
  const check =
    role.transfer === "destroyed" ? "giveUp" : gives ? "give" : isReceiver || coerced ? undefined : "pointerOf";
  return {
    passed: check ? unlessNull(nullable, local, file.call(check, local, role.class.name, where)) : pointer,
    get again() {
      return mayGo ? file.call("pointerAfterCall", local) : pointer;
    },
    local,
  };
}

function lowerOut(role: Role & { kind: "out" | "errorOut" }, { body, name, where, type }: Site): Argument {
  const { file } = body;
  const target = pointee(type) as CType;
  if (!role.cell) {
    body.add(`const ${name}: [${pointerType(target, file.types)} | null] = [null];`);
  } else if (role.kind === "out" && role.initial) {
    const cell = body.define(
      `${name}Cell`,
      file.call("outCell", role.cell, checkedNumber(role, target, name, where, body)),
    );
    return { passed: cell, local: cell };
  } else {
    body.add(`const ${name} = ${file.call("outCell", role.cell)};`);
  }
  return { passed: name, local: name };
}

/** A typed array would wrap a number that does not fit. */
function checkedNumber(
  role: { cell?: string | undefined; value?: Value },
  type: CType,
  value: string,
  where: string,
  { file }: Body,
): string {
  const abi = abiOf(type);
  if (abi === "bool" || role.value?.kind === "boolean") return file.call("fromBoolean", value, where);
  const checked = `${file.imports.use("check", abi)}(${value}, ${where})`;
  return role.cell?.startsWith("Big") ? `BigInt(${checked})` : checked;
}

function derive(
  role: Role,
  { body, name, where, type }: Site,
  { params, function: fn }: Call,
  args: Argument[],
): Argument {
  const { file } = body;
  if (role.kind === "destructor")
    return { passed: role.of === "closures" ? file.call("notification") : file.call("freeAddress"), local: name };
  if (role.kind === "destructorData") {
    if (role.of === "closures")
      return {
        passed: body.define(
          name === "data" ? "ticket" : `${name}Ticket`,
          file.call("keepUntilNotified", body.offering()),
        ),
        local: name,
      };
    const data = args[role.of] as Argument;
    data.passed = body.define("copy", data.passed);
    return { passed: data.passed, local: name };
  }
  if (role.kind !== "length") throw new Error(`a ${role.kind} parameter is not derived from others`);
  const sizes = role.of.map((index) => args[index]?.size?.[role.unit] ?? "0");
  const names = role.of.map((index) => params[index]?.name).join(" and ");
  const length =
    sizes.length === 1
      ? (sizes[0] as string)
      : file.call("sameLength", stringLiteral(`${fn.name}: ${names}`), ...sizes);
  if (!role.cell) return { passed: length, local: name };
  const initial = checkedNumber(role, pointee(type) as CType, length, where, body);
  body.add(`const ${name} = ${file.call("outCell", role.cell, initial)};`);
  return { passed: name, local: name };
}
