// Where a library documents that it takes objects of some type over, it may do so where it says nothing.
import { handleName } from "../../handle-type.js";
import { type Rule, unknown } from "../finding.js";
import type { Library } from "../library.js";
import type { HandleType } from "../model.js";
import type { Site } from "../site.js";
import { annotated } from "./annotated.js";
import { commented } from "./commented.js";

export const habituallyTaken: Rule = (site, library) => {
  const { handle } = site;
  if (!handle || site.constant || !isGivenToMaker(site, library)) return undefined;
  if (library.releasers(handle).release.length === 0) return undefined;
  const example = library.once(takenByMakers, handle);
  return example && unknown(`${example.fn.name} takes a ${handleName(handle)} over, and so may this`);
};

function isGivenToMaker({ fn, handle }: Site, { api, action }: Library): boolean {
  return (
    action(fn).making !== undefined && api.signature(fn).outputs.some((each) => each.handle && each.handle !== handle)
  );
}

/** One of the constructors that are documented to take one over, if there are several and none that leaves it. */
function takenByMakers(type: HandleType, library: Library): Site | undefined {
  const taken: Site[] = [];
  for (const site of library.api.usage(type).inputs) {
    if (site.constant || !isGivenToMaker(site, library)) continue;
    const ownership = (annotated(site, library) ?? commented(site, library))?.ownership;
    if (ownership === "borrowed") return undefined;
    if (ownership === "consumed") taken.push(site);
  }
  return taken.length >= 2 ? taken[0] : undefined;
}
