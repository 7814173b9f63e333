// Names that say whether an argument is handed over: `take`, `steal`, `set0` against `set1`, and `append_new`.
import { borrowed, consumed, type Rule } from "../finding.js";
import { paramName } from "../site.js";
import { ADD, SET } from "../vocabulary.js";
import { heirOf, transferable } from "./roles.js";

export const namedTransfer: Rule = (site, library) => {
  const { verb, words, object } = library.action(site.fn);
  const stores = ADD.has(verb) || SET.has(verb);
  if (site.handle && /^(set|add|push)1$/.test(verb)) return borrowed(`its name says "${verb}"`);
  const returnsIt = library.api.signature(site.fn).outputs.length > 0 && verb !== "new" && verb !== "create" && !stores;
  const word =
    words.find(
      (each) => /^(set|add|push)0$/.test(each) || (/^(take|steal|snatch|adopt|give|owned)$/.test(each) && !returnsIt),
    ) ?? (stores && site.handle && object[0] === "new" ? "new" : undefined);
  const candidates = word ? transferable(site.fn, library) : [];
  // In `adopt_node(node, document)`, only the node.
  const named = word?.endsWith("0") ? [] : candidates.filter((each) => object.includes(paramName(each).toLowerCase()));
  if (!word || !(named.length > 0 ? named : candidates).includes(site)) return undefined;
  return consumed(`its name says "${word}"`, {
    ...heirOf(site, library),
    ...(word.endsWith("0") && { keptOnFailure: true }),
  });
};
