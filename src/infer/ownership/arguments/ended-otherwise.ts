// Functions that are no releasers and may still end their argument.
import { type Rule, unknown } from "../finding.js";
import { FILLER } from "../vocabulary.js";

export const endedOtherwise: Rule = (site, library) => {
  const { fn, handle } = site;
  const [best] = handle && !site.constant ? library.releasers(handle).release : [];
  if (!best) return undefined;
  const releaser = best.subject.fn.name;
  const isOnlyOne = library.api.signature(fn).handles.every((each) => each === site || each.handle !== handle);
  if (!isOnlyOne) return undefined;
  if (fn.calls?.includes(releaser)) return unknown(`its body calls ${releaser}`);
  if (site.at !== 0) return undefined;
  if (fn.name.startsWith(releaser) && /^_?(start|async|nowait)$/i.test(fn.name.slice(releaser.length)))
    return unknown(`it begins what ${releaser} does`);
  if (!fn.name.includes("unbind") || best.rank >= 99) return undefined;
  const name = library.api.signature(fn).words;
  const rest = name.slice(library.api.prefixLength(name)).filter((word) => !FILLER.has(word));
  return rest.length === 1 ? unknown('"unbind" may end the session and free it') : undefined;
};
