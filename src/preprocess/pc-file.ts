import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { InputError } from "../diagnostics.js";
import { isInside, withSlashes } from "../paths.js";
import { decodeText } from "../text/decode.js";

const LONGEST_VALUE = 64 * 1024;

/**
 * The fields of a `.pc` file by their names in lower case, with variables put in. With `relocates`, a file in
 * `<folder>/lib/pkgconfig` whose `prefix` is elsewhere has been moved, and that folder is its prefix.
 */
export function readPcFile(path: string, sysroot: string, relocates = false): Map<string, string> {
  const parent = dirname(dirname(path));
  const home = relocates && /^(lib|share)$/i.test(basename(parent)) ? dirname(parent) : undefined;
  let oldPrefix: RegExp | undefined;
  const variables = new Map([
    ["pcfiledir", quoted(dirname(path))],
    ["pc_sysrootdir", sysroot || "/"],
  ]);
  const fields = new Map<string, string>();
  for (const line of decodeText(readFileSync(path)).replaceAll("\\\n", "").split("\n")) {
    const [, name, separator, raw] = /^\s*([\w.]+)\s*([:=])(.*)$/.exec(line.replace(/(?<!\\)#.*/, "")) ?? [];
    if (name === undefined || raw === undefined) continue;
    const isMoved = home && name === "prefix" && /^(\/|[a-z]:)[^$]+$/i.test(raw.trim()) && !isInside(path, raw.trim());
    if (isMoved)
      oldPrefix = new RegExp(
        `(?<=^|\\s|-[ILF])${raw.trim().replace(/\/$/, "").replace(/\W/g, "\\$&")}(?=[/\\s]|$)`,
        "g",
      );
    const value = (home && oldPrefix ? raw.replace(oldPrefix, () => quoted(home).replaceAll("$", "$$$$")) : raw)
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

/** As a path is written in such a file. */
function quoted(path: string): string {
  return withSlashes(path).replace(/[\s"']/g, "\\$&");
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
