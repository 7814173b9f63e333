// A pointer to `const` is not the caller's to free, unless the releaser takes one too and the name says it is new.
import { borrowed, owned, type Rule } from "../finding.js";
import { likelyReleaser } from "../releasers/choose.js";
import { COPY, CREATE } from "../vocabulary.js";

export const constness: Rule = (site, library) => {
  if (!site.constant) return undefined;
  const verb = library.action(site.fn).making ?? "";
  const releaser = site.handle ? likelyReleaser(site, library) : library.memory.twin(site);
  const isMade = releaser?.subject.constant && (CREATE.has(verb) || COPY.has(verb) || (site.handle && verb));
  // Such a releaser would have nothing to release if this, the type's one source, lent it.
  const isOnlySource =
    site.handle &&
    releaser?.subject.constant &&
    library.api.usage(site.handle).outputs.length === 1 &&
    !library.releasers(site.handle).ref &&
    !library.api.unexported.has(releaser.subject.fn);
  if (isOnlySource) return owned(`it is the only source of what ${releaser.subject.fn.name} releases`);
  return isMade ? undefined : borrowed("it points to const");
};
