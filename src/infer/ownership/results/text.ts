// Writable strings, buffers and string lists.
import { makingVerb } from "../action.js";
import { borrowed, owned, type Rule, unknown } from "../finding.js";
import { likelyReleaser } from "../releasers/choose.js";
import { shapeOf } from "../site.js";
import { ACCESS, ADD, BEGIN, COPY, CREATE, DETACH, INIT, RENDER, SEARCH, SET } from "../vocabulary.js";

const POSITION = /^((str|wcs)?(r|case|n)?(str|pbrk|tok|tokr|sep)|pointer|ptr|offset|skip|prev|next|find|chr|search)$/;
/** Storage that belongs to the object, or a static message. */
const VIEW =
  /^(data|buffer|buf|contents|pixels|raw|ptr|pointer|value|valuestring|row|version|env|noconst|strerror|errmsg)$/;

const CONVERSION = /(?<=^|_)[a-z]+2[a-z]+/;

/** Names that say the text is new. */
export const namedText: Rule = (site, library) => {
  if (site.handle) return undefined;
  const action = library.action(site.fn);
  const verb = makingVerb(action) ?? action.verb;
  // In `x_new_name(x)`, "new" describes a name that x has.
  const describes =
    verb === "new" &&
    action.object.length > 0 &&
    site.fn.type.params.length === 1 &&
    library.api.signature(site.fn).handles.length === 1;
  if (COPY.has(verb) || (CREATE.has(verb) && !describes))
    return owned(`its name says "${verb}"`, {
      allocated:
        /dup|alloc/.test(verb) ||
        (site.kind === "text" && (COPY.has(verb) || library.api.signature(site.fn).handles.length === 0)),
    });
  if (DETACH.has(verb) && verb !== "pop") return owned(`its name says "${verb}"`);
  const twin = library.memory.twin(site);
  const isView = library.api
    .signature(site.fn)
    .inputs.some(
      (each) => each.handle === undefined && twin && !each.constant && each.kind === site.kind && each.at === 0,
    );
  if (twin && !isView && !SEARCH.has(verb))
    return owned(`${twin.subject.fn.name} is named after it`, { release: twin });
  return undefined;
};

export const textShape: Rule = (site, library) => {
  const action = library.action(site.fn);
  const { verb, words, head } = action;
  const { inputs, handles } = library.api.signature(site.fn);
  const releaser = likelyReleaser(site, library);
  const constCorrect = library.shape.constCorrect(site.fn);
  const isText = (each: (typeof inputs)[number]) => each.kind === "text" && each.constant;

  if ((SET.has(verb) && verb !== "replace") || ADD.has(verb)) return borrowed("it is the value that was stored");
  if (words.some((word) => POSITION.test(word.replace(/^str$/, ""))) && !RENDER.has(verb))
    return borrowed("it is a position in something that exists");

  const [result] = library.api.signature(site.fn).outputs;
  if (site.kind === "text" && result !== site && result?.at === "result" && shapeOf(result.type) === shapeOf(site.type))
    return unknown("it may point into the result");
  const making = makingVerb(action);
  const renders =
    head.find((word) => RENDER.has(word)) ??
    (making && making !== "new" && !INIT.has(making) && !BEGIN.has(making) ? making : undefined);
  const computes =
    !ACCESS.has(verb) &&
    (renders ??
      (inputs.length > 0
        ? (words.find(
            (word) =>
              /^(to|unparse)$/.test(word) ||
              (word === "read" && (site.at !== "result" || handles.length === 0)) ||
              (word === "write" && site.at === "result"),
          ) ?? CONVERSION.exec(site.fn.name)?.[0])
        : undefined));
  if (computes && releaser) return owned(`its name says "${computes}", and the library frees such memory`);
  if (computes) return unknown(`its name says "${computes}", but nothing says what frees it`);

  const isView = words.some((word) => VIEW.test(word));
  if (!releaser || !constCorrect) {
    if (releaser && handles.length === 0 && inputs.some(isText) && !isView)
      return unknown("it may be computed from its arguments");
    const onlySource = releaser && library.shape.writableStrings === 1;
    if (onlySource && !isView)
      return owned(`it is the only writable string, and ${releaser.subject.fn.name} frees one`);
    if (!releaser && constCorrect && !isView && site.kind === "text")
      return unknown("it is not const, but nothing says what frees it");
    return borrowed(
      handles.length > 0 ? "it reads a property of its argument" : "nothing suggests that it is allocated",
    );
  }
  if (isView && inputs.length <= 1)
    return handles.length > 0 ? borrowed("it is the storage of its argument") : unknown("it may be static");
  const isPlain = shapeOf(site.type).startsWith("int1") && releaser.subject.fn.type.params.length === 1;
  const isOfNumbers =
    inputs.length === 0 && site.fn.type.params.length > library.api.signature(site.fn).outputs.length - 1;
  if (!isPlain || isOfNumbers || !library.shape.constThroughout || library.shape.numbersTransfers)
    return unknown("it is not const, but nothing says whose it is");
  return owned("it is not const, in a library that marks the strings it keeps as const");
};
