// A function that ends a builder hands out what it built: `parser_finish`, `string_free_to_bytes`.

import { borrowed, owned, type Rule } from "../finding.js";
import { likelyReleaser } from "../releasers/choose.js";
import { isListUpdate } from "./list-update.js";

export const remainder: Rule = (site, library) => {
  const ending = library.ending(site.fn);
  const ended = ending?.subject.handle;
  if (!ended || ended === site.handle || site.at !== "result" || ending.rank < 45 || ending.family.length > 0)
    return undefined;
  // `buffer_end` is a position.
  if (
    (ending.object.length > 0 && ending.object[0] !== "to") ||
    (ending.verb === "end" && !library.api.usage(ended).words.some((word) => /builder|dict/.test(word)))
  )
    return undefined;
  return likelyReleaser(site, library) && owned("it is what is left of its argument");
};

/** `T *t_unref(T *)` returns NULL or its argument, for the caller to assign. */
export const releaserResult: Rule = (site, library) => {
  const ending = site.handle && site.at === "result" ? library.ending(site.fn) : undefined;
  const isReleaser =
    ending && ending.rank >= 80 && ending.subject.handle === site.handle && !isListUpdate(site.fn, library);
  return isReleaser ? borrowed("it is what a releaser returns") : undefined;
};
