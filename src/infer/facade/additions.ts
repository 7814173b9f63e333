// Members beside those that a function has anyway. They are named last, so that they displace nothing.

import { amended } from "../../amended.js";
import type { CFunction } from "../../c/model.js";
import { pointee } from "../../c/types.js";
import { isIntegral } from "../../read/data-types.js";
import * as lex from "../../read/lexicon/index.js";
import type { Ending } from "../../read/model.js";
import { camelCase, pascalCase, words } from "../../read/names/words.js";
import { RESERVED_ON_CLASSES } from "../../text/reserved-words.js";
import { planCall } from "./call.js";
import type { Context, DraftParam } from "./context.js";
import type { Call, Facade, FacadeClass, HandleRole, Member } from "./model.js";
import { settleNames } from "./names/collisions.js";
import { namesOf, takenAtTop, takenOnObjects } from "./names/taken.js";

type Wanted = [member: Member, choices: string[]];

/** Gives the names that are then taken at the top of the module. */
export function addMembers(facade: Facade, closers: Call[], context: Context): Set<string> {
  const { classes, functions } = facade;
  const top = takenAtTop(facade);
  functions.push(...named(functions.flatMap(twinsOf), functions, top));
  const closing = [...closers, ...planDisguisedClosers(classes, context)];
  for (const owner of classes) {
    const ofKind = (kind: Member["kind"]) => owner.members.filter((member) => member.kind === kind);
    const [methods, statics] = [ofKind("method"), ofKind("static")];
    const wanted = [...closing.flatMap((call) => closingMethod(call, owner, context)), ...methods.flatMap(twinsOf)];
    owner.members.push(
      ...named(wanted, methods, takenOnObjects(owner)),
      ...named(statics.flatMap(twinsOf), statics, new Set(RESERVED_ON_CLASSES)),
    );
  }
  // The number of arguments cannot tell the forms of a variadic function apart.
  for (const members of [functions, ...classes.map((each) => each.members)]) {
    for (const member of members)
      if (member.call.overloads && member.call.function.type.variadic)
        member.call = amended(member.call, { overloads: undefined });
  }
  return top;
}

function named(wanted: Wanted[], others: Member[], taken: Set<string>): Member[] {
  for (const name of others.flatMap(namesOf)) taken.add(name);
  const name = (key: "name" | "asyncName", list: Wanted[]): void =>
    settleNames(
      list.map(([member, choices]) => ({
        source: choices.at(-1) as string,
        choices,
        take: (chosen) => {
          member[key] = chosen;
        },
      })),
      taken,
    );
  name("name", wanted);
  name(
    "asyncName",
    wanted.flatMap(([member]): Wanted[] => (member.asyncName ? [[member, [`${member.name}Async`]]] : [])),
  );
  return wanted.map(([member]) => member);
}

function twinsOf({ name, kind, receiver, asyncName, call, addition: own }: Member): Wanted[] {
  const twin = (addition: Member["addition"], choice: string, change: (form: Call) => Partial<Call>): Wanted => {
    const changed = (form: Call): Call => ({ ...form, ...change(form), overloads: undefined });
    const overloads = call.overloads?.map((each) => ({ ...each, call: changed(each.call) }));
    return [{ name: "", kind, receiver, asyncName, addition, call: { ...changed(call), overloads } }, [choice]];
  };
  const { ends, dropsUnknown } = call.failure ?? {};
  const twins: Wanted[] = [];
  const explicit = call.function.type.variadic && !own ? call.overloads?.at(-1)?.call : undefined;
  if (explicit) twins.push([{ name: "", kind, receiver, addition: "explicit", call: explicit }, [`${name}Explicit`]]);
  if (own || call.list || call.gathers) return twins;
  if (ends && !call.nothing) twins.push(twin("try", `try${pascalCase([name])}`, () => ({ nothing: ends })));
  if (dropsUnknown)
    twins.push(
      twin("status", `${name}WithStatus`, (form) => ({ result: { kind: "plain", type: form.function.type.result } })),
    );
  return twins;
}

/** Calls of the releasers that can fail, and of those that give an object up where such a one would save it. */
export function planClosers(context: Context): Call[] {
  return [...context.classes.values()].flatMap((owner) => {
    const { releasers = [] } = context.ownership.handles.get(owner.type) ?? {};
    const endings = owner.refCounted ? [] : releasers.flatMap((fn) => context.ownership.api.of(fn).ending ?? []);
    const usual = (owner.release ?? owner.storage?.clear)?.function;
    // One of a family, as `close_writer` is, does not suit every object of the class.
    const suitable = endings.filter(({ fn, topic, byAddress }) => !byAddress && (fn.c === usual || topic.isEmpty));
    const failing = suitable.filter((ending) => mayFailToClose(ending, usual));
    const closing = failing.some(({ fn }) => fn.c === usual) ? failing.filter(({ fn }) => fn.c === usual) : failing;
    const discarding = closing.length > 0 ? suitable.filter(({ group }) => group === "abort") : [];
    return [...closing, ...discarding].flatMap(({ fn, subject, group }) => {
      const call = planCall(fn.c, context, (draft) => {
        const param = draft.params[subject.at as number];
        if (param) param.role = { kind: "handle", class: owner, nullable: false, transfer: "none" };
        draft.closes = true;
      });
      const role = call.params[subject.at as number]?.role;
      const hasOtherPointers = fn.params.some(
        ({ type, index }) => pointee(type) && !context.ownership.api.handleOf(type) && index !== subject.at,
      );
      if (role?.kind !== "handle" || hasOtherPointers) return [];
      role.transfer = "destroyed";
      if (group === "abort") role.ending = "discard";
      else if (discarding.length > 0 && !role.keptOnFailure) role.ending = "commit";
      call.mayCallBack = true;
      return call;
    });
  });
}

function mayFailToClose({ fn, verb }: Ending, usual: CFunction | undefined): boolean {
  return (lex.CLOSES.has(verb) || (fn.c === usual && lex.FINISHING.has(verb))) && isIntegral(fn.c.type.result);
}

/** The same for the classes of `void *` and `char *`, each of which has one releaser. */
function planDisguisedClosers(classes: FacadeClass[], context: Context): Call[] {
  const disguised = classes.filter(({ type }) => !context.classes.has(type));
  return disguised.flatMap((owner) => {
    const { function: fn, args } = owner.release ?? {};
    const ending = fn && args?.length === 1 && args[0] === "pointer" ? context.ownership.api.of(fn).ending : undefined;
    if (!fn || !ending || !mayFailToClose(ending, fn)) return [];
    const role: HandleRole = { kind: "handle", class: owner, nullable: false, transfer: "none" };
    const call = planCall(fn, context, (draft) => {
      (draft.params[0] as DraftParam).role = role;
      draft.closes = true;
    });
    role.transfer = "destroyed";
    call.mayCallBack = true;
    return call;
  });
}

function closingMethod(call: Call, owner: FacadeClass, { ownership, overrides }: Context): Wanted[] {
  const receiver = call.params.findIndex(({ role }) => role.kind === "handle" && role.transfer === "destroyed");
  const role = call.params[receiver]?.role;
  if (role?.kind !== "handle" || role.class !== owner) return [];
  const fn = call.function;
  const choices = [overrides.function(fn).name ?? ownership.api.of(fn).ending?.verb ?? "", camelCase(words(fn.name))];
  return [[{ name: "", kind: "method", receiver, addition: "close", call }, choices]];
}
