// Questions about all the types that an API mentions.

import type { CModel, CRecord, CType } from "../../c/model.js";
import { resolve } from "../../c/types.js";
import { isPrivateRecord } from "../../read/names/conventions.js";

/** Every type that is written in a declaration. Typedefs and records are listed by the model, so none is followed. */
function writtenTypes(model: CModel): CType[] {
  return [
    ...[...model.functions, ...model.globals, ...model.typedefs].map(({ type }) => type),
    ...model.records.flatMap(({ layout }) => layout?.fields.map(({ type }) => type) ?? []),
  ];
}

function holdsFunctionPointer(type: CType): boolean {
  if (type.kind === "pointer") return resolve(type.to).kind === "function" || holdsFunctionPointer(type.to);
  if (type.kind === "array") return holdsFunctionPointer(type.of);
  if (type.kind !== "function") return false;
  return holdsFunctionPointer(type.result) || type.params.some((param) => holdsFunctionPointer(param.type));
}

export function hasFunctionPointers(model: CModel): boolean {
  return writtenTypes(model).some(holdsFunctionPointer) || model.typedefs.some(({ type }) => type.kind === "function");
}

/** Records with a layout, but for another library's private ones, such as the struct behind `FILE`. */
export function recordsWithViews(model: CModel): Set<CRecord> {
  const views = new Set<CRecord>();
  const addRecord = (record: CRecord): void => {
    if (!record.layout || views.has(record)) return;
    views.add(record);
    for (const { type } of record.layout.fields) addHeld(type);
  };
  const addHeld = (type: CType): void => {
    const resolved = resolve(type);
    if (resolved.kind === "record") addRecord(resolved.record);
    else if (resolved.kind === "array") addHeld(resolved.of);
    else addPassed(type);
  };
  const addPassed = (type: CType): void => {
    if (type.kind === "pointer") addPassed(type.to);
    else if (type.kind === "array") addPassed(type.of);
    else if (type.kind === "function") {
      addHeld(type.result);
      for (const param of type.params) addHeld(param.type);
    }
  };
  for (const record of model.records) if (record.own || !isPrivateRecord(record)) addRecord(record);
  for (const { type } of [...model.functions, ...model.globals]) addHeld(type);
  for (const { type, own } of model.typedefs) (own ? addHeld : addPassed)(type);
  for (const { call } of model.functions) if (call) addHeld(call.callee.type);
  return views;
}

/** What an array of arrays is made of; any other type itself. */
export function innermostElement(type: CType): CType {
  const resolved = resolve(type);
  return resolved.kind === "array" ? innermostElement(resolved.of) : type;
}
