import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../diagnostics.js";
import { decodeText } from "../text/decode.js";

const LONGEST_VALUE = 64 * 1024;

/** The fields of a `.pc` file by their names in lower case, with variables put in. */
export function readPcFile(path: string, sysroot: string): Map<string, string> {
  const variables = new Map([
    ["pcfiledir", dirname(path).replace(/[\s"']/g, "\\$&")],
    ["pc_sysrootdir", sysroot || "/"],
  ]);
  const fields = new Map<string, string>();
  for (const line of decodeText(readFileSync(path)).replaceAll("\\\n", "").split("\n")) {
    const [, name, separator, raw] = /^\s*([\w.]+)\s*([:=])(.*)$/.exec(line.replace(/(?<!\\)#.*/, "")) ?? [];
    if (name === undefined || raw === undefined) continue;
    const value = raw
      .trim()
      .replace(/\$\$|\$\{([^}]*)\}/g, (_, variable) =>
        variable === undefined ? "$" : (variables.get(variable) ?? ""),
      );
    if (value.length > LONGEST_VALUE)
      throw new InputError({ message: `the value of ${name} in ${path} grows past 64 KB` });
    if (separator === "=") variables.set(name, value);
    else fields.set(name.toLowerCase(), value);
  }
  return fields;
}

export interface Requirement {
  name: string;
  operator?: string;
  version?: string;
}

/** Reads a list such as `glib-2.0 >= 2.50, zlib`. */
export function parseRequirements(text: string): Requirement[] {
  const matches = text.matchAll(/([^\s,<>=!]+)(?:\s*([<>!=]=|[<>=])\s*([^\s,]+))?/g);
  return [...matches].map(([, name = "", operator, version]) => ({ name, operator, version }));
}

export function satisfies(installed: string, { operator, version }: Requirement): boolean {
  if (operator === undefined || version === undefined) return true;
  const order = installed.localeCompare(version, "en", { numeric: true });
  return operator === "!=" ? order !== 0 : operator.includes(order < 0 ? "<" : order > 0 ? ">" : "=");
}
