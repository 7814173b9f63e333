// Where the arguments that C keeps stay alive, and what ends that.

import { integerOf } from "../../c/types.js";
import * as lex from "../../read/lexicon/index.js";
import type { Draft, DraftParam } from "./context.js";
import type { Keeping, Role } from "./model.js";

export function isKept(role: Role | undefined): boolean {
  if (role?.kind === "callback" || role?.kind === "plain") return role.kept === true;
  if (role?.kind === "handle") return role.transfer === "kept";
  if (role?.kind === "outStruct") return role.linked === true;
  return role !== undefined && "retention" in role && role.retention === "kept";
}

export function decideKeeping(draft: Draft, makesHandle: boolean): Keeping | undefined {
  const { params, words, fn } = draft;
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
  if (makesHandle) return { owner: "product", replacedBy: undefined };

  const isOtherHandle = (param: DraftParam): boolean => param.role?.kind === "handle" && (shared || param !== holder);
  const keys = params.filter((param) => isKey(param) || (hasCallbacks && isOtherHandle(param)));
  return {
    owner: holder && !shared ? holder.index : "process",
    replacedBy: replaces(draft, keys) ? [...keys, ...keptKey(params, keys)].map(({ index }) => index) : undefined,
  };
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

function replaces({ words, reading: { comment } }: Draft, keys: DraftParam[]): boolean {
  if (!words.has(lex.ACCUMULATES) && !words.has(lex.HOLDS_ON)) return true;
  if (words.includes("set") || (comment.isDirect && comment.body.says(lex.REPLACES))) return true;
  // What is defined under a name replaces what had that name, but an event has any number of listeners.
  const names = keys.filter(({ role }) => role?.kind === "string").map((key) => key.words);
  return words.has(lex.DEFINES) && names.length > 0 && ![words, ...names].some((each) => each.has(lex.LISTENS));
}
