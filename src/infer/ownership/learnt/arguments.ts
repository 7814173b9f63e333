// Corrects what the header says of an argument by what the library's code does.

import type { ParamFacts } from "../../../facts/model.js";
import type { HandleInput, Input } from "../../../read/model.js";
import { borrowed, consumed, type Finding, unknown } from "../finding.js";
import type { Library } from "../releasers/model.js";
import { CODE_SHOWS, nameAt } from "./evidence.js";
import { mayChangeHands } from "./parents.js";

/** Until `learn` has accepted the facts, they only ever release less. */
export function withLearntArgument(site: Input, library: Library, header: Finding | undefined): Finding | undefined {
  const { facts } = library;
  const learnt = facts.isEmpty ? undefined : facts.of(site.fn.c)?.params?.[site.at];
  if (!learnt?.fate || header?.destructor !== undefined) return header;
  if (learnt.fate === "used" || learnt.fate === "referenced") {
    const isGivenUp = header && header.ownership !== "borrowed";
    return (isGivenUp && facts.isAccepted(site.fn.c, site.at) && stays(learnt, site, library, header)) || header;
  }
  return header?.ownership === "consumed" ? header : (takenOver(learnt, site, library) ?? header);
}

function stays(
  { fate, writes }: ParamFacts,
  { handle }: Input,
  library: Library,
  header: Finding,
): Finding | undefined {
  // A function may end an object by marking it, or by emptying it.
  const isChanged = handle && writes !== undefined && writes !== "nothing";
  if (fate === "used") return isChanged ? undefined : borrowed(`${CODE_SHOWS} it is only used during the call`);
  // Outside an object system a reference may be added on some calls only. That to a floating one is the caller's own, changing hands.
  const { inherited, floating } = handle ? library.releasers(handle) : {};
  const isSure = header.ownership === "unknown" && inherited && !floating;
  return isSure ? borrowed(`${CODE_SHOWS} the callee takes its own reference`) : undefined;
}

function takenOver(learnt: ParamFacts, site: Input, library: Library): Finding | undefined {
  const { fate, sometimes, holder, freedWithHolder, inPlace } = learnt;
  const { fn, handle } = site;
  if (fate === "freed" && !sometimes) {
    const isResized = fn.result?.shape === site.shape;
    return consumed(`${CODE_SHOWS} it is freed`, isResized ? { keptOnFailure: true } : {});
  }
  if (!handle || !mayChangeHands(learnt, site as HandleInput, library)) return undefined;
  const heir = fn.handles.some(({ at }) => at === holder) ? { adoptedBy: holder as number } : {};
  const where = typeof holder === "number" ? nameAt(fn, holder) : `the ${holder ?? "library"}`;
  // Where it is also freed on some calls, a counted object has most often been given a reference in a way that is not seen.
  const { release, ref } = library.releasers(handle);
  if (freedWithHolder && (release.length > 0 || (!handle.fields && fate === "stored")) && !(ref && fate === "freed"))
    return consumed(`${CODE_SHOWS} ${where} holds it, and frees it when it is released`, heir);
  if (fate === "freed") return unknown(`${CODE_SHOWS} it is freed on some calls`, heir);
  return freedWithHolder === false && (site.constant || inPlace)
    ? undefined
    : unknown(`${CODE_SHOWS} ${where} keeps a pointer to it`, heir);
}
