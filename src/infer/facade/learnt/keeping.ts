// Who holds what C keeps, where the code shows it.

import type { FunctionOverride } from "../../../config/options.js";
import { productOf } from "../call.js";
import { decideKeeping, isKept } from "../keeping.js";
import type { Call, Guess, Keeping, Value } from "../model.js";
import { draftFrom, factsAbout, type Lesson, settingOf, settle } from "./lesson.js";

type Owner = Exclude<Keeping["owner"], "notified">;

/** The object that a stored argument must last as long as. Undefined if nothing that outlasts the call needs it. */
export function holderOf(index: number, lesson: Lesson): Owner | undefined {
  const { call } = lesson;
  const { holder = "library" } = factsAbout(lesson, index);
  if (holder === "library") return "process";
  const role = holder === "result" ? undefined : call.params[holder]?.role;
  const own = call.params[index]?.role.kind;
  // A struct with pointers holds the memory of its call already.
  if (call.pointing?.given.includes(holder) && (own === "string" || own === "buffer")) return undefined;
  if (productOf(call)?.from === holder) return "product";
  if (holder === "result") return holderOfValue(call.result);
  if (role?.kind === "out") return role.returned ? holderOfValue(role.value) : undefined;
  if (role?.kind === "errorOut") return undefined;
  const isGone = role?.kind === "handle" && call.ownership.params[holder]?.ownership === "consumed";
  const isObject = role?.kind === "handle" || role?.kind === "outStruct" || (role?.kind === "plain" && role.orObject);
  return isObject && !isGone ? holder : "process";
}

/** Text and arrays are copied before the call ends. */
function holderOfValue(value: Value | undefined): Owner | undefined {
  if (value?.kind === "handle" && value.parents.length === 1) return value.parents[0];
  return !value || value.kind === "string" || value.kind === "strings" || value.kind === "array"
    ? undefined
    : "process";
}

export function correctKeeping(lesson: Lesson): void {
  const { call, context } = lesson;
  const before = call.keeping;
  const kept = call.params.flatMap(({ role }, index) => (isKept(role) ? index : []));
  const stored = kept.filter((index) => factsAbout(lesson, index).fate === "stored");
  if (!lesson.keepsOtherwise && stored.length === 0) return;
  if (before?.owner === "notified" || (before && call.function.type.variadic)) return;
  if (kept.length === 0) {
    call.keeping = undefined;
    settle(lesson, isAboutReplacing);
    return;
  }
  const draft = draftFrom(call, context);
  const usual = before ?? (decideKeeping(draft, productOf(call) !== undefined) as Keeping);
  const isOpen = (guess: Guess): boolean => isAboutReplacing(settingOf(guess, call));
  call.guesses = [...call.guesses, ...draft.guesses.filter(isOpen)];
  let keeping = usual;
  const isInPlace = kept.every((index) => factsAbout(lesson, index).inPlace) && usual.owner !== "product";
  if (isInPlace && context.overrides.function(call.function).replaces === undefined) {
    keeping = { owner: usual.owner, replacedBy: [] };
    settle(lesson, isAboutReplacing);
  } else if (call.guesses.some(isOpen) && stored.length > 0 && !usual.isDoubtful) {
    // What C surely stores stays until something says that a later call replaces it.
    keeping = { owner: usual.owner, replacedBy: undefined };
    settle(lesson, isAboutReplacing);
  }
  const ownerOf = (index: number): Keeping["owner"] => {
    const { fate, holder } = factsAbout(lesson, index);
    // Text and closures hold nothing, so they say no more than that it is stored somewhere.
    const kind = typeof holder === "number" ? call.params[holder]?.role.kind : undefined;
    const isVague = holder === undefined || kind === "string" || kind === "callback";
    const isKnown = fate === "stored" && !(isVague && before);
    return (isKnown ? holderOf(index, lesson) : undefined) ?? lasting(usual.owner, lesson);
  };
  const owners = [...new Set(kept.map(ownerOf))];
  const [only, other] = owners;
  if (other !== undefined && areObjects(owners, call)) {
    const [first, ...coOwners] = owners;
    // Each of them tells one call from another by the object that the header's keeper was.
    call.keeping = { ...movedTo(first as number, keeping), coOwners };
    return;
  }
  const owner = other === undefined && only !== undefined && !isShared(only, call) ? only : "process";
  call.keeping = owner === usual.owner ? keeping : movedTo(owner, keeping);
}

/** Closures have keepers of their own kinds, which take one object. */
function areObjects(owners: Keeping["owner"][], { params }: Call): owners is number[] {
  const isObject = (owner: Keeping["owner"]): boolean =>
    typeof owner === "number" && params[owner]?.role.kind === "handle";
  return owners.every(isObject) && !params.some(({ role }) => role.kind === "callback");
}

function isAboutReplacing({ replaces }: FunctionOverride): boolean {
  return replaces !== undefined;
}

/** The header's choice, unless the facts have changed what it goes by. */
function lasting(owner: Keeping["owner"], { call }: Lesson): Keeping["owner"] {
  if (typeof owner === "number") return call.ownership.params[owner]?.ownership === "consumed" ? "process" : owner;
  return owner;
}

/** Others may hold a counted object, and call its closures, after our reference has gone. */
function isShared(owner: Keeping["owner"], { params }: Call): boolean {
  const holder = typeof owner === "number" ? params[owner]?.role : undefined;
  return holder?.kind === "handle" && holder.class.refCounted && params.some(({ role }) => role.kind === "callback");
}

/** What a setter replaces is still what it gave that same object. */
function movedTo(owner: Keeping["owner"], keeping: Keeping): Keeping {
  const { replacedBy, owner: former } = keeping;
  if (!replacedBy || owner === "product") return { owner, replacedBy: undefined };
  return { ...keeping, owner, replacedBy: typeof former === "number" ? [...replacedBy, former] : replacedBy };
}
