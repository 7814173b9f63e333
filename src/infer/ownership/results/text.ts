// Writable strings, buffers and string lists.
import { makingVerb } from "../action.js";
import { borrowed, owned, type Rule, unknown } from "../finding.js";
import { likelyReleaser } from "../releasers/choose.js";
import { ACCESS, BEGIN, COPY, CREATE, DETACH, INIT, RENDER, SEARCH, SET } from "../vocabulary.js";

const POSITION = /^(r?str(r?str|case|pbrk|tok|sep)?|pointer|ptr|offset|skip|prev|next|find|chr|search)$/;
/** Storage that belongs to the object, or a static message. */
const VIEW = /^(data|buffer|buf|contents|pixels|raw|ptr|pointer|value|valuestring|row|version|strerror|errmsg)$/;

/** Names that say the text is new. */
export const namedText: Rule = (site, library) => {
  if (site.handle) return undefined;
  const action = library.action(site.fn);
  const verb = makingVerb(action) ?? action.verb;
  if (COPY.has(verb) || CREATE.has(verb))
    return owned(`its name says "${verb}"`, { allocated: /dup|alloc/.test(verb) || site.kind === "text" });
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

  if (SET.has(verb) && verb !== "replace") return borrowed("it is the value that was stored");
  if (words.some((word) => POSITION.test(word.replace(/^str$/, ""))) && !RENDER.has(verb))
    return borrowed("it is a position in something that exists");
  const ending = library.ending(site.fn);
  if (ending?.subject.handle && ending.rank >= 45) return owned("it is what is left of its argument");

  const making = makingVerb(action);
  const renders =
    head.find((word) => RENDER.has(word)) ?? (making && !INIT.has(making) && !BEGIN.has(making) ? making : undefined);
  const computes =
    !ACCESS.has(verb) &&
    (renders ?? (inputs.length > 0 ? words.find((word) => word === "to" || word === "read") : undefined));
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
  if (site.kind === "memory") return unknown("nothing says whose it is");
  return owned("it is not const, in a library that marks the strings it keeps as const");
};
