// The last resort for text: what it means in this library that a string is not `const`.
import type { CType } from "../../../c/model.js";
import { integerOf, pointee } from "../../../c/types.js";
import { borrowed, owned, type Rule, unknown } from "../finding.js";
import type { Library } from "../library.js";
import { isErrorType } from "../out-parameters.js";
import { likelyReleaser } from "../releasers/choose.js";
import type { Ending } from "../releasers/ending.js";
import { isUntyped, paramName, type Site, shapeOf } from "../site.js";
import { ACCESS, SEARCH } from "../vocabulary.js";
import { hasSetter } from "./naming.js";
import { isFromMalloc } from "./text.js";

/** Storage that belongs to the object, or a static message. */
const VIEW =
  /^(data|buffer|buf|contents|pixels|raw|opaque|tmp|temp|ptr|pointer|valuestring|row|version|env|noconst|strerror|errmsg)$/;
/** A part of the text that was given, or what a table has for it. */
const PART =
  /^(base|basename|filename|dirname|ext|extension|suffix|skip|trim|strip|token|env|gettext|translate|crypt)$/;
// With more writable strings than this, a library is likelier to be careless with `const` than to allocate them all.
const FEW = 5;

export const writableText: Rule = (site, library) => {
  const { inputs, handles } = library.api.signature(site.fn);
  const releaser = likelyReleaser(site, library);
  const constCorrect = library.shape.constCorrect(site.fn);
  const { verb } = library.action(site.fn);
  const isStorage = isView(site, library);
  if (/^(peek|borrow)$/.test(verb)) return borrowed(`its name says "${verb}"`);
  if (releaser && library.hasObjectSystem && isByConvention(site, library))
    return owned("it is not const, in an object system that lends strings as const");
  if (
    releaser &&
    !isStorage &&
    !library.api.unexported.has(releaser.subject.fn) &&
    isWhatItFrees(site, releaser, library)
  )
    return owned(`it is not const, and ${releaser.subject.fn.name} is there to free such text`);
  if (releaser && !isStorage && isItsOwnKind(site, releaser, library))
    return owned(`it is not const, and ${releaser.subject.fn.name} is there to free its kind`);
  if (
    !isStorage &&
    isFromText(site, library) &&
    (releaser ? constCorrect || site.at !== "result" : isFromMalloc(site, library) && !ACCESS.has(verb))
  )
    return owned("it is writable, and comes from constant text with no object to hold it", { allocated: true });
  if (!releaser || !constCorrect) {
    const isGivenText = handles.length === 0 && inputs.some(({ kind, constant }) => kind === "text" && constant);
    if (releaser && isGivenText && !isStorage) return unknown("it may be computed from its arguments");
    if (constCorrect && !isStorage && site.kind === "text")
      return unknown("it is not const, but nothing says what frees it");
    if (isStorage) return borrowed("its name says that it is storage or a fixed message");
    const isOneOfManyGetters = handles.length > 0 && (library.shape.writableStrings >= 3 || site.kind === "memory");
    return isOneOfManyGetters
      ? borrowed("it reads a property of its argument")
      : unknown("it is not const, and nothing says whose it is");
  }
  if (isStorage && inputs.length <= 1)
    return handles.length > 0 ? borrowed("it is the storage of its argument") : unknown("it may be static");
  if (!isStorage && isWorkedOut(site, releaser, library))
    return owned("it is a writable outcome, in a library that has a free and marks the strings it keeps as const");
  return standsOut(site, releaser, library)
    ? owned("it is not const, in a library that marks the strings it keeps as const")
    : unknown("it is not const, but nothing says whose it is");
};

export function isView({ fn }: Site, { api, action }: Library): boolean {
  return action(fn).words.some((word) => VIEW.test(word) || (word === "value" && api.signature(fn).inputs.length <= 1));
}

export function isPartOfText({ fn }: Site, { api, action }: Library): boolean {
  return api.signature(fn).handles.length === 0 && action(fn).words.some((word) => PART.test(word));
}

