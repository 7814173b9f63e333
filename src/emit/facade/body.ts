import { flatMapped } from "../../flat-mapped.js";
import { type FacadeFile, unique } from "./file.js";

/** The statements of one function, and its local names. */
export class Body {
  readonly file: FacadeFile;
  readonly lines: string[] = [];
  /** Whether an argument becomes C's to release, once the call is made. */
  offers = false;
  /** Set once the call has a hidden cell: by local name, what is read from cells after they have been checked. */
  afterCheck: Map<string, string> | undefined;
  /** The locals of `afterCheck` that something uses. */
  readonly read = new Set<string>();
  readonly #late = new Map<string, () => string | []>();
  readonly #names: Set<string>;
  #scope: string | undefined;
  #scopeUses = 0;
  #hasCopy = false;

  constructor(file: FacadeFile, parameters: Iterable<string>) {
    this.file = file;
    this.#names = new Set(parameters);
  }

  /** The `Call` that holds what the native call needs. Asking for it puts the body inside one. */
  scope(): string {
    this.#scopeUses++;
    this.#scope ??= this.name("call");
    return this.#scope;
  }

  /** The scope, for such an argument. */
  offering(): string {
    this.offers = true;
    return this.scope();
  }

  /** The same, where that is a copy from `malloc`. */
  copying(): string {
    this.#hasCopy = true;
    return this.offering();
  }

  /** Whether the scope serves only to offer one copy and to hand it over. */
  #onlyCopies(): boolean {
    return this.#hasCopy && this.#scopeUses === 2 && this.lines.includes(`${this.#scope}.handOver();`);
  }

  /** The scope, for memory that it is to guard. */
  guarding(): string {
    this.afterCheck ??= new Map();
    return this.scope();
  }

  /** Declares `name` after the cells are checked. It is written, and its imports are made, only if something uses it. */
  readLater(name: string, statement: () => string): void {
    const placeholder = `// ${name}`;
    this.afterCheck?.set(name, placeholder);
    this.#late.set(placeholder, () => (this.read.has(name) ? statement() : []));
  }

  name(wanted: string): string {
    const name = unique(wanted, (each) => this.#names.has(each) || this.file.isNeededInBodies(each));
    this.#names.add(name);
    return name;
  }

  /** A body for a closure inside this one, whose names hide none of these. */
  nested(): Body {
    return new Body(this.file, this.#names);
  }

  add(line: string): void {
    this.lines.push(line);
  }

  /** Declares a constant and gives its name. */
  define(wanted: string, value: string): string {
    const name = this.name(wanted);
    this.add(`const ${name} = ${value};`);
    return name;
  }

  statements(scopeClass: "Call" | "AsyncCall" = "Call"): string[] {
    if (!this.#scope) return this.lines;
    const lines = this.#late.size > 0 ? flatMapped(this.lines, (line) => this.#late.get(line)?.() ?? line) : this.lines;
    const isLight = scopeClass === "Call" && this.#onlyCopies();
    return [
      `const ${this.#scope} = new ${this.file.use(isLight ? "CopyingCall" : scopeClass)}();`,
      `try ${block(lines)} finally ${block([`${this.#scope}.end();`])}`,
    ];
  }
}

export function block(lines: string[]): string {
  return `{\n${indent(lines.join("\n"))}\n}`;
}

export function indent(text: string): string {
  const hasEmptyLine = text === "" || text.startsWith("\n") || text.endsWith("\n") || text.includes("\n\n");
  return hasEmptyLine ? text.replace(/^(?=.)/gm, "  ") : `  ${text.replaceAll("\n", "\n  ")}`;
}

const LINE_WIDTH = 100;

/** `open`, the items and `close` on one line where they fit, else an item a line. */
export function wrapped(open: string, items: string[], close: string): string {
  const line = items.join(", ");
  const pad = open.endsWith("{") && items.length > 0 ? " " : "";
  if (open.length + line.length <= LINE_WIDTH && !line.includes("\n")) return open + pad + line + pad + close;
  return `${open}\n${indent(items.map((item) => `${item},`).join("\n"))}\n${close}`;
}
