import { exoticForm, isVaList } from "../../backend/exotic.js";
import { backend } from "../../backend/index.js";
import { MAX_SHIM_PARAMETERS } from "../../backend/shim-call.js";
import { declaresJump } from "../../c/jumps.js";
import type { CFunction, CModel, CType } from "../../c/model.js";
import { spellType } from "../../c/spell.js";
import type { Target } from "../../c/target.js";
import { abiOf, resolve } from "../../c/types.js";
import type { Warn } from "../../diagnostics.js";
import { Comment } from "../../read/comments/comment.js";
import * as lex from "../../read/lexicon/index.js";
import { wordsOf } from "../../read/names/words.js";
import { globMatcher } from "../../text/glob.js";
import type { Bindings } from "./model.js";
import { exportNames } from "./names.js";
import { hasFunctionPointers, recordsWithViews } from "./reach.js";

export type { Bindings } from "./model.js";

export interface BindingChoices {
  shim: boolean;
  /** Globs of function names. */
  async: string[];
  /** Whether a function may leave by `longjmp`, where better evidence than its declaration tells. */
  jumps?: (fn: CFunction) => boolean | undefined;
  definedNames?: Bindings["definedNames"];
}

/** Decides which functions can be called exactly, and by what route. */
export function planBindings(model: CModel, choices: BindingChoices, warn: Warn): Bindings {
  const functions: CFunction[] = [];
  const shimmed = new Set<CFunction>();
  const needingShim: CFunction[] = [];
  const skipped = [...model.skipped];
  for (const fn of model.functions) {
    const callee = fn.call?.callee ?? fn;
    const obstacle = obstacleTo(callee, model.target);
    if (!obstacle || (obstacle.shimHelps && choices.shim)) {
      functions.push(fn);
      if (obstacle) shimmed.add(callee);
      continue;
    }
    if (obstacle.shimHelps) needingShim.push(fn);
    const subject = callee === fn ? "" : `calls ${callee.name}, which `;
    const hint = obstacle.shimHelps ? "; build a C shim with --shim or --source to bind it" : "";
    skipped.push({ name: fn.name, reason: `${subject}${obstacle.reason}${hint}`, place: fn.place });
  }
  const async = asyncFunctions(functions, choices.async, warn);
  const views = recordsWithViews(model);
  const names = exportNames(model, functions, views, async);
  const jumping = new Set(
    functions.filter(
      (fn) =>
        choices.jumps?.(fn) ?? (fn.call && choices.jumps?.(fn.call.callee)) ?? (declaresJump(fn) || isSaidToJump(fn)),
    ),
  );
  return {
    model,
    functions,
    async,
    jumping,
    shimmed,
    needingShim,
    skipped,
    hasCallbacks: hasFunctionPointers(model),
    views,
    names,
    definedNames: choices.definedNames ?? (() => undefined),
  };
}

function obstacleTo({ type, linkage }: CFunction, target: Target): { reason: string; shimHelps: boolean } | undefined {
  if (linkage !== "inline" && backend.canCall(type, target)) return undefined;
  const types = [type.result, ...type.params.map((param) => param.type)];
  const verb = (each: CType): string => (each === type.result ? "returns" : "takes");
  const formless = types.find(hasNoValue);
  if (formless) {
    const what = isVaList(formless) ? "a va_list" : `${spellType(formless)} by value, which has no JavaScript form`;
    return { reason: `${verb(formless)} ${what}`, shimHelps: false };
  }
  if (type.params.length > MAX_SHIM_PARAMETERS) {
    return { reason: `has more than the ${MAX_SHIM_PARAMETERS} parameters that can be passed`, shimHelps: false };
  }
  const awkward = types.find((each) => abiOf(each) === "exotic") ?? types.find((each) => abiOf(each) === "record");
  const reason =
    linkage === "inline" || !awkward
      ? "is a static inline function, which has no symbol"
      : `${verb(awkward)} ${spellType(awkward)} by value, which ${backend.package} cannot pass`;
  // C cannot forward variable arguments.
  return type.variadic ? { reason: `is variadic and ${reason}`, shimHelps: false } : { reason, shimHelps: true };
}

function hasNoValue(type: CType): boolean {
  const resolved = resolve(type);
  return resolved.kind === "record" ? !resolved.record.layout : resolved.kind === "exotic" && !exoticForm(type);
}

function asyncFunctions(functions: CFunction[], globs: string[], warn: Warn): Set<CFunction> {
  const chosen = new Set<CFunction>();
  for (const glob of globs) {
    const matches = globMatcher([glob]);
    const matched = functions.filter(({ name }) => matches(name));
    const possible = matched.filter((fn) => !(fn.call?.callee ?? fn).type.variadic);
    for (const fn of possible) chosen.add(fn);
    if (possible.length > 0) continue;
    const why = matched.length > 0 ? "only variadic functions, which cannot run off the main thread" : "no function";
    warn({ message: `the async pattern "${glob}" matches ${why}` });
  }
  return chosen;
}

function isSaidToJump(fn: CFunction): boolean {
  return wordsOf(fn.name).has(lex.JUMPS) || new Comment(fn).whole.says(lex.NEVER_RETURNS);
}
