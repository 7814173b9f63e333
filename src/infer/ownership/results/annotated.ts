// Attributes and annotations on a result or out-parameter.

import { deallocatedBy, outputAnnotation } from "../../../read/annotations.js";
import { borrowed, owned, type Rule, unknown } from "../finding.js";
import { declaredEnding } from "../releasers/index.js";
import { commented } from "./commented.js";

export const annotatedOutput: Rule = (site, library) => {
  const freed = site.param ? undefined : deallocatedBy(site.fn);
  if (freed) {
    const release = freed === "free" ? freed : declaredEnding(site.fn);
    return owned("it has the attribute malloc with a deallocator", { release });
  }
  const { claim, because = "" } = outputAnnotation(site) ?? {};
  if (!claim) return undefined;
  if (claim === "lent") return borrowed(because);
  if (claim === "floating" || (claim === "container" && site.kind === "list")) return unknown(because);
  // An annotation says whose it is. Only the comment can say what releases it.
  return owned(because, { allocated: claim === "allocated", release: commented(site, library)?.release });
};
