// Gives each call its place: a method, a static factory, both, or a plain function.

import { InputError, inConfig } from "../../diagnostics.js";
import { handleTypesByName } from "../../read/handle-type.js";
import { isVisible, productOf, returnedParams } from "./call.js";
import type { Context } from "./context.js";
import type { Call, FacadeClass, Member } from "./model.js";
import { isNamedAfter, isState, memberWords, mentions } from "./names/member-words.js";
import { isGivenItsVersion } from "./roles/filled.js";

/** Fills in the classes' members and returns the plain functions. None has its name yet. */
export function placeCalls(calls: Call[], context: Context): Member[] {
  const functions: Member[] = [];
  const secondary: { made: FacadeClass; call: Call; method: Member }[] = [];
  let typesByName: ReturnType<typeof handleTypesByName> | undefined;
  for (const call of calls) {
    const wanted = context.overrides.function(call.function).class;
    if (wanted) typesByName ??= handleTypesByName(context.model);
    const chosenType = wanted ? typesByName?.get(wanted) : undefined;
    const chosen = chosenType && context.classes.get(chosenType);
    if (wanted && !chosen) {
      throw new InputError({
        ...inConfig(["functions", call.function.name, "class"], `${wanted} has no class`),
        hint: "Only a type that some function takes or gives by pointer has one.",
      });
    }
    const receiver = wanted === false ? undefined : receiverOf(call, chosen, context);
    const made = wanted === false ? undefined : (chosen ?? factoryClass(call, context));
    const method: Member | undefined = receiver && { name: "", kind: "method", call, receiver: receiver.index };
    if (method) receiver?.class.members.push(method);
    if (!made && !method) functions.push({ name: "", kind: "function", call });
    // `list_append(NULL, item)` starts a list, which no method could.
    const startsFromNull = receiver?.nullable && call.ownership.params[receiver.index]?.ownership === "consumed";
    if (!made || (made === receiver?.class && !startsFromNull)) continue;
    // `commit_tree(&tree, commit)` is about the commit; it is a factory of trees only if there is no other.
    const aboutReceiver =
      receiver &&
      isNamedAfter(call.function, receiver.class, context.prefixes) &&
      !isNamedAfter(call.function, made, context.prefixes);
    if (method && aboutReceiver) secondary.push({ made, call, method });
    else addFactory(made, call, method);
  }
  const lacking = secondary.filter(({ made }) => !made.storage && !made.members.some(({ kind }) => kind === "static"));
  for (const { made, call, method } of lacking) addFactory(made, call, method);
  return functions;
}

function addFactory(made: FacadeClass, call: Call, method: Member | undefined): void {
  const member: Member = { name: "", kind: "static", call };
  made.members.push(member);
  if (method) method.forwardsTo = { class: made, member };
}

function receiverOf(
  call: Call,
  chosen: FacadeClass | undefined,
  { prefixes }: Context,
): { index: number; class: FacadeClass; nullable: boolean } | undefined {
  const index = call.params.findIndex(({ role }) =>
    chosen ? role.kind === "handle" && role.class === chosen : isVisible(role),
  );
  const role = call.params[index]?.role;
  if (role?.kind !== "handle") return undefined;
  // `distance(a, b)` on two points is no more a method of one than of the other.
  const incidental =
    role.class.valueLike && !chosen && !isState(role.class) && !mentions(call.function, role.class, prefixes);
  return incidental ? undefined : { index, class: role.class, nullable: role.nullable };
}

function factoryClass(call: Call, { prefixes }: Context): FacadeClass | undefined {
  const product = productOf(call);
  const made = product?.class;
  const byValue = call.result?.kind === "struct" ? call.result.class : undefined;
  const candidate = made ?? byValue;
  if (!candidate) return undefined;
  // Filling in a plain struct, or handing out a buffer, is not what such a function is known for.
  const isSetUp = call.params.some(
    ({ role }, index) => role.kind === "outStruct" && (role.setUp || isGivenItsVersion(index, call.params)),
  );
  const onlyFilled =
    !isSetUp && (!made || returnedParams(call).some((index) => call.params[index]?.role.kind === "outStruct"));
  // `queue_stats(queue, &stats)` has no words left to name a factory with.
  if (onlyFilled && product?.from !== 0 && memberWords(call.function, candidate, prefixes).length === 0)
    return undefined;
  const isAboutIt = isNamedAfter(call.function, candidate, prefixes) || (product?.from === 0 && isState(candidate));
  return onlyFilled && !isAboutIt ? undefined : candidate;
}
