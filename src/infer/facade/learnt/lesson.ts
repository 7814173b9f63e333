// One form of a call, as it is being corrected by what is known of its function's code.

import { amended } from "../../../amended.js";
import type { CFunction } from "../../../c/model.js";
import type { FunctionOverride, ParamOverride } from "../../../config/options.js";
import type { At, KnownFacts } from "../../../facts/known.js";
import type { FunctionFacts, OutputFacts, ParamFacts } from "../../../facts/model.js";
import { paramIndex } from "../../overrides.js";
import type { FunctionOwnership, OwnershipModel, Slot } from "../../ownership/model.js";
import { type Context, type Draft, draftOf } from "../context.js";
import type { Call, Guess } from "../model.js";

export interface Lesson {
  /** A copy, whose parameters and roles may be changed in place. Its values and lists are shared. */
  call: Call;
  /** Its `ownership` is the header's. */
  context: Context;
  facts: FunctionFacts;
  verdicts: FunctionOwnership;
  /** The verdict on a slot, if it is not the header's. */
  changed(at: At): Slot | undefined;
  /** Whether a fact about it may make the binding keep less. */
  isTrusted(index: number): boolean;
  /** Whether what C keeps, or who holds that, has to be worked out again. */
  keepsOtherwise: boolean;
}

export function lessonOf(call: Call, context: Context, ownership: OwnershipModel): Lesson {
  const { function: fn } = call;
  const [verdicts, before] = [ownership, context.ownership].map(({ functions }) => functions.get(fn)) as [
    FunctionOwnership,
    FunctionOwnership,
  ];
  const changed = (at: At): Slot | undefined => {
    const [now, then] = [slotAt(verdicts, at), slotAt(before, at)];
    return now?.ownership === then?.ownership && now?.release?.name === then?.release?.name ? undefined : now;
  };
  const { facts } = ownership;
  const copy = amended(call, {
    params: call.params.map((param) => amended(param, { role: Object.assign({}, param.role) })),
    ownership: amended(call.ownership, {
      result: changed("result") ?? call.ownership.result,
      params: call.ownership.params.map((slot, index) => changed(index) ?? slot),
    }),
  });
  return {
    call: copy,
    context,
    facts: strongestFacts(fn, facts),
    verdicts,
    changed,
    isTrusted: (index) => facts.seen(fn)?.params?.[index]?.fate !== undefined || facts.isAccepted(fn, index),
    keepsOtherwise: false,
  };
}

function slotAt({ result, params }: FunctionOwnership, at: At): Slot | undefined {
  return at === "result" ? result : params[at];
}

/** What was seen, and then what was learnt. A run shows only the paths that it took, so it never lifts a warning. */
function strongestFacts(fn: CFunction, known: KnownFacts): FunctionFacts {
  const [learnt = {}, seen] = [known.of(fn), known.seen(fn)];
  if (!seen) return learnt;
  const params = { ...learnt.params };
  for (const [key, own] of Object.entries(seen.params ?? {})) {
    const { fate, sometimes, holder, freedWithHolder, inPlace, ...use } = params[Number(key)] ?? {};
    const given = Object.entries(own).filter(([, value]) => value !== undefined);
    const writes = use.writes === "array" ? use.writes : (own.writes ?? use.writes);
    const fateOfCode = own.fate ? {} : { fate, sometimes, holder, freedWithHolder, inPlace };
    params[Number(key)] = { ...use, ...fateOfCode, ...Object.fromEntries(given), writes };
  }
  return { ...learnt, result: seen.result ?? learnt.result, params };
}

const NOTHING: ParamFacts = {};

export function factsAbout({ facts }: Lesson, index: number): ParamFacts {
  return facts.params?.[index] ?? NOTHING;
}

export function outputFacts(lesson: Lesson, at: At): OutputFacts | undefined {
  return at === "result" ? lesson.facts.result : factsAbout(lesson, at).out;
}

/** With the settings of a macro's callee, which count for the macro too. */
export function overrideOf({ call, context: { overrides } }: Lesson, index: number): ParamOverride {
  const { function: fn } = call;
  const own = overrides.param(fn, index);
  const real = fn.call?.args.findIndex((arg) => "param" in arg && arg.param === index) ?? -1;
  return fn.call && real >= 0 ? { ...overrides.param(fn.call.callee, real), ...own } : own;
}

/** For the rules that were written for a call whose roles are still being given. */
export function draftFrom(call: Call, context: Context): Draft {
  const draft = draftOf(call.function, context);
  draft.ownership = call.ownership;
  for (const param of draft.params) param.role = call.params[param.index]?.role;
  return draft;
}

/** Drops the guesses that this key of the config would settle. */
export function settle({ call }: Lesson, isSettled: (setting: FunctionOverride) => boolean): void {
  if (call.guesses.length === 0) return;
  call.guesses = call.guesses.filter((guess) => !isSettled(settingOf(guess, call)));
}

/** What the config would say to confirm a guess, which tells what the guess is about. */
export function settingOf({ settings }: Guess, { function: fn }: Call): FunctionOverride {
  return settings[0]?.config.functions?.[fn.name] ?? {};
}

export function settleParam(lesson: Lesson, index: number, key: keyof ParamOverride): void {
  settle(lesson, ({ params = {} }) =>
    Object.entries(params).some(([name, each]) => key in each && paramIndex(lesson.call.function, name) === index),
  );
}