/** A small library's `free` is for the few strings that it returns, unless it has an allocator or the like to go with. */
function isWhatItFrees(site: Site, { subject }: Ending, library: Library): boolean {
  const { api, shape } = library;
  if (hasSetter(site.fn, library)) return false;
  if (site.at !== "result" || shapeOf(site.type) !== "int1*" || subject.fn.type.params.length > 1) return false;
  if (/name$/i.test(site.fn.name) && isOfNumbers(site, library)) return false;
  if (!isUntyped(subject)) return shape.writableStrings <= FEW;
  // A `free` of any memory says nothing of an object's name, or of room that it has set aside.
  if (/name$|reserve/i.test(site.fn.name) && api.signature(site.fn).inputs.length > 0) return false;
  return shape.constCorrect(site.fn)
    ? shape.writableStrings <= FEW && !shape.makesMemory
    : shape.writableStrings === 1 && !shape.makesMemory;
}

/** The releaser takes just this type, and is one of lists, or ends in the same word as the producer. */
function isItsOwnKind(site: Site, releaser: Ending, library: Library): boolean {
  if (isUntyped(releaser.subject) || library.api.unexported.has(releaser.subject.fn) || hasSetter(site.fn, library))
    return false;
  const last = library.api.signature(site.fn).words.at(-1);
  return site.kind === "list"
    ? library.memory.isOnlyOfLists(site)
    : last !== undefined && last === releaser.object.at(-1);
}

/** As against a look-up, and a position in the text. */
function isFromText(site: Site, library: Library): boolean {
  const { inputs, outputs } = library.api.signature(site.fn);
  const { verb, words } = library.action(site.fn);
  const given = inputs.filter(({ kind }) => kind === "text");
  return (
    shapeOf(site.type) === "int1*" &&
    inputs.every(({ kind, constant, type }) => kind === "text" && (constant || shapeOf(type) !== "int1*")) &&
    given.some(({ constant }) => constant) &&
    (site.at === "result" ? outputs.length === 1 : site.at !== 0 && paramName(site) !== "" && !ACCESS.has(verb)) &&
    !library.shape.numbersTransfers &&
    !isPartOfText(site, library) &&
    !words.some((word) => SEARCH.has(word) && word !== "lookup")
  );
}

/** From numbers alone, it is likely the name of a code. */
function isOfNumbers({ fn }: Site, { api }: Library): boolean {
  const { inputs, outputs } = api.signature(fn);
  return inputs.length === 0 && fn.type.params.length >= outputs.length;
}

function standsOut(site: Site, releaser: Ending, library: Library): boolean {
  const { api, action, shape } = library;
  const { inputs, outputs } = api.signature(site.fn);
  const isPlain = shapeOf(site.type).startsWith("int1") && releaser.subject.fn.type.params.length === 1;
  // A getter that only forgot its `const` returns one plain string, and cannot fail.
  const canFail = [...inputs, ...outputs].some((each) =>
    each.handle ? isErrorType(each.handle) : each !== site && /^err(or|ptr|msg)?$/.test(paramName(each)),
  );
  const isUnlikeGetter =
    (site.kind === "list" && !(library.hasObjectSystem && isListGetter(site, library))) ||
    (site.at !== "result" && action(site.fn).verb !== "get") ||
    canFail ||
    shape.gettersAllocate;
  return isPlain && !isOfNumbers(site, library) && isUnlikeGetter && shape.constThroughout && !shape.numbersTransfers;
}

/** No getter: it is written to a parameter named as the output, or comes from constant text with no object to hold it. */
function isWorkedOut(site: Site, { subject }: Ending, { api, action, shape }: Library): boolean {
  const { verb } = action(site.fn);
  if (shapeOf(site.type) !== "int1*" || subject.fn.type.params.length > 1 || shape.numbersTransfers) return false;
  if (ACCESS.has(verb) || SEARCH.has(verb) || verb === "read") return false;
  if (site.at !== "result") return /(^|_|\d)(out|output|result)$|^out_/.test(paramName(site));
  const { inputs } = api.signature(site.fn);
  return (
    shape.constThroughout && inputs.length > 0 && inputs.every(({ kind, constant }) => kind === "text" && constant)
  );
}

function isListGetter({ fn, kind, at }: Site, { action, api }: Library): boolean {
  return (
    kind === "list" &&
    at === "result" &&
    action(fn).verb === "get" &&
    fn.type.params.length === 1 &&
    api.signature(fn).handles.length === 1
  );
}

function isByConvention(site: Site, library: Library): boolean {
  const character = pointee(site.kind === "list" ? (pointee(site.type) as CType) : site.type);
  const isText = character !== undefined && integerOf(character)?.name === "char";
  // C makes a list of constant strings awkward, so getters often leave that `const` out.
  return isText && !isListGetter(site, library);
}
