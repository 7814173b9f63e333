// Where the arguments that C keeps stay alive, and what ends that.

import type { CType } from "../../c/model.js";
import { integerOf, resolve } from "../../c/types.js";
import * as lex from "../../read/lexicon/index.js";
import { wordsOf } from "../../read/names/words.js";
import { destructorKind } from "../../read/signature/idioms.js";
import type { Draft, DraftParam } from "./context.js";
import { guessAboutCall } from "./guess.js";
import { isHome, noteAdoptedBuffers } from "./homes.js";
import { isSaid, isSaidToLast, mayMakeHandle, noteAssumedCopies } from "./kept-arguments.js";
import type { Keeping, Role } from "./model.js";

export function isKept(role: Role | undefined): boolean {
  if (role && "kept" in role) return role.kept === true;
  if (role?.kind === "handle") return role.transfer === "kept";
  if (role?.kind === "outStruct") return role.linked === true;
  return role !== undefined && "retention" in role && role.retention === "kept";
}

export function decideKeeping(draft: Draft, makesHandle: boolean): Keeping | undefined {
  const { params, words, fn } = draft;
  noteAssumedCopies(draft);
  const keepsVarargs = fn.type.variadic && words.has(lex.KEEPS_VARARGS);
  if (!keepsVarargs && !params.some(({ role }) => isKept(role))) return undefined;
  const holder = params.find(({ role }) => role?.kind === "handle" && role.transfer === "none");
  const hasCallbacks = params.some(({ role }) => role?.kind === "callback");
  const notifies = params.some(({ role }) => role?.kind === "destructor" && role.of === "closures");
  const links = params.some(({ role }) => role?.kind === "outStruct" && role.linked);
  // Others may hold a counted object, and call its callbacks, after our reference has gone.
  const shared = hasCallbacks && holder?.role?.kind === "handle" && holder.role.class.refCounted;
  if (notifies && (shared || !holder || makesHandle)) return { owner: "notified", replacedBy: undefined };
  if (holder && links) return { owner: holder.index, replacedBy: undefined };
  if (makesHandle) {
    noteAdoptedBuffers(draft);
    return { owner: "product", replacedBy: undefined };
  }
  // Nothing tells when such an object is done with, and each call makes another.
  if (draft.override.replaces === undefined && params.some((param) => isKept(param.role) && isHome(param, draft)))
    return { owner: holder?.index ?? "process", replacedBy: undefined };

  const isOtherHandle = (param: DraftParam): boolean => param.role?.kind === "handle" && (shared || param !== holder);
  // Beside a destructor every string is kept, and still tells one entry from another.
  const hasDestructor = params.some(({ role }) => role?.kind === "callback" && role.isDestructor);
  const isName = ({ role }: DraftParam): boolean => hasDestructor && role?.kind === "string" && !role.sized;
  const keys = params.filter((param) => isKey(param) || isName(param) || (hasCallbacks && isOtherHandle(param)));
  const owner = holder && !shared ? holder.index : "process";
  const replacedBy = [...new Set([...keys, ...keptKey(params, keys)])].map(({ index }) => index);
  const isReplaced = draft.override.replaces ?? replaces(draft, keys);
  if (isReplaced !== undefined) return { owner, replacedBy: isReplaced ? replacedBy : undefined };
  if (!hasCallbacks && isStruct(fn.type.result)) return { owner, replacedBy };
  if (!hasCallbacks && params.some((param) => isSurelyKept(param, draft))) return { owner, replacedBy: undefined };
  guessAboutCall(
    draft,
    hasCallbacks
      ? "C no longer needs a closure once thousands of later ones have been passed"
      : "C keeps only what the last such call gave it",
    ["if a later call replaces it", { replaces: true }],
    ["if each call adds one", { replaces: false }],
  );
  return { owner, replacedBy, isDoubtful: hasCallbacks };
}

/** Such a result holds what it was made from. */
function isStruct(type: CType): boolean {
  return resolve(type).kind === "record";
}

function isSurelyKept(param: DraftParam, draft: Draft): boolean {
  if (!isKept(param.role) || param.override.kept) return false;
  const isNamedSo = param.role?.kind === "handle" || draft.words.has(lex.UNCOPIED) || draft.words.has(lex.INSTALLS);
  return isNamedSo || mayMakeHandle(draft) || isSaid(param, lex.IS_NOT_COPIED) || isSaidToLast(param, draft);
}

function isKey({ role, type }: DraftParam): boolean {
  if (role?.kind === "string") return !role.sized && !isKept(role);
  return role?.kind === "plain" && integerOf(type) !== undefined;
}

/** Where several strings are kept, the first may be the key of the others. */
function keptKey(params: DraftParam[], keys: DraftParam[]): DraftParam[] {
  const [first, second] = params.filter(({ role }) => isKept(role));
  const leads = first?.role?.kind === "string" && first.index < params.length - 1;
  return leads && (second || keys.length === 0) ? [first] : [];
}

/** Undefined where nothing tells. */
function replaces({ words, params, reading: { comment } }: Draft, keys: DraftParam[]): boolean | undefined {
  // The pointer to an earlier closure may be passed again.
  if (params.some(({ role }) => role?.kind === "callback" && role.orPointer) && !words.has(lex.ACCUMULATES))
    return undefined;
  if (comment.isDirect && comment.body.says(lex.REPLACES)) return true;
  const isForGood = (param: DraftParam): boolean => isKept(param.role) && isSaid(param, lex.LASTS_WITH_HOLDER);
  if (params.some(isForGood) && params.some((param) => isKept(param.role) && isSaid(param, lex.MUST_LAST)))
    return false;
  const schedules = words.has(lex.SCHEDULES) && keys.length > 0 && params.some(({ role }) => role?.kind === "callback");
  if (schedules && !words.has(lex.ACCUMULATES)) return undefined;
  if (!words.has(lex.ACCUMULATES) && !words.has(lex.HOLDS_ON)) {
    const mayAdd =
      words.has(lex.MAY_ADD_CLOSURE) && params.some((each) => each.role?.kind === "callback" && !destructorKind(each));
    return (words.has(lex.HAS_ONE_PLACE) && (!mayAdd || words.includes("set"))) || undefined;
  }
  if (words.includes("set")) return true;
  // What is defined under a name replaces what had that name, but an event has any number of listeners.
  const names = keys.filter(({ role }) => role?.kind === "string").map((key) => key.words);
  return words.has(lex.DEFINES) && names.length > 0 && ![words, ...names].some((each) => each.has(lex.LISTENS));
}

/** A descriptor is only a number, so nothing can keep it open until the collector comes. */
export function finishesOnDescriptor({ params, ownership }: Draft): boolean {
  if (!params.some(({ type, words }) => integerOf(type) && words.has(lex.DESCRIPTOR))) return false;
  const releases = [ownership.result, ...ownership.params].map((slot) => slot?.release);
  return [ownership.initializes?.clear, ...releases].some((each) => wordsOf(each?.name).has(lex.WRITES_THE_REST));
}
