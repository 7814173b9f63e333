// What a closure may be given, wherever it goes: as the config says, or else by a guess that is recorded.

import { functionOf } from "../../c/types.js";
import type { CallbackOverride, Overrides } from "../../config/options.js";
import { InputError, inConfig } from "../../diagnostics.js";
import { handleName } from "../../read/handle-type.js";
import { didYouMean } from "../../text/suggest.js";
import type { Context, Draft } from "./context.js";
import { guessAboutParam } from "./guess.js";
import { pointingStructs, settleLending } from "./lent-structs.js";
import type { CallbackMaker, CallbackRole, FacadeClass, Guess, Role } from "./model.js";
import { canBeClosure, closureRole } from "./roles/closure.js";

type Answer = [when: string, setting: CallbackOverride];
type Open = [assumes: string, ...answers: Answer[]];

/** Gives what is left open. `closure` names it in a guess. */
function settle(role: CallbackRole, own: CallbackOverride, closure: string, context: Context, draft?: Draft): Open[] {
  const ofType = context.overrides.callback(role.type);
  const [lent, givesNull] = [own.lent ?? ofType.lent, own.givesNull ?? ofType.givesNull];
  const open: Open[] = [];
  for (const { name, value } of settleLending(role, lent, context, draft)) {
    if (lent !== undefined) continue;
    const isLent = value.lent !== undefined;
    open.push([
      `what \`${name}\` points to ${isLent ? "lasts only until" : "is still there after"} ${closure} returns`,
      ["if so", { lent: isLent }],
      [isLent ? "if it lasts longer" : "if it does not last", { lent: !isLent }],
    ]);
  }
  for (const [index, { name, value }] of role.params.entries()) {
    if (value?.kind !== "string" || value.nullable) continue;
    if (givesNull) value.nullable = true;
    else if (givesNull === false) value.refusesNull = true;
    else if (!value.length && !value.span && role.type.params[index]?.type.nullable === undefined)
      open.push([
        `C never gives ${closure} NULL for \`${name}\``,
        ["if so", { givesNull: false }],
        ["if it may", { givesNull: true }],
      ]);
  }
  return open;
}

/** The keys that cannot act on this role, each with the cause. */
export function unmetByClosure(role: Role | undefined, { lent, givesNull }: CallbackOverride): [string, string][] {
  const closure = role?.kind === "callback" ? role : undefined;
  const faults: [string, string][] = [];
  if (lent !== undefined && !(closure && pointingStructs(closure).length > 0))
    faults.push(["lent", "it is no closure that is given a struct with pointers by value"]);
  if (givesNull !== undefined && !closure?.params.some(({ value }) => value?.kind === "string"))
    faults.push(["givesNull", "it is no closure that is given a string"]);
  return faults;
}

function refuseUnmet(role: Role | undefined, setting: CallbackOverride, path: string[], { place }: Placed): void {
  for (const [key, cause] of unmetByClosure(role, setting))
    throw new InputError({ ...inConfig([...path, key], cause), place, hint: `Remove \`${key}\`.` });
}

type Placed = Pick<FacadeClass["type"], "place">;

function guessesOf(open: Open[], configOf: (setting: CallbackOverride) => Overrides): Guess[] {
  return open.map(([assumes, ...answers]) => ({
    assumes,
    settings: answers.map(([when, setting]) => ({ when, config: configOf(setting) })),
  }));
}

export function settleParamClosures(draft: Draft): void {
  for (const param of draft.params) {
    if (param.role?.kind !== "callback") continue;
    for (const each of settle(param.role, param.override, `\`${param.name}\``, draft.context, draft))
      guessAboutParam(draft, param, ...each);
  }
}

export function settleFieldClosures({ type, fields }: FacadeClass, context: Context): void {
  const configured = context.overrides.class(type).fields;
  for (const each of fields) {
    const { field, write } = each;
    const own = configured?.[field.name];
    if (own) refuseUnmet(write, own, ["classes", handleName(type), "fields", field.name], type);
    const open = write?.kind === "callback" ? settle(write, own ?? {}, "the closure", context) : [];
    if (open.length === 0) continue;
    const configOf = (setting: CallbackOverride) => ({
      classes: { [handleName(type)]: { fields: { [field.name]: setting } } },
    });
    each.guesses = [...(each.guesses ?? []), ...guessesOf(open, configOf)];
  }
}

export function settleMaker(maker: CallbackMaker, context: Context): void {
  const open = settle(maker.role, {}, "the closure", context);
  maker.guesses = guessesOf(open, (setting) => ({ callbacks: { [maker.typedef.name]: setting } }));
}

export function checkCallbacks(callbacks: Overrides["callbacks"], context: Context): void {
  for (const [name, setting] of Object.entries(callbacks ?? {})) {
    const known = context.model.typedefs.filter(({ type }) => canBeClosure(functionOf(type), context));
    const typedef = known.find((each) => each.name === name);
    if (!typedef) {
      const names = known.map((each) => each.name);
      throw new InputError({
        ...inConfig(["callbacks", name], `the headers have no callback type named ${name}`),
        hint: didYouMean(name, names) ?? "Use the C name of a typedef of a function pointer.",
      });
    }
    const role = closureRole(typedef.type, { kept: true, nullable: false }, context);
    refuseUnmet(role, setting, ["callbacks", name], typedef);
  }
}
