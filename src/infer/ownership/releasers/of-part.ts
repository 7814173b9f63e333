// Beside a type's plain releaser, the same verb with another noun may end only a part of the object.
import type { Api } from "../api.js";
import type { HandleType } from "../model.js";
import { isWordOf } from "../names.js";
import { callOf } from "./call.js";
import { type Ending, topicOf } from "./ending.js";

/** Tells `destroy_cache(image)` beside `destroy_image`, and `image_destroy_cache` beside `image_get_cache`. */
export function partReleasers(type: HandleType, endings: Ending[], api: Api): (ending: Ending) => boolean {
  const namesType = ({ subject: { fn } }: Ending) => {
    const name = api.signature(fn).words;
    return name.slice(api.prefixLength(name)).some((word) => isWordOf(word, api.usage(type).words));
  };
  const hasGetter = ({ subject: { fn }, verb }: Ending) => {
    const getter = api.twin(fn, verb, "get");
    if (!getter) return false;
    const { handles, outputs } = api.signature(getter);
    return handles[0]?.handle === type && outputs.every(({ handle }) => handle !== type);
  };
  const plain = endings.filter((each) => topicOf(each).length === 0 && callOf(each, undefined, api));
  const verbs = new Set(plain.map(({ verb }) => verb));
  const namedVerbs = new Set(plain.filter(namesType).map(({ verb }) => verb));
  return (ending) =>
    ending.object.length > 0 &&
    ending.subject.fn.type.params.length === 1 &&
    verbs.has(ending.verb) &&
    ((namedVerbs.has(ending.verb) && !namesType(ending)) || hasGetter(ending));
}
