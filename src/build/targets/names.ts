// A name in the façade depends on the names around it, and those may differ between targets.
import type { Facade, FacadeClass, Member } from "../../infer/facade/model.js";
import { handleName } from "../../read/handle-type.js";

/** One thing in a name space, and the C name that tells it on every target. */
interface Named {
  source: string;
  name: string;
  rename(name: string): void;
}

/** Gives each thing the name that it has on the first target that has it. Changes the façades in place. */
export function unifyNames(facades: Facade[]): void {
  const settled = new Map<string, string>();
  const unify = (space: string, all: Named[]): void => {
    const keyOf = ({ source }: Named): string => `${space} ${source}`;
    const taken = new Set<string>();
    const isSettled = (each: Named): number => Number(settled.has(keyOf(each)));
    for (const each of all.toSorted((a, b) => isSettled(b) - isSettled(a))) {
      let name = settled.get(keyOf(each)) ?? each.name;
      while (taken.has(name)) name += "_";
      taken.add(name);
      if (!isSettled(each)) settled.set(keyOf(each), name);
      each.rename(name);
    }
  };
  const formers = new Map<string, Formers>();
  for (const facade of facades) {
    shareFormerNames(facade, formers);
    unify("module", topLevel(facade));
    for (const owner of facade.classes) {
      const fields = owner.fields.map((each) =>
        named(`${each.isTwin ? "list" : "field"} ${each.field.name}`, each, "name"),
      );
      const fieldCalls = (owner.fieldCalls ?? []).map((each) => named(`call of ${each.field.name}`, each, "name"));
      const ofKind = (wanted: Member["kind"]): Named[] =>
        owner.members.filter(({ kind }) => kind === wanted).flatMap(member);
      unify(`static ${typeName(owner)}`, ofKind("static"));
      unify(`object ${typeName(owner)}`, [...ofKind("method"), ...fields, ...fieldCalls]);
    }
    for (const { source, members } of facade.enums) {
      unify(
        `enum ${source}`,
        members.flatMap((each) => [named(each.source, each, "name"), ...formerly(each.source, each)]),
      );
    }
  }
}

const FORMER_KEYS = ["formerName", "formerAsyncName", "formerFieldsName"] as const;

type Formers = { [key in (typeof FORMER_KEYS)[number]]?: string | undefined };

/** A thing takes its name from the first target, and so must take from there whether it had another. */
function shareFormerNames({ classes, enums, functions }: Facade, firsts: Map<string, Formers>): void {
  const share = (source: string, holder: Formers): void => {
    const first = firsts.get(source);
    if (!first) firsts.set(source, holder);
    else for (const key of FORMER_KEYS) if (first[key] !== holder[key]) holder[key] = first[key];
  };
  const shareMember = (space: string, each: Member): void =>
    share(`${space} ${each.kind} ${each.call.function.name} ${each.addition}`, each);
  for (const each of functions) shareMember("", each);
  for (const owner of classes) {
    share(`class ${typeName(owner)}`, owner);
    for (const each of owner.members) shareMember(typeName(owner), each);
  }
  for (const group of enums) {
    share(`enum ${group.source}`, group);
    for (const each of group.members) share(`member ${group.source} ${each.source}`, each);
  }
}

function formerly(source: string, holder: Formers): Named[] {
  return FORMER_KEYS.flatMap((key) => (holder[key] ? named(`${key} ${source}`, holder, key) : []));
}

function topLevel({ classes, functions, enums, constants, callbackMakers }: Facade): Named[] {
  return [
    ...classes.map((each) => named(`class ${typeName(each)}`, each, "name")),
    ...classes.flatMap((each) => (each.fieldsName ? named(`fields ${typeName(each)}`, each, "fieldsName") : [])),
    ...classes.flatMap((each) => formerly(`class ${typeName(each)}`, each)),
    ...enums.flatMap((each) => formerly(`enum ${each.source}`, each)),
    ...functions.flatMap(member),
    ...enums.map((each) => named(`enum ${each.source}`, each, "name")),
    ...constants.map((each) => named(`constant ${each.source.name}`, each, "name")),
    ...callbackMakers.map((each) => named(`maker ${each.typedef.name}`, each, "name")),
  ];
}

function member(each: Member): Named[] {
  const source = `${each.call.function.name} ${each.addition ?? ""}`;
  return [
    named(`call ${source}`, each, "name"),
    ...formerly(`call ${source}`, each),
    ...(each.asyncName ? [named(`async ${source}`, each, "asyncName")] : []),
    ...(each.setterName ? [named(`setter ${source}`, each, "setterName")] : []),
    ...(each.bytesName ? [named(`bytes ${source}`, each, "bytesName")] : []),
    ...(each.bytesAsyncName ? [named(`async bytes ${source}`, each, "bytesAsyncName")] : []),
  ];
}

function named<Key extends string>(source: string, holder: { [key in Key]?: string | undefined }, key: Key): Named {
  return {
    source,
    name: holder[key] as string,
    rename: (name) => {
      holder[key] = name;
    },
  };
}

function typeName({ type }: FacadeClass): string {
  return handleName(type);
}
