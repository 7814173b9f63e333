// Whether NULL is an ordinary value for a result or parameter.
import type { CFunction, CType } from "../../c/model.js";
import { pointee } from "../../c/types.js";
import { attributeListing, attributeOf, docAnnotation, isAnnotated, macroOf } from "./annotations.js";
import { ownPassages, passagesOf } from "./comments/passages.js";
import { overrideOf } from "./config.js";
import type { Library } from "./library.js";
import { isErrorOut } from "./out-parameters.js";
import { allocatesIfNull } from "./releasers/storage.js";
import { isListUpdate } from "./results/list-update.js";
import type { Site } from "./site.js";

const ANNOTATED = /\((nullable|allow-none|not nullable)\)/;
const MENTIONS_NULL = /null|optional/i;
const OPTIONAL_MACRO = /_opt_|maybenull|NULLABLE|^OPTIONAL$/i;
const ABSENT =
  "(?:not (?:be )?(?:found|present|set|available|exist)|n't (?:exist|be found)|no (?:more|such|match)|there (?:is|are|was|were) no|none|(?:is|was) empty|end of|exhausted)";
const NULL_IF_ABSENT = new RegExp(
  String.raw`\bnull\b[^.]{0,60}\b(?:if|when|at)\b[^.]{0,60}${ABSENT}|\b(?:if|when)\b[^.]{0,60}${ABSENT}[^.]{0,60}\bnull\b`,
  "i",
);
const NULL_REFUSED = /\b(?:not|never|cannot|n't) be (?:a )?null|\bnon-?null\b|\bnot null\b(?!,)/i;
const NULL_ALLOWED =
  /\b(?:may|can|could|might) (?:also )?be (?:a |set to |left )?null\b(?!.?term)|\bor null\b(?!.?term)|\b(?:if|when|pass|use)(?: it is| this is| not| non-?)? ?null\b(?!.?term)|\bnull (?:to|for|if|means|is (?:allowed|ok))\b|^\W*optional\b|\(optional\)/i;
const MAY_FIND_NOTHING = /^(next|prev|previous|pop|find|search|peek|poll|get|get1|detach)$/;

function qualifier(type: CType): boolean | undefined {
  return type.nullable ?? (type.kind === "typedef" ? qualifier(type.typedef.type) : undefined);
}

function annotation(fn: CFunction, at: Site["at"], type: CType): boolean | undefined {
  const said = docAnnotation(fn, at, ANNOTATED);
  return qualifier(type) ?? (said === undefined ? undefined : said !== "not nullable");
}

export function nullableOutput(site: Site, library: Library): boolean | undefined {
  const { fn, at } = site;
  const stated = overrideOf(site, library).nullable ?? annotation(fn, at, site.type);
  if (stated !== undefined) return stated;
  if (at === "result" && attributeOf(fn, at, /^returns_nonnull$/)) return false;
  if (macroOf(fn, at, /maybenull/i) || isErrorOut(site)) return true;
  // A releaser may hand out the contents instead of freeing them.
  if ((library.ending(fn)?.rank ?? 0) >= 80) return true;
  const real = fn.call?.callee ?? fn;
  const running =
    at === "result" && /null/i.test(real.doc ?? "")
      ? ownPassages(real).flatMap(({ text, about }) => (about ? [] : [text]))
      : [];
  const texts = [...passagesOf(fn, at), ...running].filter((text) => /null/i.test(text));
  const { verb } = library.action(fn);
  // "NULL if there is no memory" is a failure, and so is "NULL if the file does not exist" from `open`.
  const isAbsence = (text: string) => NULL_IF_ABSENT.test(text.slice(0, 2000).replace(/no (more )?memory/gi, ""));
  if (!/^(new|create|open|connect|alloc|load|init|parse)/.test(verb) && texts.some(isAbsence)) return true;
  return at === "result" &&
    MAY_FIND_NOTHING.test(verb) &&
    (verb !== "get" || /env/i.test(fn.name) || library.api.signature(fn).handles.length > 0)
    ? true
    : undefined;
}

export function nullableParam(fn: CFunction, index: number, library: Library): boolean | undefined {
  const param = fn.type.params[index];
  if (!param || !pointee(param.type)) return undefined;
  const stated = library.overrides.param(fn, index).nullable ?? annotation(fn, index, param.type);
  if (stated !== undefined) return stated;
  if (fn.call) {
    const at = fn.call.args.findIndex((arg) => "param" in arg && arg.param === index);
    return nullableParam(fn.call.callee, at, library);
  }
  const takesNull =
    index === 0 && pointee(fn.type.result) && (isListUpdate(fn, library) || allocatesIfNull(fn, library));
  if (!isAnnotated(fn, index)) return takesNull || undefined;
  const all = fn.attributes.some(({ name, args }) => name === "nonnull" && args.length === 0);
  if (all || attributeListing(fn, index, "nonnull") || attributeOf(fn, index, /^nonnull$/)) return false;
  if (takesNull || macroOf(fn, index, OPTIONAL_MACRO)) return true;
  if (!param.doc && !MENTIONS_NULL.test(fn.doc ?? "")) return undefined;
  const text = passagesOf(fn, index).join(" ");
  if (MENTIONS_NULL.test(text)) {
    if (/\bif (not |non-?)null/i.test(text)) return true;
    if (NULL_REFUSED.test(text)) return false;
    if (NULL_ALLOWED.test(text)) return true;
  }
  const { name } = param;
  if (!name || !fn.doc?.includes("NULL") || !fn.doc.includes(name)) return undefined;
  const phrases = [`${name} may be NULL`, `${name} can be NULL`, `f ${name} is NULL`, `f ${name} is not NULL`];
  return ownPassages(fn).some((passage) => phrases.some((phrase) => passage.text.includes(phrase))) || undefined;
}
