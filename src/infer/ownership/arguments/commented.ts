// What the comments say about an argument.
import { quote, type Statement } from "../comments/statements.js";
import { borrowed, consumed, type Rule, unknown } from "../finding.js";
import type { Library } from "../library.js";
import { paramName, type Site } from "../site.js";
import { heirOf, receiverOf, transferable } from "./roles.js";

const ON_SUCCESS = /\b(on|upon|in case of|after an?) success|\bsuccessful|\bsucceeds\b/i;
const ON_CONDITION = /\b(if|whether|otherwise|unless)\b/i;
const ON_FAILURE = /\b(fail|error)/i;

export const commented: Rule = (site, library) => {
  if (site.constant || library.statements.direct(site.fn).length === 0) return undefined;
  const freed = library.statements.direct(site.fn).find((each) => saysFreed(each, site));
  if (freed) return consumed(quote(freed), ON_SUCCESS.test(freed.text) ? { keptOnFailure: true } : {});
  const statements = library.statements.direct(site.fn).filter((each) => concerns(each, site, library));
  const taken = statements.find(({ claims }) => claims.includes("takes"));
  if (taken && site.handle && ON_CONDITION.test(taken.text) && !ON_SUCCESS.test(taken.text))
    return unknown(quote(taken), heirOf(site, library));
  if (taken) {
    const keptOnFailure =
      ON_SUCCESS.test(taken.text) ||
      statements.some(
        ({ text, claims }) => ON_FAILURE.test(text) && (claims.includes("leaves") || claims.includes("must-release")),
      );
    return consumed(quote(taken), { ...heirOf(site, library), ...(keptOnFailure && { keptOnFailure }) });
  }

  const left = statements.find(({ claims, text }) => claims.includes("leaves") && !ON_FAILURE.test(text));
  return left && site.handle ? borrowed(quote(left)) : undefined;
};

/** "The x is freed by this function", or any word of freeing under the parameter's own heading. */
function saysFreed({ claims, about, words, text }: Statement, site: Site): boolean {
  if (!claims.includes("destroys") || ON_FAILURE.test(text)) return false;
  if (about !== undefined) return about === paramName(site);
  const verb = words.findIndex((word) => /^(freed|destroyed|deallocated)$/.test(word));
  return (
    /by this (function|call)/.test(text) &&
    words.slice(Math.max(0, verb - 4), Math.max(0, verb)).includes(paramName(site))
  );
}

function concerns({ about, words, claims }: Statement, site: Site, library: Library): boolean {
  if (about !== undefined) return about === paramName(site);
  const candidates = transferable(site.fn, library);
  if (!candidates.includes(site)) return false;
  const { inputs, outputs } = library.api.signature(site.fn);
  const named = inputs.filter((each) => words.includes(paramName(each)));
  const receiver = receiverOf(site.fn, library);
  // Where the function also hands something out, a sentence that names no argument may be about that.
  const intoResult = claims.includes("takes") && /\b(to|by) the (return|result|new)/i.test(words.join(" "));
  if (
    outputs.length > 0 &&
    !intoResult &&
    (words.some((word) => /^(return|result)/i.test(word)) ||
      (site === receiver && !words.some((word) => /^(ownership|steals|continue|longer)$/.test(word))))
  )
    return false;
  if (named.includes(site)) return !claims.includes("leaves") || named.length === 1 || !/free/.test(words.join());
  // "The key is copied" says nothing of the value beside it.
  if (claims.includes("leaves") && inputs.filter((each) => each !== receiver).length > 1) return false;
  return candidates.length === 1 && named.every((each) => each === receiver);
}
