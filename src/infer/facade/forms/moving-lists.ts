// A list of structs that a function lends may be moved by a later call. Only that function can tell whether it has been.

import type { CType } from "../../../c/model.js";
import { pointee, pointsToConst } from "../../../c/types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Draft, DraftParam } from "../context.js";
import { guessAboutCall } from "../guess.js";
import type { Call, StructList } from "../model.js";

export function decideAsking(list: StructList, call: Call, draft: Draft): StructList {
  const { params, fn } = draft;
  const out = params[list.of as number];
  const value = out?.role?.kind === "out" ? out.role.value : call.result;
  const handles = params.filter(({ role }) => role?.kind === "handle");
  if (value?.kind !== "handle" || value.release || fn.type.variadic) return list;
  if ((out && pointee(fn.type.result)) || !params.every((each) => each === out || canBeRepeated(each))) return list;
  const { moves } = (out ? out.override : draft.override.result) ?? {};
  if (moves !== undefined) return { ...list, asked: moves ? "all" : undefined, canBeAsked: true };
  if (handles.length === 0) return list;
  const isConst = pointsToConst(out ? (pointee(out.type) as CType) : fn.type.result);
  // A writable list that comes through an out-parameter is as often a new one each time.
  const onlyTells =
    isGetter(draft) && (isConst || (!out && !value.unknown && handles.some((each) => canGrow(each, draft))));
  if (onlyTells && isConst && handles.every(({ type }) => pointsToConst(type))) return { ...list, asked: "all" };
  const setting = (moves: boolean) =>
    out ? { params: { [out.c.name ?? out.index]: { moves } } } : { result: { moves } };
  if (!onlyTells) {
    const assumes = "C does not move the list while you use its items";
    guessAboutCall(
      draft,
      assumes,
      ["if so", setting(false)],
      ["if it may, and this call changes nothing", setting(true)],
    );
    return list;
  }
  const assumes =
    "the call changes nothing, so that each use of an item can repeat it to see whether the list has moved";
  guessAboutCall(draft, assumes, ["if so", setting(true)], ["if not", setting(false)]);
  return { ...list, asked: "items" };
}

function canBeRepeated({ role, type }: DraftParam): boolean {
  if (role?.kind === "handle") return role.transfer === "none" && !role.byAddress;
  if (role?.kind === "string") return role.retention === "call";
  if (role?.kind === "out") return role.cell !== undefined && !role.initial;
  return role?.kind === "fixed" || role?.kind === "errorOut" || !pointee(type);
}

function isGetter({ words, reading }: Draft): boolean {
  const { verb } = reading.action;
  return (
    (verb === "" || verb === "get" || verb === "peek") && !words.has(lex.DRAINS) && !words.has(lex.USED_UP_BY_ASKING)
  );
}

function canGrow({ type }: DraftParam, { context }: Draft): boolean {
  return context.ownership.api.handleOf(type)?.inputs.some(({ fn }) => fn.words.has(lex.GROWS_LIST)) === true;
}
