// Gives each call its place: a method, a static factory, both, or a plain function.

import { InputError, inConfig } from "../../diagnostics.js";
import { memoizeObject } from "../../memoize.js";
import { handleTypesByName } from "../../read/handle-type.js";
import { isVisible, productOf, returnedParams } from "./call.js";
import type { Context } from "./context.js";
import type { Call, FacadeClass, Member, Param, Value } from "./model.js";
import { isNamedAfter, isState, memberWords, mentions } from "./names/member-words.js";
import { isGivenItsVersion } from "./roles/filled.js";

type Receiver = { index: number; class: FacadeClass; nullable: boolean };

/** With neither, it is a plain function. */
interface Place {
  receiver: Receiver | undefined;
  made: FacadeClass | undefined;
}

/** Fills in the classes' members and returns the plain functions. None has its name yet. */
export function placeCalls(calls: Call[], context: Context): Member[] {
  const functions: Member[] = [];
  const secondary: { made: FacadeClass; factory: Member; method: Member }[] = [];
  const add = (call: Call, { receiver, made }: Place, marks?: Partial<Member>): void => {
    const method: Member | undefined = receiver && {
      name: "",
      kind: "method",
      call,
      receiver: receiver.index,
      ...marks,
    };
    if (method) receiver?.class.members.push(method);
    if (!made && !method) functions.push({ name: "", kind: "function", call, ...marks });
    // `list_append(NULL, item)` starts a list, which no method could.
    const startsFromNull = receiver?.nullable && call.ownership.params[receiver.index]?.ownership === "consumed";
    if (!made || (made === receiver?.class && !startsFromNull)) return;
    // `commit_tree(&tree, commit)` is about the commit; it is a factory of trees only if there is no other.
    const aboutReceiver =
      receiver &&
      isNamedAfter(call.function, receiver.class, context.prefixes) &&
      !isNamedAfter(call.function, made, context.prefixes);
    const factory: Member = { name: "", kind: "static", call, ...marks };
    if (method && aboutReceiver) secondary.push({ made, factory, method });
    else addFactory(made, factory, method);
  };
  for (const call of calls) {
    const { former } = call;
    const place = placeOf(call, context);
    const formerPlace = former && placeOf(former.call, context);
    if (!formerPlace || (!place.receiver && !formerPlace.receiver && place.made === formerPlace.made)) {
      if (former) call.overloads = [...(call.overloads ?? []), former];
      add(call, place);
      continue;
    }
    former.call.deprecated = former.deprecated;
    add(former.call, formerPlace, { addition: "former" });
    add(call, place, { isLate: true });
  }
  const lacking = secondary.filter(({ made }) => !made.storage && !made.members.some(({ kind }) => kind === "static"));
  for (const { made, factory, method } of lacking) addFactory(made, factory, method);
  return functions;
}

const typesByName = memoizeObject(handleTypesByName);

function placeOf(call: Call, context: Context): Place {
  const wanted = context.overrides.function(call.function).class;
  if (wanted === false) return { receiver: undefined, made: undefined };
  const chosenType = wanted ? typesByName(context.model).get(wanted) : undefined;
  const chosen = chosenType && context.classes.get(chosenType);
  if (wanted && !chosen) {
    throw new InputError({
      ...inConfig(["functions", call.function.name, "class"], `${wanted} has no class`),
      hint: "Only a type that some function takes or gives by pointer has one.",
    });
  }
  return { receiver: receiverOf(call, chosen, context), made: chosen ?? factoryClass(call, context) };
}

function addFactory(made: FacadeClass, member: Member, method: Member | undefined): void {
  made.members.push(member);
  if (method) method.forwardsTo = { class: made, member };
}

function receiverOf(call: Call, chosen: FacadeClass | undefined, { prefixes }: Context): Receiver | undefined {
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
  const product = productOf(withoutLent(call));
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

/** What was lent makes no factory, so that its function stays where it was released. */
function withoutLent({ params, result }: Call): Pick<Call, "params" | "result"> {
  const wasLent = (value: Value | undefined): boolean => value?.kind === "handle" && value.wasLent === true;
  const kept = (param: Param): Param =>
    param.role.kind === "out" && wasLent(param.role.value) ? { name: param.name, role: { kind: "plain" } } : param;
  return { params: params.map(kept), result: wasLent(result) ? undefined : result };
}
