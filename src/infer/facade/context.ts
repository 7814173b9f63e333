import type { CFunction, CParam, CType } from "../../c/model.js";
import { pointee } from "../../c/types.js";
import type { FunctionOverride, ParamOverride } from "../../config/options.js";
import { InputError, inConfig } from "../../diagnostics.js";
import type { Direction } from "../../read/comments/passages.js";
import { type HandleType, handleTypeOf } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import type { Fn, Named, Param } from "../../read/model.js";
import { isParameterName, parameterNames } from "../../read/names/parameters.js";
import { wordsAfterPrefix } from "../../read/names/prefix.js";
import { shownNames } from "../../read/names/unnamed.js";
import { Words } from "../../read/names/words.js";
import type { FunctionOwnership, Release, Slot } from "../ownership/model.js";
import type { Enums } from "./enums.js";
import type { ErrorConvention } from "./errors/convention.js";
import type { Library } from "./library.js";
import type { FacadeClass, Guess, Role } from "./model.js";
import { isNamedAfter, memberWords } from "./names/member-words.js";

export interface Context extends Library {
  classes: ReadonlyMap<HandleType, FacadeClass>;
  enums: Enums;
  errors: ErrorConvention;
}

/** A function whose parameters are being given their roles. */
export interface Draft {
  context: Context;
  fn: CFunction;
  reading: Fn;
  /** Of its name, after the prefix and its class's name. */
  words: Words;
  override: FunctionOverride;
  ownership: FunctionOwnership;
  params: DraftParam[];
  guesses: Guess[];
  /** It is a releaser whose result is wanted. */
  closes?: boolean;
}

export interface DraftParam extends Named {
  c: CParam;
  reading: Param;
  name: string;
  /** What the config, the comment or an annotation says. */
  direction: Direction | undefined;
  override: ParamOverride;
  slot: Slot | undefined;
  role?: Role;
}

export function draftOf(fn: CFunction, context: Context): Draft {
  const reading = context.ownership.api.of(fn);
  const ownership = context.ownership.functions.get(fn) as FunctionOwnership;
  const names = shownNames(fn, context.model, context.definedNames);
  const params = reading.params.map((param): DraftParam => {
    const { index, c, type, words } = param;
    const override = context.overrides.param(fn, index);
    const name = override.name ?? (names[index] as string);
    const direction = override.direction ?? param.direction;
    return { index, c, type, words, reading: param, name, direction, override, slot: ownership.params[index] };
  });
  if (params.some(({ override }) => override.name !== undefined)) settleConfigured(fn, params);
  const owner = namesakeOf(fn, context);
  const own = owner ? memberWords(fn, owner, context.prefixes) : [];
  const words = new Words(own.length > 0 ? own : wordsAfterPrefix(fn.name, context.prefixes.functions));
  return { context, fn, reading, words, override: context.overrides.function(fn), ownership, params, guesses: [] };
}

/** The first class among its parameters that its name starts with. */
function namesakeOf(fn: CFunction, context: Context): FacadeClass | undefined {
  for (const { type } of fn.type.params) {
    const target = pointee(type);
    const owner = target && (classOf(type, context) ?? classOf(target, context));
    if (owner && isNamedAfter(fn, owner, context.prefixes)) return owner;
  }
  return undefined;
}

/** A name from the config goes before one that was only made up. */
function settleConfigured(fn: CFunction, params: DraftParam[]): void {
  const wanted = params.map(({ override }) => override.name);
  if (params.some(({ name, override }) => override.name === undefined && wanted.includes(name)))
    for (const param of params) param.name = param.override.name ?? (parameterNames(fn)[param.index] as string);
  for (const { name, override, c, index } of params) {
    if (override.name === undefined) continue;
    const isFree = params.every((other) => other.index === index || other.name !== name);
    if (isFree && isParameterName(name)) continue;
    throw new InputError({
      ...inConfig(
        ["functions", fn.name, "params", `${c.name ?? index}`, "name"],
        `${JSON.stringify(name)} cannot name it`,
      ),
      place: fn.place,
      hint: "Choose an identifier that starts with a letter, is no reserved word, and that no other parameter has.",
    });
  }
}

export function classOf(type: CType, { classes }: Pick<Context, "classes">): FacadeClass | undefined {
  const handle = handleTypeOf(type);
  return handle && classes.get(handle);
}

/** Whether the releaser must be given the producer's argument at `index` again. */
export function releaseNeeds(release: Release | undefined, index: number): boolean {
  return release?.args.some((arg) => typeof arg === "object" && "param" in arg && arg.param === index) === true;
}

/** The parameters that no earlier rule has claimed. */
export function unclaimed(draft: Draft): DraftParam[] {
  return draft.params.filter(({ role }) => !role);
}

/** Whether a pointer argument may be NULL. With no evidence, only settings that are passed by the way may. */
export function acceptsNull({ index, type, words }: DraftParam, { ownership, context }: Draft): boolean {
  return (
    ownership.nullable[index] ?? (index > 0 && classOf(type, context)?.valueLike === true && words.has(lex.OPTIONS))
  );
}
