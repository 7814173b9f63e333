// Where a library passes a context first to everything, a function is about its second argument.

import { amended } from "../../../amended.js";
import { groupBy } from "../../../group-by.js";
import * as lex from "../../../read/lexicon/index.js";
import { camelCase, Words, words } from "../../../read/names/words.js";
import { isIdentifier } from "../../../text/identifier.js";
import { type Context, classOf } from "../context.js";
import { deprecate } from "../legacy.js";
import type { Facade, FacadeClass, Member, Overload } from "../model.js";
import { isNamedAfter, memberWords } from "./member-words.js";
import type { Mending } from "./model.js";
import { takenOnObjects } from "./taken.js";

const FEWEST = 3;
const SUBJECT = 1;

/** The class that each method of a context is about. */
export function findSubjects({ classes }: Facade, context: Context): Map<Member, FacadeClass> {
  return new Map(classes.flatMap((owner) => [...subjectsOf(owner, context)]));
}

function subjectsOf(owner: FacadeClass, context: Context): Map<Member, FacadeClass> {
  const subjects = new Map<Member, FacadeClass>();
  if (!owner.spellings.some((run) => new Words(run).has(lex.LIBRARY_CONTEXT))) return subjects;
  const methods = owner.members.filter(({ receiver, addition }) => receiver === 0 && !addition);
  for (const member of methods) {
    const { function: fn, params, overloads = [] } = member.call;
    const type = fn.type.params[SUBJECT]?.type;
    const subject = type && classOf(type, context);
    const { name, class: chosen } = context.overrides.function(fn);
    if (!subject || subject === owner || subject.valueLike || name !== undefined || chosen !== undefined) continue;
    const isObject = [params, ...overloads.map(({ call }) => call.params)].every(
      (each) => each[SUBJECT]?.role.kind === "handle",
    );
    if (isObject && !isNamedAfter(fn, owner, context.prefixes)) subjects.set(member, subject);
  }
  return subjects.size >= Math.max(FEWEST, methods.length / 2) ? subjects : new Map();
}

/** Gives each subject a method that takes the context. The context's own, which it calls, becomes deprecated. */
export function addSubjectMethods(
  { classes }: Facade,
  subjects: Map<Member, FacadeClass>,
  mending: Mending,
  context: Context,
): void {
  for (const owner of subjects.size > 0 ? classes : []) {
    for (const [subject, members] of groupBy(owner.members, (each) => subjects.get(each))) {
      const taken = takenOnObjects(subject);
      const own = subject.members.filter(({ kind, addition }) => kind === "method" && !addition);
      const byWords = new Map(own.map((each) => [words(each.call.function.name).join(), each]));
      const nameOf = ({ call: { function: fn } }: Member): string =>
        mending(fn, subject) ?? camelCase(memberWords(fn, subject, context.prefixes));
      for (const [wanted, alike] of groupBy(members, nameOf)) {
        for (const member of alike) {
          const forwardsTo = { class: owner, member };
          // `area_r(context, shape)` beside `area(shape)`.
          const twin = byWords.get(words(member.call.function.name).slice(0, -1).join());
          const isTwin = twin && mending(member.call.function, subject) !== undefined && addForms(twin, forwardsTo);
          const isNew = !isTwin && alike.length === 1 && addMethod(wanted, subject, forwardsTo, taken);
          if (!isTwin && !isNew) continue;
          const deprecated = `Use {@link ${subject.name}.${isTwin ? twin.name : wanted}}, and pass this object first.`;
          deprecate(member, deprecated);
        }
      }
    }
  }
}

type Target = NonNullable<Member["forwardsTo"]>;

function addMethod(name: string, subject: FacadeClass, forwardsTo: Target, taken: Set<string>): boolean {
  const { call, asyncName, bytesName } = forwardsTo.member;
  const twins = {
    asyncName: asyncName && `${name}Async`,
    bytesName: bytesName && `${name}Bytes`,
    bytesAsyncName: asyncName && bytesName && `${name}BytesAsync`,
  };
  const names = [name, ...Object.values(twins).filter((each) => each !== undefined)];
  if (!isIdentifier(name) || names.some((each) => taken.has(each))) return false;
  for (const each of names) taken.add(each);
  subject.members.push({ name, kind: "method", call, receiver: SUBJECT, forwardsTo, ...twins });
  return true;
}

/** The twins of a member take all its forms, so one that has any is left as it is. */
function addForms(twin: Member, forwardsTo: Target): boolean {
  const { call } = forwardsTo.member;
  if (twin.receiver !== 0 || twin.asyncName || twin.bytesName || twin.setterName || call.function.type.variadic)
    return false;
  const note = "It takes the context first.";
  const forms = [...(call.overloads ?? []), { call, note }].map(
    (each): Overload => ({ ...each, through: { ...forwardsTo, receiver: SUBJECT } }),
  );
  twin.call = amended(twin.call, { overloads: [...forms, ...(twin.call.overloads ?? [])] });
  return true;
}
