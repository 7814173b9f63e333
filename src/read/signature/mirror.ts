// A releaser and the function whose name it mirrors: `UnloadGlyphs` and `LoadGlyphs`.

import { pointee } from "../../c/types.js";
import { groupBy } from "../../group-by.js";
import { memoizeObject } from "../../memoize.js";
import * as lex from "../lexicon/index.js";
import type { Api, Fn, Site } from "../model.js";
import { shapeOf } from "./site.js";

/** A name without its verbs. */
export function nounsOf({ words }: Fn): string {
  return words.list.filter((word) => !lex.VERB.has(word)).join(" ");
}

const producersByNouns = memoizeObject(({ functions }: Api) =>
  groupBy(
    functions.filter(({ outputs }) => outputs.length > 0),
    nounsOf,
  ),
);

/** The writable output that a function is named for releasing, if it could be passed for `subject`. */
export function mirroredOutput({ fn, type, handle }: Site): Site | undefined {
  if (!pointee(type) || !fn.words.has(lex.FREES_WHAT_IT_MIRRORS)) return undefined;
  const shape = shapeOf(type);
  return producersByNouns(fn.api)
    .get(nounsOf(fn))
    ?.flatMap(({ outputs }) => outputs)
    .find(
      (site) => site.fn !== fn && !site.constant && site.shape === shape && site.handle === handle && makes(site.fn),
    );
}

function makes({ action }: Fn): boolean {
  return action.making !== "" || lex.RENDER.has(action.verb) || lex.PERFORM.has(action.verb);
}
