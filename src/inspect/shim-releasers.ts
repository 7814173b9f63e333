import * as lex from "../read/lexicon/index.js";
import type { Inspected } from "./inspected.js";

/** The releasers that only a shim can call, for types that have no other. */
export function releasersNeedingShim({ bindings, ownership }: Inspected): string[] {
  return bindings.needingShim.flatMap((fn) => {
    const { ending } = ownership.api.of(fn);
    if (!ending || ending.rank < lex.RANK.finish) return [];
    const known = ending.subject.handle && ownership.handles.get(ending.subject.handle.c);
    return known?.releasers.length ? [] : fn.name;
  });
}
