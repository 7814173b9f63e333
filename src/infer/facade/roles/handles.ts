// Arguments that are objects of a class, and structs that the call fills.
import type { CRecord } from "../../../c/model.js";
import { pointsToConst, resolve } from "../../../c/types.js";
import { classOf, type Draft, type DraftParam, unclaimed } from "../context.js";
import { isBytePointer } from "../data-types.js";
import { handleIsKept } from "../keeping.js";
import type { FacadeClass, HandleRole, Role } from "../model.js";
import { isNamedAfter, mentions } from "../names/member-words.js";
import { acceptsNull } from "./nullability.js";

export const OUT_NAME = /\b(out|output|result|ret|dest|dst)\b/;
const FILLS = /\b(get|stat|query|info|extents|read|next|peek|fetch|find|lookup|parse|list|create|write|now|current)\b/;
const INITIALIZES = /\b(init|initiali[sz]e|defaults?)\d*\b|\bfrom/;
const CHANGES = /\b(set|add|update|apply|merge|append|push|reset|transform|intersect|union)\b/;
const SAYS_FILLED = /^(out(put)?\b|(pointer|where|structure|buffer)[^.]{0,30} (store|fill|writ|populat))/i;
const SETTINGS = /\b(opts|options|config|settings|params|callbacks|ctx|context|state|req|request|handle)$/;

export function claimHandles(draft: Draft): void {
  for (const param of unclaimed(draft)) {
    const resolved = resolve(param.type);
    const byValue = resolved.kind === "record" ? draft.context.classes.get(resolved.record) : undefined;
    const owner = classOf(param.type, draft.context);
    if (byValue) param.role = { kind: "struct", class: byValue };
    else if (owner && isFilled(param, owner, draft)) {
      const { initializes } = draft.ownership;
      const setUp = initializes?.param === param.index && owner.storage?.initialized === true;
      const clear = initializes?.param === param.index ? initializes.clear : owner.storage?.clear;
      param.role = { kind: "outStruct", class: owner, clear, setUp, parents: [] };
    } else if (owner) {
      param.role = { kind: "handle", class: owner, nullable: acceptsNull(param, draft), transfer: "none" };
    }
  }
  const parents = parentsOf(draft);
  for (const { role } of draft.params) {
    if (role?.kind !== "outStruct" || role.class.independent) continue;
    if (role.setUp) role.parents = parents;
    // `timer_init(loop, &timer)` links the struct into the loop, which then points to it.
    else if (/\binit\b/.test(draft.phrase) && parents.length > 0) role.linked = true;
  }
}

/** The arguments that something made by this call may depend on. */
export function parentsOf({ params, ownership }: Draft): number[] {
  const releaseArgs = [ownership.result, ...ownership.params].flatMap((slot) => slot?.release?.args ?? []);
  const isContext = (index: number): boolean =>
    releaseArgs.some((arg) => typeof arg === "object" && "param" in arg && arg.param === index);
  const survives = ({ slot }: DraftParam): boolean => slot?.ownership !== "consumed";
  const handles = params.filter((param) => param.role?.kind === "handle" && survives(param));
  const lasting = handles.filter(
    ({ role, index }) => role?.kind === "handle" && (!role.class.valueLike || isContext(index)),
  );
  return lasting.map(({ index }) => index);
}

/** Runs once it is known whether the call makes a handle that could take its arguments over. */
export function decideTransfers(draft: Draft, makesHandle: boolean): void {
  const handles = draft.params.filter(({ role }) => role?.kind === "handle");
  for (const param of handles) {
    const role = param.role as HandleRole;
    const { ownership = "borrowed", adoptedBy, keptOnFailure } = param.slot ?? {};
    const holder = handles.find((other) => other !== param && other.slot?.ownership !== "consumed")?.index;
    const heir = adoptedBy ?? (makesHandle ? "product" : holder);
    if (ownership === "consumed" || ownership === "unknown") {
      const destroyed = adoptedBy === undefined && param === handles[0] && !makesHandle;
      const consumed = adoptedBy !== undefined ? "adopted" : destroyed ? "destroyed" : "consumed";
      role.transfer = ownership === "unknown" ? ownership : consumed;
      if (heir !== undefined && role.transfer !== "destroyed") role.heir = heir;
      if (keptOnFailure) role.keptOnFailure = true;
    } else if (param !== handles[0] && !makesHandle && handleIsKept(param, draft)) {
      role.transfer = "kept";
    }
  }
}

function isFilled(param: DraftParam, owner: FacadeClass, draft: Draft): boolean {
  const { fn, phrase, params, context } = draft;
  if (!owner.storage || pointsToConst(param.type)) return false;
  if (param.override.direction) return param.override.direction === "out";
  if (draft.ownership.initializes?.param === param.index) return true;
  if (param.slot && param.slot.ownership !== "borrowed") return false;
  if (!owner.valueLike && !owner.storage.clear) return false;
  // A struct with an initialiser must have been through it before its own functions write to it.
  if (owner.storage.initialized) return param.direction === "out" && !mentions(fn, owner, context.prefixes);
  if (owner.valueLike && describesBuffer(owner.storage.record)) return false;
  if (param.direction) return param.direction === "out";
  if (isGivenItsVersion(param.index, params)) return true;
  if (param.index === 0 && isNamedAfter(fn, owner, context.prefixes)) {
    return OUT_NAME.test(param.phrase) ? !CHANGES.test(phrase) : owner.valueLike && INITIALIZES.test(phrase);
  }
  if (OUT_NAME.test(param.phrase) || SAYS_FILLED.test(param.doc)) return true;
  // Two structs of one kind, as a key and its value, cannot be told apart.
  const alone = params.every(
    (other) => other === param || classOf(other.type, context) !== owner || pointsToConst(other.type),
  );
  const gets = /\b(get|stat|query)\b/.test(phrase);
  if (!alone || SETTINGS.test(param.phrase) || (CHANGES.test(phrase) && !gets)) return false;
  const isWritten = owner.storage.constWhenRead || !owner.valueLike;
  // Some libraries put what they give first, before the handle that gives it.
  const leads = param.index === 0 && classOf(params[1]?.type ?? fn.type.result, context)?.valueLike === false;
  return (isWritten && (leads || FILLS.test(phrase))) || (gets && param.index > 0);
}

/** `init(&options, OPTIONS_VERSION)` sets the struct's defaults, whatever it is called. */
export function isGivenItsVersion(index: number, params: { name: string; role?: Role }[]): boolean {
  const next = params[index + 1];
  return params.length === 2 && next?.name === "version" && next.role?.kind === "fixed";
}

/** `{ dst, size, pos }` tells C where to write, so the caller must fill it in first. */
function describesBuffer({ layout }: CRecord): boolean {
  const fields = layout?.fields ?? [];
  return (
    fields.some(({ type }) => isBytePointer(type) && !pointsToConst(type)) &&
    fields.some(({ name }) => /^(pos|avail|cap|used)/i.test(name))
  );
}
