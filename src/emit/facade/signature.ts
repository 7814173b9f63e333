// A call's parameters and result in TypeScript.

import type { OptionalKind, ParameterDeclarationStructure } from "ts-morph";
import type { CType } from "../../c/model.js";
import { isVisible, returnedParams } from "../../infer/facade/call.js";
import type { Call, Gathering, Member, Param, Role, Value } from "../../infer/facade/model.js";
import { memoizeObject } from "../../memoize.js";
import { type FacadeFile, unique } from "./file.js";
import { orNull, roleType, valueType } from "./types.js";

export type Parameter = OptionalKind<ParameterDeclarationStructure> & { type: string };

/** One part of what a call gives back: the C result, or what was written through the parameter at `index`. */
export interface Part {
  key: string;
  index: number | undefined;
  value: Value;
}

export function parametersOf({ call, receiver }: Pick<Member, "call" | "receiver">, file: FacadeFile): Parameter[] {
  const { params, function: fn } = call;
  const parameters: Parameter[] = [];
  params.forEach(({ name, role }, index) => {
    if (!isVisible(role) || index === receiver) return;
    const type = roleType(role, fn.type.params[index]?.type as CType, file);
    parameters.push({ name, type, initializer: fn.type.variadic ? undefined : defaultOf(role) });
  });
  const written = writtenPart(call);
  if (written?.filledFrom) parameters.push({ name: written.filledFrom, type: written.array });
  // Only the last ones can be left out.
  let required = parameters.findLastIndex(({ initializer }) => !initializer);
  while (required-- > 0) (parameters[required] as Parameter).initializer = undefined;
  if (fn.type.variadic)
    parameters.push({ name: restName(call), type: `${file.useType("Vararg")}[]`, isRestParameter: true });
  // So that it is told from a shorter form.
  const shorter = call.overloads?.flatMap((each) =>
    each.when ? [] : parametersOf({ ...each, receiver }, file).length,
  );
  const longest = Math.max(-1, ...(shorter ?? []).filter((count) => count < parameters.length));
  return longest < 0 ? parameters : requiring(parameters, longest + 1);
}

/** The first `count` cannot be left out. */
export function requiring(parameters: Parameter[], count: number): Parameter[] {
  return parameters.map((each, at) => (at < count ? { name: each.name, type: each.type } : each));
}

/** An overload has no default values. */
export function declared({ name, type, initializer, isRestParameter }: Parameter): Parameter {
  return { name, type, isRestParameter, hasQuestionToken: initializer !== undefined };
}

function defaultOf(role: Role): string | undefined {
  if (role.kind === "handle" && role.holdsError && role.class.construction?.kind === "fields") {
    return `new ${role.class.name}()`;
  }
  // Null for a value that is being set is worth saying out loud.
  const isGiven = "retention" in role && role.retention === "given" && !("isOptional" in role);
  return "nullable" in role && role.nullable && !isGiven ? "null" : undefined;
}

export function restName({ params }: Call): string {
  return unique("args", (name) => params.some((param) => param.name === name));
}

/** The arguments that pass these parameters on. */
export function forwarded(parameters: Parameter[]): string[] {
  return parameters.map(({ name, isRestParameter }) => (isRestParameter ? `...${name}` : name));
}

export const partsOf: (call: Call) => Part[] = memoizeObject(findParts);

function findParts(call: Call): Part[] {
  const parts = returnedParams(call).map((index): Part => {
    const { name, role } = call.params[index] as Param;
    if (role.kind === "out") return { key: name, index, value: role.value };
    if (role.kind === "outStruct")
      return { key: name, index, value: { kind: "handle", class: role.class, parents: [], nullable: false } };
    return { key: name, index, value: { kind: "size" } };
  });
  if (!call.result) return parts;
  const wanted = call.failure?.test?.kind === "noneOf" ? "status" : "result";
  return [
    { key: unique(wanted, (name) => parts.some(({ key }) => key === name)), index: undefined, value: call.result },
    ...parts,
  ];
}

export function returnTypeOf(call: Call, file: FacadeFile): string {
  const parts = partsOf(call);
  const [only] = parts;
  if (!only && call.nothing) return "boolean";
  if (!only || writtenPart(call)) return "void";
  if (call.gathers) return gatheredType(call, call.gathers, file);
  const type =
    parts.length === 1
      ? valueType(only.value, file)
      : `{ ${parts.map(({ key, value }) => `${key}: ${valueType(value, file)}`).join("; ")} }`;
  const list = call.list && `${call.list.class.name}[]${parts.length > 1 ? ` & ${type}` : ""}`;
  return orNull(list ?? type, call.nothing !== undefined);
}

/** The array that a twin writes to. */
export function writtenPart(call: Call): (Value & { kind: "array" }) | undefined {
  const value = partsOf(call)[0]?.value;
  return value?.kind === "array" && value.filledFrom ? value : undefined;
}

function gatheredType(call: Call, { items, handles }: Gathering, file: FacadeFile): string {
  const { name, role } = call.params[items] as Param;
  const owner = role.kind === "structs" ? role.class : handles;
  const list = owner ? `${owner.name}[]` : (role.kind === "buffer" && role.array) || "Uint8Array";
  return call.result ? `{ ${partsOf(call)[0]?.key}: ${valueType(call.result, file)}; ${name}: ${list} }` : list;
}
