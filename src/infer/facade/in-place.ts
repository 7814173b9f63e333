// An initialiser may read the struct's fields. So beside its factory, it is a method of a struct that the caller has filled in.

import { amended } from "../../amended.js";
import { pointee } from "../../c/types.js";
import type { KnownFacts } from "../../facts/known.js";
import { RESERVED_ON_CLASSES } from "../../text/reserved-words.js";
import { isVisible } from "./call.js";
import type { Context } from "./context.js";
import type { Call, Facade, FacadeClass, Member, Param } from "./model.js";
import { settleNames } from "./names/collisions.js";
import { namesOf, takenAtTop, takenOnObjects } from "./names/taken.js";
import { formsOf } from "./visible.js";

/** It runs when all else has its name. */
export function addInitializersInPlace(facade: Facade, facts: KnownFacts, context: Context): void {
  let top: Set<string> | undefined;
  for (const owner of facade.classes) {
    if (!owner.storage || !owner.fields.some(({ write }) => write)) continue;
    const byCall = new Map(owner.members.flatMap((each) => (each.addition ? [] : [[each.call, each] as const])));
    const factories = [...byCall.values()].filter(({ call }) => hiddenAt(call, owner) >= 0);
    const methods = [...byCall.keys()].filter((call) => isGivenOne(call, owner));
    if (factories.length + methods.length === 0) continue;
    for (const form of methods.flatMap(formsOf)) noteSetUp(form, owner);
    const statics = owner.members.filter(({ kind }) => kind === "static").flatMap(namesOf);
    owner.blankName = freeName(["uninitialized"], new Set([...RESERVED_ON_CLASSES, ...statics]));
    top ??= takenAtTop(facade);
    owner.fieldsName ??= freeName([`${owner.name}Fields`], top);
    const taken = takenOnObjects(owner);
    for (const factory of factories) {
      const method = inPlace(factory.call, owner, freeName([factory.name, `${factory.name}InPlace`], taken));
      owner.members.push(method);
      if (mayReadFields(factory.call, method, owner, facts, context)) guessAtZeroes(factory.call, method, owner);
    }
  }
}

function freeName(choices: string[], taken: Set<string>): string {
  let chosen = "";
  const take = (name: string): void => {
    chosen = name;
  };
  settleNames([{ source: choices.at(-1) as string, choices, take }], taken);
  return chosen;
}

/** Where the call sets up one of the class that no other form of it takes. */
function hiddenAt({ params, list, gathers }: Call, owner: FacadeClass): number {
  if (list || gathers) return -1;
  return params.findIndex(
    ({ role }) => role.kind === "outStruct" && role.class === owner && (role.setUp || role.linked),
  );
}

/** The config has said that the initialiser reads it. */
function isGivenOne({ params, ownership: { initializes } }: Call, owner: FacadeClass): boolean {
  const role = initializes && params[initializes.param]?.role;
  return role?.kind === "handle" && role.class === owner && owner.storage?.initialized === true;
}

function noteSetUp(form: Call, owner: FacadeClass): void {
  const { param, clear } = form.ownership.initializes as NonNullable<Call["ownership"]["initializes"]>;
  const parents = form.params.flatMap(({ role }, index) =>
    index !== param && role.kind === "handle" && !role.class.valueLike && !owner.independent ? index : [],
  );
  form.setsUp = { of: param, clear, parents };
}

function inPlace(call: Call, owner: FacadeClass, name: string): Member {
  const of = hiddenAt(call, owner);
  const given = (form: Call): Call => {
    const param = form.params[of] as Param;
    if (param.role.kind !== "outStruct") return form;
    const { clear, parents } = param.role;
    const role = { ...param.role, clear: undefined, setUp: false, isGiven: true };
    const params = form.params.with(of, { ...param, role });
    return amended(form, { params, setsUp: { of, clear, parents }, overloads: undefined });
  };
  const overloads = call.overloads
    ?.filter((each) => !each.through && hiddenAt(each.call, owner) === of)
    .map((each) => ({ ...each, call: given(each.call) }));
  return { name, kind: "method", receiver: of, addition: "inPlace", call: amended(given(call), { overloads }) };
}

/** With no fact to go by, one that can fail although it is given nothing else has only the fields to object to. */
function mayReadFields(call: Call, method: Member, owner: FacadeClass, facts: KnownFacts, context: Context): boolean {
  const index = method.receiver as number;
  if (context.overrides.param(call.function, index).direction) return false;
  if (!owner.fields.some(({ write, field }) => write && !pointee(field.type))) return false;
  const readFirst = facts.isEmpty ? undefined : facts.of(call.function)?.params?.[index]?.readFirst;
  return readFirst ?? (call.failure !== undefined && !call.params.some(({ role }) => isVisible(role)));
}

function guessAtZeroes(call: Call, method: Member, owner: FacadeClass): void {
  const { name, type } = call.function;
  const index = method.receiver as number;
  const setting = (direction: "out" | "inout") => ({
    functions: { [name]: { params: { [type.params[index]?.name ?? index]: { direction } } } },
  });
  const other = `${owner.name}.${owner.blankName}(fields).${method.name}(…)`;
  const settings = [
    { when: "if so", config: setting("out") },
    { when: "if you must set some", config: setting("inout") },
  ];
  call.guesses = [...call.guesses, { assumes: `no field has to be set first (\`${other}\` can set them)`, settings }];
}
