// A `char *`, or a typedef of it or of a pointer to numbers, that has a constructor and a releaser of its own, and that other functions take back.

import type { CTypedef } from "../../../c/model.js";
import { isCharPointer, pointee, pointsToConst } from "../../../c/types.js";
import { InputError, inConfig } from "../../../diagnostics.js";
import { flatMapped } from "../../../flat-mapped.js";
import { groupBy } from "../../../group-by.js";
import { cellOf, encodingOf, isInteger } from "../../../read/data-types.js";
import { isTextTypedef } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Fn, Site } from "../../../read/model.js";
import { withoutTypeSuffix } from "../../../read/names/class-words.js";
import { afterPrefix } from "../../../read/names/prefix.js";
import { Words, words } from "../../../read/names/words.js";
import { withArticle } from "../../../text/article.js";
import { noSuchFunction } from "../../overrides.js";
import type { Slot } from "../../ownership/model.js";
import type { Context } from "../context.js";
import type { Kind, Use } from "./model.js";

export function textUses(functions: Fn[], context: Context): Use[] {
  const typedefs = context.model.typedefs.filter((each) => isTextTypedef(each) || isNumbersTypedef(each));
  const sites = groupBy(
    typedefs.length > 0 ? flatMapped(functions, ({ inputs, outputs }) => [...outputs, ...inputs]) : [],
    ({ type }) => (type.kind === "typedef" ? type.typedef : undefined),
  );
  const usesOf = (kind: Kind, all: Site[]): Use[] =>
    all.map((site) => ({ kind, fn: site.fn, at: site.at, slot: slotOf(site, all, kind, context) }));
  const typed = typedefs.flatMap((type) => {
    const all = sites.get(type) ?? [];
    const kind = kindOf(type, all, context);
    if (kind && (isTextTypedef(type) || all.some(tellsItsOwnSize))) return usesOf(kind, all);
    if (Object.keys(context.overrides.class(type)).length === 0) return [];
    const fault = inConfig(["classes", type.name], `${type.name} is taken for text, so it has no class`);
    throw new InputError({ ...fault, place: type.place, hint: "Add `release` with the function that frees it." });
  });
  const named = flatMapped(functions, (fn) => {
    const all = sitesNamedAs(fn, functions);
    const [given] = fn.inputs;
    if (!given || all.length === 0) return [];
    const kind = kindOf({ name: given.words.first, place: fn.c.place, own: true, type: given.type }, all, context);
    return kind?.release.function === fn.c ? usesOf({ ...kind, pointerType: given.type }, all) : [];
  });
  return [...typed, ...named];
}

function isNumbersTypedef({ own, type }: CTypedef): boolean {
  const target = own && type.kind === "pointer" ? pointee(type) : undefined;
  return target !== undefined && cellOf(target) !== undefined && !pointsToConst(type) && !encodingOf(type);
}

/** With nothing but the pointer to go by, C must find that beside the numbers. */
function tellsItsOwnSize(site: Site): boolean {
  const { params, c, words } = site.fn;
  return isInput(site) && params.length === 1 && isInteger(c.type.result) && words.has(lex.OWN_EXTENT);
}

/** With no typedef, `rope_free(char *rope)` names it. It is an object if one of its functions may move it. */
function sitesNamedAs(releaser: Fn, functions: Fn[]): Site[] {
  const [given] = releaser.inputs;
  const isBare = (site: Site): boolean => site.type.kind === "pointer" && isCharPointer(site.type);
  if (!given || releaser.params.length > 1 || !isBare(given) || given.words.list.length !== 1) return [];
  const isOfFamily = ({ words }: Fn): boolean => words.hasAll(given.words);
  const isPlainText = [lex.ANY_TEXT, lex.ANY_CONTENT, lex.INPUT_TEXT].some((term) => given.words.has(term));
  if (isPlainText || !isOfFamily(releaser) || !releaser.ending) return [];
  const sites = functions.filter(isOfFamily).flatMap((fn): Site[] => {
    const inputs = fn.inputs.filter((site) => isBare(site) && site.words.text === given.words.text);
    const isGiven = fn.result && isBare(fn.result) && !fn.result.constant;
    return isGiven && (fn.action.making || inputs.length > 0) ? [fn.result as Site, ...inputs] : inputs;
  });
  const moves = (site: Site): boolean => isInput(site) && !site.constant && sites.includes(site.fn.result as Site);
  return sites.some((site) => moves(site) && site.fn.words.has(lex.GROWS)) ? sites : [];
}

const isInput = (site: Site): boolean => !site.fn.outputs.includes(site);

