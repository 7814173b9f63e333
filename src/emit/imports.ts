import type { StatementStructures } from "ts-morph";
import { Kind } from "./kinds.js";

interface Imported {
  local: string;
  isType: boolean;
}

/** The run-time names that one generated file uses. `file` is a template's name, such as "handle". */
export class Imports {
  readonly #files = new Map<string, Map<string, Imported>>();
  /** Local names, by the exported one. No two templates give a file the same name. */
  readonly #values = new Map<string, string>();
  readonly #types = new Map<string, string>();
  readonly #isTaken: (name: string) => boolean;
  readonly #valuePrefix: string;

  /** A name that the file has taken for itself is imported under an alias. */
  constructor(isTaken: (name: string) => boolean = () => false, valuePrefix = "") {
    this.#isTaken = isTaken;
    this.#valuePrefix = valuePrefix;
  }

  use(file: string, name: string): string {
    return this.#values.get(name) ?? this.#add(file, name, false);
  }

  useType(file: string, name: string): string {
    return this.#types.get(name) ?? this.#add(file, name, true);
  }

  statements(): StatementStructures[] {
    return sorted(this.#files).map(([file, names]) => {
      const imported = sorted(names).map(([key, { local, isType }]) => ({
        name: key.split(" ")[0] ?? key,
        local,
        isType,
      }));
      const isTypeOnly = imported.every(({ isType }) => isType);
      const specifiers = imported.map(
        ({ name, local, isType }) =>
          `${isType && !isTypeOnly ? "type " : ""}${name}${local === name ? "" : ` as ${local}`}`,
      );
      return {
        kind: Kind.ImportDeclaration,
        moduleSpecifier: runtimeSpecifier(file),
        isTypeOnly,
        // As one text, so that their number makes no new shape to print.
        namedImports: [specifiers.join(", ")],
      };
    });
  }

  #add(file: string, name: string, isType: boolean): string {
    let local = isType ? name : `${this.#valuePrefix}${name}`;
    while (this.#isTaken(local)) local = `$${local}`;
    const names = this.#files.get(file) ?? new Map<string, Imported>();
    const key = `${name} ${local}`;
    if (!isType || !names.has(key)) this.#files.set(file, names.set(key, { local, isType }));
    (isType ? this.#types : this.#values).set(name, local);
    return local;
  }
}

export function runtimeSpecifier(file: string): string {
  return `./runtime/${file}.js`;
}

function sorted<T>(map: Map<string, T>): [string, T][] {
  return [...map].sort(([a], [b]) => (a < b ? -1 : 1));
}
