// A library that is built on another hands out strings from that one's allocator.
import { pointee } from "../../../c/types.js";
import type { Survey } from "../library.js";
import { type Site, shapeOf } from "../site.js";
import type { Ending } from "./ending.js";
import { indexMemoryReleasers, type MemoryReleasers } from "./of-memory.js";

/** The library's own releasers, and failing those another's. `roots` release the objects that its own derive from. */
export function withNeighbours(endings: Ending[], roots: Ending[], survey: Survey): MemoryReleasers {
  const { api } = survey;
  const isForeign = ({ subject: { fn } }: Ending) => api.unexported.has(fn) && !fn.own;
  const own = indexMemoryReleasers(
    endings.filter((each) => !isForeign(each)),
    survey,
  );
  const foreign = endings.filter(isForeign);
  if (foreign.length === 0 || own.any) return own;
  const prefixOf = ({ subject }: Ending) => api.signature(subject.fn).words[0] as string;
  const indexes = [...new Set(foreign.map(prefixOf))].map((prefix) => ({
    prefix,
    isBase: roots.some((each) => prefixOf(each) === prefix),
    index: indexMemoryReleasers(
      foreign.filter((each) => prefixOf(each) === prefix),
      survey,
    ),
  }));
  const borrowed = (site: Site) => {
    if (site.handle || !/^int1\*/.test(shapeOf(site.type))) return undefined;
    const spelling = foreignCharacter(site);
    return indexes.find(({ prefix, isBase }) => isBase || spelling?.startsWith(prefix))?.index.general(site);
  };
  return {
    ...own,
    foreign: indexes.some(({ index }) => index.any),
    general: (site) => own.general(site) ?? borrowed(site),
  };
}

/** Another library's name for a character, as in `xchar *` and `xchar **`. */
function foreignCharacter({ type }: Site): string | undefined {
  let inner = type;
  while (pointee(inner)) inner = pointee(inner) ?? inner;
  return inner.kind === "typedef" && !inner.typedef.own ? inner.typedef.name.toLowerCase() : undefined;
}
