// Corrects what the header says of an argument by what the library's code does.

import type { ParamFacts } from "../../../facts/model.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Input, Site } from "../../../read/model.js";
import { isContext, receiverOf } from "../arguments/roles.js";
import { borrowed, consumed, type Finding, unknown } from "../finding.js";
import type { Library } from "../releasers/model.js";
import { CODE_SHOWS, nameAt } from "./evidence.js";

/** A type with more is what the library's functions act on, whatever they are called. */
const MANY_FUNCTIONS = 20;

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

function stays({ fate }: ParamFacts, { handle }: Input, library: Library, header: Finding): Finding | undefined {
  if (fate === "used") return borrowed(`${CODE_SHOWS} it is only used during the call`);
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
  if (!handle || !mayChangeHands(learnt, site, library)) return undefined;
  const heir = fn.handles.some(({ at }) => at === holder) ? { adoptedBy: holder as number } : {};
  const where = typeof holder === "number" ? nameAt(fn, holder) : `the ${holder ?? "library"}`;
  if (freedWithHolder) return consumed(`${CODE_SHOWS} ${where} holds it, and frees it when it is released`, heir);
  if (fate === "freed") return unknown(`${CODE_SHOWS} it is freed on some calls`, heir);
  return freedWithHolder === false && (site.constant || inPlace)
    ? undefined
    : unknown(`${CODE_SHOWS} ${where} keeps a pointer to it`, heir);
}

/** What a call acts on, or runs in, is pointed to by much that it owns. That alone is no sign that it has changed hands. */
function mayChangeHands({ fate, holder, freedWithHolder }: ParamFacts, site: Input, library: Library): boolean {
  const { fn } = site;
  const product = fn.outputs.find(({ at }) => at === holder);
  // A new object that does not free it is its child, and depends on it.
  if (product && freedWithHolder === false && fate === "stored") return false;
  if (site !== receiverOf(fn) && !isContext(site)) return true;
  if (!product) {
    if (fate === "freed" && !isContext(site) && (fn.result?.handle === site.handle || !isCentral(site))) return true;
    const ofHolder = typeof holder === "number" ? library.facts.of(fn.c)?.params?.[holder]?.fate : undefined;
    return freedWithHolder === true && ofHolder !== "stored" && ofHolder !== "freed";
  }
  return freedWithHolder === true || !isParent(site, product);
}

/** As against what a constructor wraps, and may own. */
function isParent(site: Input, { handle: made }: Site): boolean {
  const { fn, handle, constant } = site;
  if (constant || !handle || !made || isContext(site) || made.words.has(lex.ITERATOR_TYPE)) return true;
  // The function is the argument's own, as `db_prepare` is.
  return (fn.words.hasAll(handle.words) || isCentral(site)) && !fn.words.hasAll(made.words);
}

function isCentral({ handle }: Input): boolean {
  return (handle?.inputs.length ?? 0) > MANY_FUNCTIONS;
}
