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

/** Storage that belongs to the object, or a static message. */
const VIEW = /^(data|buffer|buf|contents|pixels|raw|ptr|pointer|valuestring|row|version|env|noconst|strerror|errmsg)$/;
// With more writable strings than this, a library is likelier to be careless with `const` than to allocate them all.
const FEW = 5;

export const writableText: Rule = (site, library) => {
  const { inputs, handles } = library.api.signature(site.fn);
  const { words } = library.action(site.fn);
  const releaser = likelyReleaser(site, library);
  const constCorrect = library.shape.constCorrect(site.fn);
  const isView = words.some((word) => VIEW.test(word) || (word === "value" && inputs.length <= 1));
  if (releaser && library.hasObjectSystem && isByConvention(site, library))
    return owned("it is not const, in an object system that lends strings as const");
  if (releaser && !isView && !library.api.unexported.has(releaser.subject.fn) && isWhatItFrees(site, releaser, library))
    return owned(`it is not const, and ${releaser.subject.fn.name} is there to free such text`);
  if (!releaser || !constCorrect) {
    const isFromText = handles.length === 0 && inputs.some(({ kind, constant }) => kind === "text" && constant);
    if (releaser && isFromText && !isView) return unknown("it may be computed from its arguments");
    if (constCorrect && !isView && site.kind === "text")
      return unknown("it is not const, but nothing says what frees it");
    if (isView) return borrowed("its name says that it is storage or a fixed message");
    const isOneOfManyGetters = handles.length > 0 && (library.shape.writableStrings >= 3 || site.kind === "memory");
    return isOneOfManyGetters
      ? borrowed("it reads a property of its argument")
      : unknown("it is not const, and nothing says whose it is");
  }
  if (isView && inputs.length <= 1)
    return handles.length > 0 ? borrowed("it is the storage of its argument") : unknown("it may be static");
  if (!isView && isWorkedOut(site, releaser, library))
    return owned("it is a writable outcome, in a library that has a free and marks the strings it keeps as const");
  return standsOut(site, releaser, library)
    ? owned("it is not const, in a library that marks the strings it keeps as const")
    : unknown("it is not const, but nothing says whose it is");
};

/** A small library's `free` is for the few strings that it returns, unless it has an allocator or the like to go with. */
function isWhatItFrees(site: Site, { subject }: Ending, { api, shape }: Library): boolean {
  // What can be set is stored in the object.
  if (site.fn.name.includes("_get_") && api.byName.has(site.fn.name.replace("_get_", "_set_"))) return false;
  if (site.at !== "result" || shapeOf(site.type) !== "int1*" || subject.fn.type.params.length > 1) return false;
  if (!isUntyped(subject)) return shape.writableStrings <= FEW;
  // A `free` of any memory says nothing of an object's name, or of room that it has set aside.
  if (/name$|reserve/i.test(site.fn.name) && api.signature(site.fn).inputs.length > 0) return false;
  return shape.constCorrect(site.fn)
    ? shape.writableStrings <= FEW && !shape.makesMemory
    : shape.writableStrings === 1 && !shape.makesMemory;
}

function standsOut(site: Site, releaser: Ending, { api, action, shape }: Library): boolean {
  const { inputs, outputs } = api.signature(site.fn);
  const isPlain = shapeOf(site.type).startsWith("int1") && releaser.subject.fn.type.params.length === 1;
  // From numbers alone, it is likely the name of a code.
  const isOfNumbers = inputs.length === 0 && site.fn.type.params.length >= outputs.length;
  // A getter that only forgot its `const` returns one plain string, and cannot fail.
  const canFail = [...inputs, ...outputs].some(({ handle }) => handle && isErrorType(handle));
  const isUnlikeGetter =
    site.kind === "list" ||
    (site.at !== "result" && action(site.fn).verb !== "get") ||
    canFail ||
    shape.gettersAllocate;
  return isPlain && !isOfNumbers && isUnlikeGetter && shape.constThroughout && !shape.numbersTransfers;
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

function isByConvention(site: Site, { action }: Library): boolean {
  const character = pointee(site.kind === "list" ? (pointee(site.type) as CType) : site.type);
  const isText = character !== undefined && integerOf(character)?.name === "char";
  return isText && !/^(peek|borrow)$/.test(action(site.fn).verb);
}
