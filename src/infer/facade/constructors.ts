// Decides what `new` does for each class.

import { InputError } from "../../diagnostics.js";
import { handleName } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import { Words } from "../../read/names/words.js";
import { isVisible, productOf, returnedParams } from "./call.js";
import type { Context } from "./context.js";
import type { Call, Construction, FacadeClass, Member } from "./model.js";
import { memberWords } from "./names/member-words.js";
import { isGivenItsVersion } from "./roles/filled.js";

const NO_VERB = Number.MAX_SAFE_INTEGER;

export function chooseConstructors(classes: FacadeClass[], calls: Call[], context: Context): void {
  for (const each of classes) each.construction = constructionOf(each, context);
  const uses = usesOf(calls);
  for (const each of classes) {
    const { fold, idleTimeout } = context.overrides.class(each.type);
    const folded = fold === false ? undefined : foldOf(each, uses, fold === true);
    if (each.construction?.kind === "factory" && folded) each.construction.fold = folded;
    if (fold && !folded) refuse(each, "fold", "its constructor does not take a handle that `new` can make");
    if (idleTimeout !== undefined && each.construction?.kind !== "factory") {
      refuse(each, "idleTimeout", "it has no constructor to open it again with");
    }
  }
}

function constructionOf(owner: FacadeClass, context: Context): Construction | undefined {
  const { create } = context.overrides.class(owner.type);
  if (create === false) return undefined;
  const factories = owner.members.filter(({ kind, call }) => kind === "static" && givesOnly(call, owner));
  if (create !== undefined) {
    const factory = factories.find(({ call }) => call.function.name === create);
    return factory ? { kind: "factory", factory } : refuse(owner, "create", `${create} does not give just one of them`);
  }
  const isPlainStruct = owner.storage && !owner.storage.initialized && !(owner.release && factories.length > 0);
  const verbOf = (member: Member): string[] => memberWords(member.call.function, owner, context.prefixes);
  if (!isPlainStruct) {
    const factory = plainest(
      factories.filter(({ call }) => !takes(call, owner)),
      verbOf,
    );
    return factory && { kind: "factory", factory };
  }
  const factory = plainest(
    factories.filter(
      (member) => new Words(verbOf(member)).has(lex.ONLY_INITIALIZES) || isGivenItsVersion(0, member.call.params),
    ),
    verbOf,
  );
  if (factory?.call.params.some(({ role }) => isVisible(role))) return { kind: "factory", factory };
  return { kind: "fields", ...(factory && { defaults: factory }) };
}

function givesOnly(call: Call, owner: FacadeClass): boolean {
  const product = productOf(call);
  const count = returnedParams(call).length + Number(call.result !== undefined);
  return product?.class === owner && count === 1 && !call.list;
}

function takes({ params }: Call, owner: FacadeClass): boolean {
  const first = params.find(({ role }) => isVisible(role))?.role;
  return first?.kind === "handle" && first.class === owner && !first.nullable;
}

/** Undefined when two are equally plain, or when there are several and none has a plain verb. */
function plainest(factories: Member[], verbsOf: (member: Member) => string[]): Member | undefined {
  const ranked = factories.map((member) => {
    const parts = verbsOf(member);
    const verb = lex.PLAINEST_FIRST.words.findIndex((each) => parts.includes(each));
    const score = [
      Number(member.call.function.deprecated !== undefined),
      Math.max(parts.length, 1),
      parts.length === 0 ? 0 : verb < 0 ? NO_VERB : verb,
      // Among `create_linear` and `create_radial`, fewer parameters make neither the plain one.
      parts.length > 1 ? 0 : member.call.params.length,
    ];
    return { member, score };
  });
  const compare = (a: number[], b: number[]): number => a.map((each, i) => each - (b[i] as number)).find(Boolean) ?? 0;
  const [best, second] = ranked.sort((a, b) => compare(a.score, b.score));
  if (!best || !second) return best?.member;
  return compare(best.score, second.score) < 0 && best.score[2] !== NO_VERB ? best.member : undefined;
}

/** For each class, what the calls that take it make: undefined stands for a call that makes nothing. */
function usesOf(calls: Call[]): Map<FacadeClass, Set<FacadeClass | undefined>> {
  const uses = new Map<FacadeClass, Set<FacadeClass | undefined>>();
  for (const call of calls) {
    for (const { role } of call.params) {
      if (role.kind === "handle") uses.set(role.class, (uses.get(role.class) ?? new Set()).add(productOf(call)?.class));
    }
  }
  return uses;
}

function foldOf(
  owner: FacadeClass,
  uses: Map<FacadeClass, Set<FacadeClass | undefined>>,
  forced: boolean,
): { through: FacadeClass; factory: Member } | undefined {
  if (owner.construction?.kind !== "factory") return undefined;
  const { call } = owner.construction.factory;
  const first = call.params.find(({ role }) => isVisible(role))?.role;
  if (first?.kind !== "handle" || first.class === owner || first.nullable || call.function.type.variadic)
    return undefined;
  const inner = first.class.construction;
  if (inner?.kind !== "factory" || inner.factory.call.function.type.variadic) return undefined;
  const existsOnlyForThis = uses.get(first.class)?.size === 1;
  return existsOnlyForThis || forced ? { through: first.class, factory: inner.factory } : undefined;
}

function refuse({ type }: FacadeClass, key: string, cause: string): never {
  throw new InputError({
    message: `the config sets ${key} for ${type.name}, but ${cause}`,
    configPath: ["classes", handleName(type), key],
    place: type.place,
    hint: "`gen-facade inspect` lists the functions that make it; `create` chooses the one that `new` calls.",
  });
}
