// Tells which generated folder the code that binds a function is from.
import { createHash } from "node:crypto";
import { realpathSync } from "node:fs";
import { dirname, sep } from "node:path";
import { type AssumedFunction, assumedFunction } from "../../emit/assumptions/model.js";
import { assumptionsIn, foldersUnder } from "../manifest.js";
import type { Note, Setup } from "../notes.js";
import type { Frame } from "../stack.js";
import { likeliest } from "./likeliest.js";
import type { Folder } from "./site.js";

export class Folders {
  readonly #setup: Setup;
  readonly #write: (note: Note) => void;
  readonly #announced = new Set<string>();
  readonly #read = new Map<string, Folder | undefined>();
  readonly #byCaller = new Map<string, Folder | undefined>();
  readonly #symbols = new Map<Folder, Map<string, string[]>>();

  constructor(setup: Setup, write: (note: Note) => void) {
    this.#setup = setup;
    this.#write = write;
  }

  /** The one that the stack runs through. For a bundle or a compiled copy, it is the likeliest one for that library. */
  find(variable: string, frames: Frame[]): Folder | undefined {
    const file = frames[0]?.file ?? process.argv[1] ?? process.cwd();
    const key = `${variable} ${file}`;
    if (!this.#byCaller.has(key)) {
      const [path, ...rivals] = this.#candidates(variable, file);
      const found = path === undefined ? undefined : this.#at(path);
      if (found && !this.#announced.has(found.key)) {
        this.#announced.add(found.key);
        this.#write({ note: "folder", folder: found.key, path: found.path, assumes: found.assumes });
      }
      if (found && rivals.length > 0) this.#write({ note: "rivals", folder: found.key, paths: rivals });
      this.#byCaller.set(key, found);
    }
    return this.#byCaller.get(key);
  }

  #candidates(variable: string, file: string): string[] {
    const matching = (paths: string[]): string[] =>
      paths
        .flatMap((path) => this.#at(path) ?? [])
        .flatMap(({ assumes, path }) => (assumes.variable === variable ? path : []));
    const around = [dirname(file), dirname(dirname(file))];
    const [own] = matching(around);
    if (own) return [own];
    const { cwd, out, configured } = this.#setup;
    const named = [...(out ? [out] : []), ...configured];
    let found: string[] = [];
    for (const root of [...around, process.cwd(), cwd, ...named]) {
      const isWide = root.split(sep).length <= 2 && root !== cwd && !named.includes(root);
      if (found.length === 0 && !isWide) found = matching(foldersUnder(root));
    }
    return likeliest([...new Set([...found, ...matching(named)])], file, this.#setup);
  }

  /** Macros share the symbol of the function that they call, so the stack tells which of them is being bound. */
  functionOf(folder: Folder, symbol: string, frames: Frame[]): [string, AssumedFunction] | undefined {
    const { functions } = folder.assumes;
    const names = this.#namesBySymbol(folder).get(symbol) ?? [];
    // A bundler may have added a digit.
    const callers = frames.slice(0, 10).map(({ name }) => name.replace(/^.*\.| .*$/g, ""));
    const forms = callers.flatMap((each) => [
      each,
      each.replace(/(Async)?(\$raw)?$/, ""),
      each.replace(/(Async)?(\$raw)?\d$/, ""),
    ]);
    const name = forms.find((each) => names.includes(each)) ?? (names.includes(symbol) ? symbol : names[0]);
    return name === undefined ? undefined : [name, assumedFunction(functions[name] as string)];
  }

  #namesBySymbol(folder: Folder): Map<string, string[]> {
    let names = this.#symbols.get(folder);
    if (names) return names;
    names = new Map();
    for (const [name, line] of Object.entries(folder.assumes.functions)) {
      const symbol = (line.includes("symbol=") && assumedFunction(line).symbol) || name;
      names.set(symbol, [...(names.get(symbol) ?? []), name]);
    }
    this.#symbols.set(folder, names);
    return names;
  }

  #at(path: string): Folder | undefined {
    if (!this.#read.has(path)) {
      const assumes = assumptionsIn(path);
      const real = assumes ? realpathSync(path) : "";
      const key = createHash("sha1")
        .update(JSON.stringify([real, assumes]))
        .digest("hex");
      this.#read.set(path, assumes && { key, path: real, assumes });
    }
    return this.#read.get(path);
  }
}
