// A list of strings that has a declared length, or that C may fill.
import { amended } from "../../../amended.js";
import type { Role } from "../../../infer/facade/model.js";
import { isString } from "../../raw/shape.js";
import { type Argument, listSize, type Site, unlessNull } from "./site.js";

export function lowerTable(role: Role & { kind: "strings" }, { body, name, label, where }: Site): Argument {
  const { nullable, retention, slots = 0, filled } = role;
  const use = (helper: string): string => body.file.imports.use("string-tables", helper);
  const list = `${use("stringTable")}(${name}, ${where}, ${slots}${filled === "all" ? ", true" : ""})`;
  const held = `${body.scope()}.${retention === "kept" ? "keep" : "use"}(${unlessNull(nullable, name, list)})`;
  const table = body.define(`${label}Table`, held);
  const argument = { passed: body.file.call("addressOfData", table), local: name, size: listSize(name, nullable) };
  if (!filled) return argument;
  const watch = `${use("watchTable")}(${body.guarding()}, ${name}, ${table}, ${where}, ${slots})`;
  return { ...argument, afterSuccess: `${body.define(`${label}Filled`, watch)}();` };
}

/** The strings that C puts in a list may lie in another argument, which must then last until they have been read. */
export function besideTable(argument: Argument, role: Role & { kind: "string" | "buffer" }, site: Site): Argument {
  const { body, call, type, where } = site;
  if (role.retention !== "call" || !call.params.some(({ role }) => role.kind === "strings" && role.filled))
    return argument;
  const { passed } = argument;
  const isText = role.kind === "string" && isString(type);
  return amended(argument, {
    passed: isText ? body.file.call("lastingText", body.scope(), passed, where) : `${body.scope()}.use(${passed})`,
  });
}