function kindOf(type: CTypedef, sites: Site[], context: Context): Kind | undefined {
  const own = new Words(withoutTypeSuffix(words(type.name)));
  const isNamed = ({ words }: Fn): boolean => words.cover(own.last);
  const rest = (fn: Fn): Words =>
    new Words(fn.words.list.filter((word, at) => at >= fn.prefixLength && !own.cover(word)));
  const inputs = sites.filter(isInput);
  const unary = inputs.filter(({ fn }) => fn.params.length === 1).map(({ fn }) => fn);
  const frees = unary
    .filter((fn) => isNamed(fn) && (fn.ending?.rank ?? 0) >= lex.RANK.delete && rest(fn).list.length <= 1)
    .sort((a, b) => (b.ending?.rank ?? 0) - (a.ending?.rank ?? 0));
  const configured = context.overrides.class(type).release;
  const releaser = configured === undefined ? frees[0] : configuredReleaser(configured, type, context);
  const others = inputs.filter(({ fn }) => fn !== releaser && !frees.includes(fn));
  const isMade = sites.some(
    (site) =>
      !isInput(site) &&
      isNamed(site.fn) &&
      (site.fn.action.making || site.fn.words.has(lex.MAKE) || site.fn.words.has(lex.MADE_FROM)),
  );
  if (!releaser || (configured === undefined && !(isMade && others.some(({ fn }) => isNamed(fn))))) return undefined;
  const length = unary.find((fn) => isInteger(fn.c.type.result) && isOnlyLength(fn, own));
  const hidesData = configured !== undefined || others.some(({ fn, at }) => at === 0 && isNamed(fn));
  const short = withoutTypeSuffix(words(afterPrefix(type.name, context.prefixes.types) ?? type.name));
  return {
    type,
    pointerType: { kind: "typedef", typedef: type },
    words: short.length > 0 ? short : [...own.list],
    release: { name: releaser.name, function: releaser.c, args: ["pointer"] },
    releasers: new Set([releaser, ...frees.filter((fn) => fn.ending?.rank === releaser.ending?.rank)]),
    text: { hidesData, length },
  };
}

/** `rope_length` and `ropelen`, but not `rope_alloc_length`. */
function isOnlyLength({ words }: Fn, own: Words): boolean {
  const name = words.list.join("");
  return lex.LENGTH_FUNCTION.words.some((word) => name === own.list.join("") + word);
}

function configuredReleaser(name: string, type: CTypedef, { ownership, model }: Context): Fn {
  const path = ["classes", type.name, "release"];
  const fn = ownership.api.named(name);
  if (!fn?.bound) throw new InputError(noSuchFunction(path, name, model));
  const [given] = fn.inputs;
  if (fn.params.length === 1 && (given?.untyped || given?.kind === "text")) return fn;
  const fault = inConfig(path, `${name} cannot release ${withArticle(type.name)}`);
  throw new InputError({
    ...fault,
    place: fn.c.place,
    hint: `Name a function that takes just ${withArticle(type.name)}.`,
  });
}

function slotOf(site: Site, all: Site[], kind: Kind, { ownership, overrides }: Context): Slot {
  const { fn, at } = site;
  const verdicts = ownership.functions.get(fn.c);
  const known = at === "result" ? verdicts?.result : verdicts?.params[at];
  const override = at === "result" ? overrides.function(fn.c).result : overrides.param(fn.c, at);
  if (known && (override?.ownership || override?.release)) return known;
  const { verb, making } = fn.action;
  const isOfKind = (each: Site): boolean => all.includes(each);
  const first = fn.inputs.find(isOfKind);
  const isWarned = fn.statements.direct.some(({ output }) => output === "must-not-release" || output === "short-lived");
  const looksUp =
    isWarned || lex.LOOK_UP.has(verb) || fn.action.words.has(lex.POSITION) || fn.action.words.has(lex.VIEW);
  const isNew = lex.COPY.has(making) || lex.NEW.has(making);
  // `rope = rope_append(rope, text)` may move it.
  const renews = first && !first.type.const && fn.result && isOfKind(fn.result) && !looksUp && !isNew;
  if (isInput(site)) {
    if (site === first && renews) return { ownership: "consumed", evidence: ["the result stands for it"] };
    return known ?? { ownership: "borrowed", evidence: ["nothing suggests that it is taken over"] };
  }
  const isOwned = renews || isNew || known?.ownership === "owned" || (!looksUp && fn.handles.length === 0);
  if (isOwned && !looksUp) return { ownership: "owned", release: kind.release, evidence: [], out: at !== "result" };
  return known?.ownership === "owned" && !first ? known : { ownership: "borrowed", evidence: [], out: at !== "result" };
}
