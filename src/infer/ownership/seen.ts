// What an audit saw, which ranks below the config and above all else.

import { SEEN, SEEN_AS, type SeenVerdict } from "../../facts/seen.js";
import type { Input, Site } from "../../read/model.js";
import type { Finding } from "./finding.js";
import { callOf, takerOf } from "./releasers/call.js";
import { isLibcFree } from "./releasers/configured.js";
import type { Library } from "./releasers/model.js";

/** A macro's sites go by those of the function that it calls, which are asked in their turn. */
function verdictOn({ fn, at }: Site, { facts }: Library): SeenVerdict | undefined {
  return facts.isEmpty || fn.callee ? undefined : facts.seen(fn.c)?.verdicts?.[at];
}

/** `weaker` is what the other evidence says. Where that agrees, its details stay. */
export function withSeenOutput(site: Site, library: Library, weaker: Finding): Finding {
  const seen = verdictOn(site, library);
  if (!seen || seen.ownership === "consumed") return weaker;
  const { ownership, saw } = seen;
  const because = `${SEEN}: ${SEEN_AS[saw]}`;
  if (ownership !== "owned") return { ownership, because };
  const release =
    releaserNamed(seen.release, site, library) ?? (weaker.ownership === "owned" ? weaker.release : undefined);
  if (saw === "wrong releaser" && !release) return { ownership: "unknown", because };
  return { ownership, because, release, allocated: saw === "allocated" || weaker.allocated };
}

function releaserNamed(name: string | undefined, site: Site, library: Library): Finding["release"] {
  if (name && isLibcFree(name, library)) return "free";
  const fn = library.api.named(name);
  if (!fn) return undefined;
  const ending = takerOf(fn, site, `${SEEN}: ${name} releases it`);
  return ending && callOf(ending, site) ? ending : undefined;
}

export function withSeenArgument(site: Input, library: Library, weaker: Finding | undefined): Finding | undefined {
  const seen = verdictOn(site, library);
  if (!seen || seen.ownership === "owned") return weaker;
  const { ownership, saw, holder } = seen;
  const spared = seen.keptOnFailure && { keptOnFailure: true };
  const because = `${SEEN}: ${SEEN_AS[saw]}`;
  if (weaker?.ownership === ownership) return { ...weaker, because, ...spared };
  const heir = site.fn.handles.find(
    ({ at, constant }) => at !== site.at && (holder === undefined ? !constant : at === holder),
  );
  const isAdopted = heir && ownership !== "borrowed" && saw !== "freed";
  return { ownership, because, ...spared, ...(isAdopted && { adoptedBy: heir.at }) };
}
