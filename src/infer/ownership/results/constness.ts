// A pointer to `const` is not the caller's to free, unless the releaser takes one too and the name says it is new.
import { makingVerb } from "../action.js";
import { borrowed, type Rule } from "../finding.js";
import { likelyReleaser } from "../releasers/choose.js";
import { COPY, CREATE } from "../vocabulary.js";

export const constness: Rule = (site, library) => {
  if (!site.constant) return undefined;
  const verb = makingVerb(library.action(site.fn)) ?? "";
  const releaser = site.handle ? likelyReleaser(site, library) : library.memory.twin(site);
  const isMade = releaser?.subject.constant && (CREATE.has(verb) || COPY.has(verb) || (site.handle && verb));
  return isMade ? undefined : borrowed("it points to const");
};
