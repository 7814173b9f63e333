// What C is given for each parameter.

import { amended } from "../../../amended.js";
import type { CType } from "../../../c/model.js";
import { abiOf, resolve } from "../../../c/types.js";
import type { Call, CallbackRole, Role } from "../../../infer/facade/model.js";
import { isStructWithPointers } from "../../../infer/facade/pointing.js";
import { callbackSignature, recordName } from "../../raw/type-text.js";
import { argumentLabels, stringLiteral } from "../../text.js";
import { type Body, wrapped } from "../body.js";
import { adapter } from "../closures.js";
import { sharedName } from "../types.js";
import { recordOf } from "../values.js";
import { guardedCopy, standIn } from "./bounds.js";
import { passedByValue } from "./by-value.js";
import { lowerBuffer, lowerString, lowerStrings } from "./data.js";
import { lowerMemory, lowerObjectOrRaw, withHanding } from "./given.js";
import { derive, lowerOut } from "./hidden.js";
import { lowerHandle, lowerHandles, lowerOutStruct, lowerStructs } from "./objects.js";
import { type Argument, heldIfAsync, type Site } from "./site.js";
import { besideTable, lowerTable } from "./string-tables.js";

export function lowerArguments(call: Call, receiver: number | undefined, isAsync: boolean, body: Body): Argument[] {
  const { function: fn, params } = call;
  const args: Argument[] = [];
  const subject = subjectOf(call, receiver);
  const labelOf = argumentLabels(fn.name);
  const objects = params.map(({ name }, index) => (index === receiver ? "this" : name));
  const sites = params.map(
    ({ name }, index): Site => ({
      body,
      name: index === receiver ? "this" : standIn(index, call, isAsync, body),
      label: name,
      index,
      where: labelOf(name),
      type: fn.type.params[index]?.type as CType,
      isReceiver: index === receiver,
      isAsync,
      subject,
      objects,
      call,
    }),
  );
  // Hidden parameters are worked out from the others.
  const isDerived = ({ kind }: Role): boolean =>
    kind === "length" || kind === "destructor" || kind === "destructorData";
  params.forEach(({ name, role, handing }, index) => {
    // A struct that the call ends is passed by its handing alone.
    if (handing?.kind === "value" && handing.use === "ended") args[index] = { passed: name, local: name };
    else if (!isDerived(role)) args[index] = lower(role, sites[index] as Site);
  });
  params.forEach(({ role }, index) => {
    if (isDerived(role)) args[index] = derive(role, sites[index] as Site, call, args);
  });
  params.forEach(({ role, handing }, index) => {
    if (handing) args[index] = withHanding(handing, role, sites[index] as Site, args);
  });
  if (isAsync && call.guarded?.length) {
    body.add(`${body.file.imports.use("outputs", "awaitRoom")}(${body.scope()});`);
    // An earlier call may still be writing to the array, so it is copied when this one's turn has come.
    for (const index of call.guarded) {
      const { passed, again = () => passed } = args[index] as Argument;
      args[index] = amended(args[index] as Argument, { passed: guardedCopy(passed, index, call, body), again });
    }
  }
  return args;
}

export function subjectOf({ params }: Call, receiver: number | undefined): string {
  const index = params.findIndex(({ role }) => role.kind === "handle");
  return index === receiver ? "this" : (params[index]?.name ?? "null");
}

function lower(role: Role, site: Site): Argument {
  const { body, name, where, type } = site;
  const { file } = body;
  const simple = (passed: string): Argument => ({ passed, local: name });
  switch (role.kind) {
    case "boolean":
      return simple(file.call("fromBoolean", name, where));
    case "fixed":
      return simple(fixedValue(role.value, site));
    case "string":
      return besideTable(lowerString(role, site), role, site);
    case "strings":
      return role.slots || role.filled ? lowerTable(role, site) : lowerStrings(role, site);
    case "buffer":
      return besideTable(lowerBuffer(role, site), role, site);
    case "handle":
      return lowerHandle(role, site);
    case "handles":
      return lowerHandles(role, site);
    case "structs":
      return lowerStructs(role, site);
    case "struct": {
      if (role.class.isAlsoData) {
        const data = file.call("stillValid", heldIfAsync(name, site), where);
        return simple(file.call("viewOrData", data, recordOf(role.class, file), sharedName(role.class.type)));
      }
      return simple(passedByValue(role, site));
    }
    case "memory":
      return lowerMemory(role, site);
    case "callback":
      return simple(lowerCallback(role, site));
    case "out":
    case "errorOut":
      return lowerOut(role, site);
    case "outStruct":
      return lowerOutStruct(role, site);
    default: {
      if (role.kind === "plain" && role.orObject) return lowerObjectOrRaw(role, site);
      const value = abiOf(type) === "pointer" ? file.call("nullOr", name) : name;
      const resolved = resolve(type);
      if (resolved.kind === "record") {
        const data = isStructWithPointers(type) ? file.call("stillValid", name, where) : name;
        return simple(
          file.call("viewOrData", data, recordName(resolved.record, file.types), sharedName(resolved.record)),
        );
      }
      if (role.kind === "plain" && role.kept) return simple(`${body.scope()}.keep(${value})`);
      return simple(site.call.pointing && abiOf(type) === "pointer" ? `${body.scope()}.use(${value})` : value);
    }
  }
}

function fixedValue(value: (Role & { kind: "fixed" })["value"], { type, body }: Site): string {
  if (value !== null && typeof value === "object") return body.file.ffi(value.constant);
  return String(abiOf(type) === "bool" ? Boolean(value) : value);
}

function lowerCallback(role: CallbackRole, { body, name, where, subject, objects, call }: Site): string {
  const { file } = body;
  const { owner, replacedBy } = call.keeping ?? {};
  const isGiven = file.call("isClosure", name, where, role.nullable && !role.isNeeded ? "true" : undefined);
  const lasting = objects.filter((_, at) => /^(handle|buffer)$/.test(call.params[at]?.role.kind as string));
  const args = [
    body.scope(),
    callbackSignature(role.type, file.types),
    adapter(role, name, JSON.parse(where), body, { all: objects, lasting }),
    where,
    ...(role.kept && replacedBy && typeof owner === "number" ? [objects[owner] as string] : []),
  ];
  const maker = role.isDestructor ? "keptDestructor" : role.kept ? "keptClosure" : "transientClosure";
  let pointer = wrapped(`${file.use(maker)}(`, args, ")");
  if (role.listensAs) {
    pointer = `${file.call("listenerAddress", subject, name, stringLiteral(role.listensAs))} ?? ${pointer}`;
    pointer = `(${pointer})`;
  }
  const asItIs = role.orPointer ? `typeof ${name} === "bigint" ? ${name} : ` : "";
  return body.define(`${name}Pointer`, `${asItIs}${isGiven} ? ${pointer} : null`);
}
