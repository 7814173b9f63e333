// A library that is built on another hands out strings from that one's allocator.

import type { CType } from "../../../c/model.js";
import { pointee } from "../../../c/types.js";
import { groupBy } from "../../../group-by.js";
import type { Ending, Site } from "../../../read/model.js";
import type { MemoryReleasers } from "./model.js";
import { indexMemoryReleasers } from "./of-memory.js";

/** The library's own releasers, and failing those another's. `roots` release the objects that its own derive from. */
export function withNeighbours(endings: Ending[], roots: Ending[]): MemoryReleasers {
  const isForeign = ({ fn }: Ending) => fn.unexported && !fn.c.own;
  const own = indexMemoryReleasers(endings.filter((each) => !isForeign(each)));
  if (own.any) return own;
  const others = [...groupBy(endings.filter(isForeign), ({ fn }) => fn.words.first)].map(([prefix, alike]) => ({
    prefix,
    isBase: roots.some(({ fn }) => fn.words.first === prefix),
    index: indexMemoryReleasers(alike),
  }));
  const ofOther = (site: Site) =>
    others.find(({ prefix, isBase }) => isBase || foreignCharacter(site.type)?.startsWith(prefix))?.index.general(site);
  return {
    ...own,
    foreign: others.some(({ index }) => index.any),
    general: (site) => own.general(site) ?? (site.ofBytes ? ofOther(site) : undefined),
  };
}

/** Another library's name for a character, as in `xchar *` and `xchar **`. */
function foreignCharacter(type: CType): string | undefined {
  const inner = pointee(type);
  if (inner) return foreignCharacter(inner);
  return type.kind === "typedef" && !type.typedef.own ? type.typedef.name.toLowerCase() : undefined;
}
