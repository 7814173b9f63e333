import type { CType } from "../../../c/model.js";
import type { Call } from "../../../infer/facade/model.js";
import { stringLiteral } from "../../text.js";
import type { Body } from "../body.js";

export interface Argument {
  /** A statement that follows a call which has not failed. */
  afterSuccess?: string;
  /** What is passed. */
  passed: string;
  /** The same value, for use after the call, where `passed` has an effect or a cost. */
  again?: () => string;
  /** The object of a handle or struct, or the cell of an out-parameter. */
  local: string;
  /** For a struct by value, the object that releases it. */
  owner?: string;
  size?: { bytes: string; elements: string };
}

export interface Site {
  body: Body;
  /** The variable that holds the caller's value. */
  name: string;
  /** The parameter's name in the signature. */
  label: string;
  index: number;
  /** A string literal that names the argument in errors. */
  where: string;
  type: CType;
  isReceiver: boolean;
  isAsync: boolean;
  /** The object that the call is about, or `null`. */
  subject: string;
  /** What the caller passed for each parameter. */
  objects: string[];
  call: Call;
}

export function unlessNull(nullable: boolean, name: string, expression: string): string {
  return nullable ? `${name} === null ? null : ${expression}` : expression;
}

export function listSize(name: string, nullable: boolean): Argument["size"] {
  const elements = nullable ? `${name}?.length ?? 0` : `${name}.length`;
  return { elements, bytes: elements };
}

export function heldIfAsync(value: string, { body, label, isAsync, isReceiver }: Site): string {
  return isAsync ? body.define(isReceiver ? "self" : `${label}Held`, `${body.scope()}.hold(${value})`) : value;
}

/** A string literal with the function and the parameter as the config names them, and for a length its buffers. */
export function configName({ call: { function: fn, params }, index }: Site): string {
  const role = params[index]?.role;
  const named = [index, ...(role?.kind === "length" ? role.of : [])].map((each) => fn.type.params[each]?.name ?? each);
  return stringLiteral([fn.name, ...named].join(": "));
}

/** What is passed for a hidden cell. */
export function passedCell(cell: string, { body, isAsync }: Site): string {
  return isAsync ? body.file.call("placed", body.scope(), cell) : cell;
}
