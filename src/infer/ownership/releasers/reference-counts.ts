// `ref` and `unref`, in their various spellings.
import type { CFunction } from "../../../c/model.js";
import { handleTypeOf } from "../../handle-type.js";
import { summaryOf } from "../comments/passages.js";
import type { Survey } from "../library.js";
import type { HandleType } from "../model.js";
import { isWordOf } from "../names.js";
import { isUntyped, type Site } from "../site.js";
import { FILLER, REF } from "../vocabulary.js";
import { asEnding, type Ending } from "./ending.js";

export interface Counting {
  ref: CFunction | undefined;
  /** A function that drops a reference under a name that otherwise means something else. */
  unref: Ending | undefined;
  /** A new object's reference goes to the first function that is given it. */
  floating: boolean;
  /** `release` undoes an `acquire`, `lock` or `request` here. */
  lockable: boolean;
}

const OF_COUNTING = /ref|retain|increment|grab|keep|acquire|put|get$|destroy|free|release|drop|lock/;
const ADDS = /^(increase|increment|add|take|acquire)s? (the |a |an |one )?(\S+ ){0,2}ref/i;
const DROPS = /^(decrease|decrement|drop|release)s? (the |a |one )?(\S+ ){0,2}ref(erence)?(.?count| to| on)/i;

export function readCounting(type: HandleType, { api, action }: Survey): Counting {
  const { inputs, words: own } = api.usage(type);
  const byAction = new Map<string, Site>();
  const documented: { adds?: Site; drops?: Site } = {};
  for (const site of inputs) {
    if (site.fn.type.params.length !== 1) continue;
    const name = api.signature(site.fn).words;
    if (OF_COUNTING.test(name.join(""))) {
      const prefix = name.slice(0, api.prefixLength(name));
      const rest = action(site.fn).words.filter(
        (word) => !prefix.includes(word) && !FILLER.has(word) && (REF.has(word) || !isWordOf(word, own)),
      );
      byAction.set(rest.join(""), site);
    }
    if (/lock/i.test(site.fn.name.replace(/[bc]lock/gi, ""))) continue;
    const summary = /ref/i.test(site.fn.doc ?? "") ? summaryOf(site.fn) : "";
    if (ADDS.test(summary)) documented.adds ??= site;
    if (DROPS.test(summary)) documented.drops ??= site;
  }
  const returning = (name: string) => {
    const site = byAction.get(name);
    return site && handleTypeOf(site.fn.type.result) === type ? site : undefined;
  };
  const put = byAction.get("put");
  const ref =
    [...REF, "increment", "grab", "keep"].map((name) => byAction.get(name)).find(Boolean) ??
    returning("acquire") ??
    (put && returning("get")) ??
    documented.adds;
  const hasBetter = ["destroy", "unref", "decref", "free"].some((name) => byAction.has(name));
  const releases = hasBetter && !byAction.has("retain") ? undefined : byAction.get("release");
  const unref =
    ref &&
    (put ?? byAction.get("deref") ?? releases ?? byAction.get("drop") ?? documented.drops ?? untypedUnref(ref, api));
  return {
    ref: ref?.fn,
    unref: unref && asEnding(unref, `${unref.fn.name} undoes ${ref.fn.name}`, 99, api),
    floating: byAction.has("refsink"),
    lockable:
      !(ref && unref) &&
      (byAction.has("lock") ||
        (byAction.has("acquire") && !returning("acquire")) ||
        isClaimed(byAction.get("release"), api)),
  };
}

/** Beside `t_ref(T *)`, `t_unref(void *)` is declared so that it can be passed as a callback. */
function untypedUnref({ fn, handle }: Site, api: Survey["api"]): Site | undefined {
  const unref = fn.name.endsWith("_ref") ? api.byName.get(fn.name.replace(/ref$/, "unref")) : undefined;
  const [subject] = unref?.type.params.length === 1 ? api.signature(unref).inputs : [];
  return subject && isUntyped(subject) ? { ...subject, handle, kind: "handle" } : undefined;
}

/** `pin_release(pin)` beside `pin_request(pin)` gives up a claim, where nothing is named for making a pin. */
function isClaimed(release: Site | undefined, api: Survey["api"]): boolean {
  if (!release?.handle) return false;
  const { fn, handle } = release;
  const claims = (verb: string) => {
    const claim = api.twin(fn, "release", verb);
    return claim && api.signature(claim).handles.some((site) => site.handle === handle);
  };
  return (
    ["request", "reserve", "claim"].some(claims) &&
    !api.usage(handle).outputs.some((site) => /new|create|alloc|open/i.test(site.fn.name))
  );
}
