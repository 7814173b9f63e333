// The state of index.ts while it is written: its imports, and the private helpers at its end.
import type { StatementStructures } from "ts-morph";
import type { Facade, FacadeClass, Member, Role } from "../../infer/facade/model.js";
import { declaredAtTop } from "../../infer/facade/names/taken.js";
import { SUPPORT_NAMES } from "../../text/reserved-words.js";
import { type Folders, HeaderDocs } from "../docs/header-docs.js";
import { linkTargets } from "../docs/targets.js";
import { Imports } from "../imports.js";
import type { TypeScope } from "../raw/type-text.js";
import { member } from "../text.js";
import { type SupportName, TEMPLATE_OF } from "./support.js";

export class FacadeFile {
  readonly facade: Facade;
  readonly imports: Imports;
  readonly types: TypeScope;
  readonly docs: HeaderDocs;
  readonly helpers: StatementStructures[] = [];
  /** The run-time names that were asked for. */
  readonly used = new Set<SupportName>();
  usesFfi = false;
  /** The exports that `ffi.ts` has only on demand, named by `unconvertedName` or `releaserName`. */
  readonly demanded = new Set<string>();
  /** The classes that some function destroys. */
  readonly destroyable = new Set<FacadeClass>();
  /** What `nullptr` is exported as. A name of the library's own goes first. */
  readonly nullName: string;
  /** Every name that `index.ts` declares, at the top or as a parameter. Nothing else may take one. */
  readonly #declared: Set<string>;
  readonly #helperNames = new Map<unknown, string>();

  /** `namesakes` are the façades of the binding's other targets, which end up in the same file. */
  constructor(facade: Facade, namesakes: Facade[] = [], folders?: Folders) {
    this.facade = facade;
    for (const { call } of [...facade.functions, ...facade.classes.flatMap(({ members }) => members)]) {
      for (const { role } of call.params) {
        if (role.kind === "handle" && role.transfer === "destroyed") this.destroyable.add(role.class);
      }
    }
    this.#declared = new Set(
      [facade, ...namesakes].flatMap((each) => [...declaredAtTop(each), ...parameterNames(each)]),
    );
    const all = [facade, ...namesakes];
    const exported = new Set(
      all.flatMap((each) => [...declaredAtTop(each), ...each.constants.map(({ name }) => name)]),
    );
    let nullName = "nullptr";
    while (exported.has(nullName)) nullName += "_";
    this.nullName = nullName;
    if (nullName !== "nullptr") this.#declared.add(nullName);
    this.imports = new Imports((name) => this.#declared.has(name));
    this.types = { bindings: facade.bindings, imports: this.imports, refer: (name) => this.ffi(name) };
    this.docs = new HeaderDocs(facade.bindings.model.functions, linkTargets(all, this.types.refer), folders);
  }

  use(name: SupportName): string {
    this.used.add(name);
    return this.imports.use(TEMPLATE_OF.get(name) as string, name);
  }

  useType(name: SupportName): string {
    this.used.add(name);
    return this.imports.useType(TEMPLATE_OF.get(name) as string, name);
  }

  /** A call of a run-time function. Arguments that are undefined are left out. */
  call(name: SupportName, ...args: (string | number | undefined)[]): string {
    const given = args.includes(undefined) ? args.filter((arg) => arg !== undefined) : args;
    return `${this.use(name)}(${given.join(", ")})`;
  }

  ffi(name: string): string {
    this.usesFfi = true;
    return member("ffi", name);
  }

  ffiOnDemand(name: string): string {
    this.demanded.add(name);
    return this.ffi(name);
  }

  /** Whether a local variable of this name would hide something that a function body may need. */
  isNeededInBodies(name: string): boolean {
    return name === "ffi" || TEMPLATE_OF.has(name) || SUPPORT_NAMES.includes(name) || this.#helperNames.has(name);
  }

  /** The name of the private helper for `key`, which `declare` writes the first time. */
  helper(key: unknown, wanted: string, declare: (name: string) => StatementStructures): string {
    let name = this.#helperNames.get(key);
    if (name === undefined) {
      name = unique(wanted, (each) => this.#declared.has(each) || this.isNeededInBodies(each));
      this.#helperNames.set(key, name).set(name, name);
      this.helpers.push(declare(name));
    }
    return name;
  }
}

export function unique(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let n = 2; isTaken(name); n++) name = `${wanted}${n}`;
  return name;
}

function parameterNames({ classes, functions, callbackMakers }: Facade): Set<string> {
  const names = new Set<string>();
  const addClosure = (role: Role | undefined): void => {
    if (role?.kind === "callback") for (const { name } of role.params) names.add(name);
  };
  const addMember = ({ call }: Member): void => {
    for (const { name, role } of call.params) {
      names.add(name);
      addClosure(role);
    }
    for (const other of call.overloads ?? []) for (const { name } of other.call.params) names.add(name);
  };
  functions.forEach(addMember);
  for (const { members, fields, fieldCalls = [] } of classes) {
    for (const { params } of fieldCalls) for (const { name } of params) names.add(name);
    members.forEach(addMember);
    for (const { write } of fields) addClosure(write);
  }
  for (const { role } of callbackMakers) addClosure(role);
  return names;
}
