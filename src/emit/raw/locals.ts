// `ffi.ts` exports every C name as it is, but cannot declare every one. Its own names all have a `$`: imported values
// start with one, bound symbols end with one, and twins end with `$raw`.
import type { StatementStructures } from "ts-morph";
import type { Target } from "../../c/target.js";
import type { Bindings } from "../../infer/bindings/model.js";
import { TYPED_ARRAY_NAMES } from "../../read/data-types.js";
import { isIdentifier } from "../../text/identifier.js";
import { RESERVED_WORDS } from "../../text/reserved-words.js";
import { Imports } from "../imports.js";
import { Kind } from "../kinds.js";
import { propertyName } from "../text.js";
import type { TypeScope } from "./scope.js";

const UNDECLARABLE = new Set([
  ...RESERVED_WORDS,
  ..."any unknown never void undefined object string number bigint boolean symbol".split(" "),
  ..."as asserts infer intrinsic is keyof readonly unique eval arguments".split(" "),
  // What the file itself uses, and what a compiler may add to it.
  ...TYPED_ARRAY_NAMES,
  ..."Promise Object globalThis exports require __esModule".split(" "),
]);

const OUR_NAME = /^\$|\$(raw)?$/;

export type Statement = StatementStructures | string;

export class FfiScope implements TypeScope {
  readonly bindings: Bindings;
  readonly imports: Imports;
  /** All that the file will serve. */
  readonly targets: Target[];
  readonly #locals = new Map<string, string>();
  readonly #taken: Set<string>;
  readonly #aliases: string[] = [];
  usesLibrary = false;

  /** `namesakes` are those of the binding's other targets, which end up in the same file. */
  constructor(bindings: Bindings, namesakes: Bindings[] = []) {
    this.bindings = bindings;
    this.targets = [bindings, ...namesakes].map(({ model }) => model.target);
    this.#taken = new Set(bindings.names.all);
    const isDeclared = (name: string): boolean => [bindings, ...namesakes].some(({ names }) => names.all.has(name));
    this.imports = new Imports((name) => !name.includes("$") && isDeclared(name), "$");
  }

  refer(name: string): string {
    if (!UNDECLARABLE.has(name) && isIdentifier(name) && !OUR_NAME.test(name)) return name;
    let local = this.#locals.get(name);
    if (local === undefined) {
      local = `_${name.replace(/\P{ID_Continue}/gu, "_")}`;
      while (this.#taken.has(local)) local += "_";
      this.#taken.add(local);
      this.#locals.set(name, local);
    }
    return local;
  }

  /** The part of a structure that declares `name`. Where it cannot be exported in place, `aliases` has it. */
  declare(name: string): { name: string; isExported: boolean } {
    const local = this.refer(name);
    if (local !== name) this.alias(name, name);
    return { name: local, isExported: local === name };
  }

  /** Also exports what is declared for `name` as `other`. */
  alias(name: string, other: string, isType = false): void {
    this.aliasLocal(`${isType ? "type " : ""}${this.refer(name)}`, other);
  }

  aliasLocal(local: string, exportName: string): void {
    this.#aliases.push(`${local} as ${propertyName(exportName)}`);
  }

  declareType(name: string): { name: string; isExported: boolean } {
    const local = this.refer(name);
    if (local !== name) this.alias(name, name, true);
    return { name: local, isExported: local === name };
  }

  library(): string {
    this.usesLibrary = true;
    return "$library";
  }

  aliases(): Statement[] {
    return [...new Set(this.#aliases)].map((alias) => ({ kind: Kind.ExportDeclaration, namedExports: [alias] }));
  }
}
