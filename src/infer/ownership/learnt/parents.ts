// A parent is pointed to by its children, and a context by nearly everything. That is no sign that it has changed hands.

import type { ParamFacts } from "../../../facts/model.js";
import { memoizeObject } from "../../../memoize.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Handle, HandleInput, Site } from "../../../read/model.js";
import { isContext, receiverOf } from "../arguments/roles.js";
import type { Library } from "../releasers/model.js";

/** A type with more is what the library's functions act on, whatever they are called. */
const MANY_FUNCTIONS = 20;
const MANY_PRODUCTS = 4;

const isCentral = ({ inputs }: Handle): boolean => inputs.length > MANY_FUNCTIONS;

/** Objects of many other types are made from one. */
const isSource = memoizeObject((type: Handle): boolean => {
  const products = type.inputs.flatMap((site) => (site === site.fn.handles[0] ? site.fn.outputs : []));
  const types = new Set(
    products.flatMap(({ handle, constant }) => (handle && handle !== type && !constant ? handle : [])),
  );
  return isCentral(type) && types.size >= MANY_PRODUCTS;
});

/** For an argument that is stored, or freed on some calls. */
export function mayChangeHands(learnt: ParamFacts, site: HandleInput, library: Library): boolean {
  const { fate, holder, freedWithHolder } = learnt;
  const { fn, handle } = site;
  const product = fn.outputs.find(({ at }) => at === holder);
  if (product) {
    if (freedWithHolder) return !isSource(handle) || fate === "stored";
    return !(freedWithHolder === false && fate === "stored") && !isParent(site, product);
  }
  const keeper = fn.handles.find(({ at }) => at === holder)?.handle;
  if (fate === "stored" && !freedWithHolder && learnt.inPlace && keeper && isView(keeper, library)) return false;
  if (site !== receiverOf(fn) && !isContext(site))
    return freedWithHolder === true || !isSource(handle) || keeper !== undefined;
  if (fate === "freed" && !isContext(site) && (fn.result?.handle === handle || !isCentral(handle))) return true;
  const ofHolder = typeof holder === "number" ? library.facts.of(fn.c)?.params?.[holder]?.fate : undefined;
  return freedWithHolder === true && !isCentral(handle) && ofHolder !== "stored" && ofHolder !== "freed";
}

/** As against what a constructor wraps, and may own. */
function isParent(site: HandleInput, { handle: made }: Site): boolean {
  const { fn, handle, constant } = site;
  if (constant || !made || isContext(site) || made.words.has(lex.ITERATOR_TYPE)) return true;
  if (site !== fn.handles[0] || made === handle) return isSource(handle);
  // The function may be the argument's own, as `db_prepare` is.
  return isCentral(handle) || (fn.words.hasAll(handle.words) && !fn.words.hasAll(made.words));
}

/** An iterator, or a struct that nothing ends, owns nothing. */
function isView(type: Handle, { releasers }: Library): boolean {
  return (
    type.words.has(lex.ITERATOR_TYPE) ||
    (type.fields !== undefined && !releasers(type).hasEndings && type.outputs.length === 0)
  );
}
