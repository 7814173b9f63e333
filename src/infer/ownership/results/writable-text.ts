// The last resort for text: what it means in this library that a string is not `const`.

import { isCharPointer, pointee } from "../../../c/types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Ending, Fn, Site } from "../../../read/model.js";
import { isBytes, isErrorType } from "../../../read/signature/site.js";
import { borrowed, type Finding, nameSays, owned, type Rule, unknown } from "../finding.js";
import type { Library } from "../releasers/model.js";
import { hasSetter } from "./naming.js";
import { isFromMalloc } from "./text.js";

// With more writable strings than this, a library is likelier to be careless with `const` than to allocate them all.
const FEW = 5;

export const writableText: Rule = (site, library) => {
  const { fn, kind } = site;
  const { inputs, handles, action } = fn;
  if (lex.LEND.has(action.verb)) return borrowed(nameSays(action.verb));
  const releaser = library.likelyReleaser(site);
  const constCorrect = library.constCorrect(fn);
  const isText = isCharPointer((kind === "list" && pointee(site.type)) || site.type);
  if (releaser && library.hasObjectSystem && isText && !isListGetter(site))
    return owned("it is not const, in an object system that lends strings as const");
  if (isView(fn)) {
    if (!releaser || !constCorrect) return borrowed("its name says that it is storage or a fixed message");
    if (inputs.length <= 1)
      return handles.length > 0 ? borrowed("it is the storage of its argument") : unknown("it may be static");
  } else {
    const made = madeForCaller(site, releaser, library);
    if (made) return made;
  }
  if (releaser && constCorrect) {
    return standsOut(site, releaser, library)
      ? owned("it is not const, in a library that marks the strings it keeps as const")
      : unknown("it is not const, but nothing says whose it is");
  }
  if (releaser && handles.length === 0 && inputs.some(isConstantText))
    return unknown("it may be computed from its arguments");
  if (constCorrect && kind === "text") return unknown("it is not const, but nothing says what frees it");
  return handles.length > 0 && (library.writableStrings >= 3 || kind === "memory")
    ? borrowed("it reads a property of its argument")
    : unknown("it is not const, and nothing says whose it is");
};

function madeForCaller(site: Site, releaser: Ending | undefined, library: Library): Finding | undefined {
  const { fn, param } = site;
  if (releaser && !releaser.fn.unexported && !hasSetter(fn)) {
    const { name } = releaser.fn;
    if (isWhatItFrees(site, releaser, library)) return owned(`it is not const, and ${name} is there to free such text`);
    // It takes just this type, and is the one of such lists, or ends in the same word as the producer.
    const isOfItsKind =
      site.kind === "list" ? library.memory.isOnlyOfLists(site) : fn.words.last === releaser.object.last;
    if (isOfItsKind && !releaser.subject.untyped)
      return owned(`it is not const, and ${name} is there to free its kind`);
  }
  if (!isBytes(site) || library.numbersTransfers) return undefined;
  const { verb } = fn.action;
  const constCorrect = library.constCorrect(fn);
  if (isPartOfText(fn)) {
    // Version 0.1.0 released it here, and so typed it as never null.
    const wasOwned = isFromText(site) && !param && releaser?.fn.params.length === 1 && library.constThroughout;
    if (wasOwned && !lex.ACCESS.has(verb)) return unknown("it may be a part of its argument", { nullable: false });
  } else if (
    isFromText(site) &&
    (releaser ? constCorrect || param : isFromMalloc(site, library) && !lex.ACCESS.has(verb))
  )
    return owned("it is writable, and comes from constant text with no object to hold it", { allocated: true });
  const isOutcome = site.words.has(lex.OUTCOME) && !lex.LOOK_UP.has(verb) && verb !== "read";
  return isOutcome && constCorrect && releaser?.fn.params.length === 1
    ? owned("it is a writable outcome, in a library that has a free and marks the strings it keeps as const")
    : undefined;
}

/** Storage that belongs to the object, or a static message. */
export function isView({ action: { words }, inputs }: Fn): boolean {
  return words.has(lex.VIEW) || (words.has(lex.VALUE) && inputs.length <= 1);
}

export function isPartOfText({ handles, action }: Fn): boolean {
  return handles.length === 0 && action.words.has(lex.PART_OF_TEXT);
}

function isConstantText({ kind, constant }: Site): boolean {
  return kind === "text" && constant;
}

/** A small library's `free` is for the few strings that it returns, unless it has an allocator or the like to go with. */
function isWhatItFrees(site: Site, releaser: Ending, { writableStrings, makesMemory, constCorrect }: Library): boolean {
  const { fn } = site;
  if (site.param || !isBytes(site) || releaser.fn.params.length > 1) return false;
  if (fn.words.has(lex.SOME_NAME) && isOfNumbers(fn)) return false;
  if (!releaser.subject.untyped) return writableStrings <= FEW;
  // A `free` of any memory says nothing of an object's name, or of room that it has set aside.
  if (fn.inputs.length > 0 && (fn.words.has(lex.SOME_NAME) || fn.words.has(lex.RESERVE))) return false;
  return !makesMemory && (constCorrect(fn) ? writableStrings <= FEW : writableStrings === 1);
}

/** As against a look-up, and a position in the text. */
function isFromText({ fn, at, param }: Site): boolean {
  const { inputs, outputs, action } = fn;
  return (
    inputs.every((each) => each.kind === "text" && (each.constant || !each.ofBytes)) &&
    inputs.some(isConstantText) &&
    (param ? at !== 0 && !param.words.isEmpty && !lex.ACCESS.has(action.verb) : outputs.length === 1) &&
    !action.words.list.some((word) => lex.SEARCH.has(word) && (word as lex.Verb) !== "lookup")
  );
}

/** From numbers alone, it is likely the name of a code. */
function isOfNumbers({ inputs, outputs, params }: Fn): boolean {
  return inputs.length === 0 && params.length >= outputs.length;
}

function standsOut(site: Site, releaser: Ending, library: Library): boolean {
  const { fn } = site;
  if (!site.ofBytes || releaser.fn.params.length !== 1 || isOfNumbers(fn)) return false;
  // A getter that only forgot its `const` returns one plain string, and cannot fail.
  const canFail = [...fn.inputs, ...fn.outputs].some((each) =>
    each.handle ? isErrorType(each.handle) : each !== site && each.words.has(lex.JUST_ERROR),
  );
  const isList = site.kind === "list" && !(library.hasObjectSystem && isListGetter(site));
  const isUnlikeGetter = isList || (site.param && fn.action.verb !== "get") || canFail || library.gettersAllocate;
  return Boolean(isUnlikeGetter) && library.constThroughout && !library.numbersTransfers;
}

/** C makes a list of constant strings awkward, so getters often leave that `const` out. */
function isListGetter({ fn, kind, param }: Site): boolean {
  return kind === "list" && !param && fn.action.verb === "get" && fn.params.length === 1 && fn.handles.length === 1;
}
