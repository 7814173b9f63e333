// Whether a function frees a struct or only what the struct holds. Mistaking one for the other frees the caller's memory.
import type { CFunction, CRecord } from "../../../c/model.js";
import { pointee, resolve } from "../../../c/types.js";
import { handleTypeOf, isLinked, isRecord } from "../../handle-type.js";
import type { Usage } from "../api.js";
import type { Survey } from "../library.js";
import type { HandleType } from "../model.js";
import { isCollection, isPool, isVerb, nounOf } from "../names.js";
import { isErrorType } from "../out-parameters.js";
import { paramName, type Site } from "../site.js";
import { COPY, CREATE, FREE, INIT, SEARCH, wordSet } from "../vocabulary.js";
import { type Ending, saysItFrees } from "./ending.js";

const EMPTYING = wordSet("clear deinit deinitialize uninit fini cleanup dispose");
const FINISHING = wordSet("end done finalize term close");

export function splitByStorage(
  type: HandleType,
  candidates: Ending[],
  initialisers: Site[],
  survey: Survey,
): { release: Ending[]; clear: Ending[] } {
  if (!isRecord(type) || !type.layout) return { release: withoutEmptying(type, candidates, survey), clear: [] };
  const { api, action } = survey;
  const { outputs } = api.usage(type);
  // How another library makes its structs is out of sight.
  if (candidates.length > 0 && candidates.every(({ subject }) => api.unexported.has(subject.fn))) {
    const isHeap = outputs.some(({ constant }) => !constant);
    return { release: isHeap ? candidates.filter(({ rank }) => rank >= 80) : [], clear: [] };
  }
  // A declared releaser has no verb of its own.
  const verbOf = (each: Ending) => each.verb || (survey.ending(each.subject.fn)?.verb ?? "");
  const mayClear = candidates.filter(
    (each) =>
      !each.byAddress && !/^(un|dec)ref/.test(verbOf(each)) && api.signature(each.subject.fn).outputs.length === 0,
  );
  const emptyingFirst = (list: Ending[]) => {
    const hasStrong = list.some((each) => each.rank >= 70 && each.rank < 100);
    return hasStrong
      ? list
      : list
          .map((each) => (EMPTYING.has(verbOf(each)) ? { ...each, rank: Math.max(each.rank, 68) } : each))
          .sort((a, b) => b.rank - a.rank);
  };
  const isGivenOne = ({ fn, at }: Site) =>
    at === "result" && api.signature(fn).handles.some(({ handle, constant }) => handle === type && !constant);
  const isMade = outputs.some((site) => {
    const verb = action(site.fn).making;
    return (
      verb &&
      !site.constant &&
      (CREATE.has(verb) || COPY.has(verb) || !isGivenOne(site) || allocatesIfNull(site.fn, survey))
    );
  });

  if (initialisers.length > 0) {
    const frees = candidates.some((each) => FREE.has(verbOf(each)));
    // With `new` and `delete` taken, `free` is the opposite of `init`.
    const deletes =
      candidates.some((each) => verbOf(each) === "delete") && outputs.some(({ fn }) => action(fn).verb === "new");
    const isOpened = outputs.some(
      ({ fn, at }) =>
        at === "result" &&
        /^(open|init)$/.test(action(fn).verb) &&
        api.signature(fn).handles.every(({ handle }) => handle !== type),
    );
    const clears = (each: Ending) =>
      EMPTYING.has(verbOf(each)) ||
      (FINISHING.has(verbOf(each)) && !(verbOf(each) === "close" && isOpened)) ||
      (verbOf(each) === "destroy" && frees && !deletes) ||
      (verbOf(each) === "free" && deletes);
    const release = isMade ? candidates.filter((each) => !clears(each) && each.rank >= 55) : [];
    if (release.length === 0) return { release, clear: emptyingFirst(mayClear) };
    // Beside a releaser for the heap, only the very twin of an initialiser clears.
    const counted = release.some(({ rank }) => rank >= 99);
    const stem = (fn: CFunction) =>
      api
        .signature(fn)
        .words.filter((word) => !isVerb(word))
        .join();
    const stems = new Set(initialisers.map(({ fn }) => stem(fn)));
    const twins = mayClear.filter(
      (each) => (counted ? EMPTYING.has(verbOf(each)) : clears(each)) && stems.has(stem(each.subject.fn)),
    );
    return { release, clear: emptyingFirst(twins) };
  }
  const isHandedOut = outputs.some(
    (site) => site.at !== "result" || (!SEARCH.has(action(site.fn).verb) && !isGivenOne(site) && !site.constant),
  );
  const isFilled = api.usage(type).inputs.some((site) => !site.constant && /^(out|dest|dst)/i.test(paramName(site)));
  if (isMade || isLinked(type) || (isHandedOut && !isFilled))
    return { release: withoutEmptying(type, candidates, survey), clear: [] };
  return { release: [], clear: isCallers(type, survey) ? emptyingFirst(mayClear) : [] };
}

/** What `clear` is called on lives on if it is a container, or belongs to a pool. */
function withoutEmptying(type: HandleType, candidates: Ending[], { api, action }: Survey): Ending[] {
  if (!candidates.some(({ verb }) => verb === "clear")) return candidates;
  const isPooled = api
    .usage(type)
    .outputs.some(({ fn }) => api.signature(fn).handles.some(({ handle }) => isPool(handle as HandleType)));
  // What is created is destroyed or freed. Only an error is cleared away.
  const isCreated = api.usage(type).outputs.some(({ fn }) => /^(new|create)$/.test(action(fn).verb));
  if (
    !isPooled &&
    (!isCreated || isErrorType(type)) &&
    !isCollection(type) &&
    !/^(hash|table|map|container)$/.test(nounOf(type))
  )
    return candidates;
  return candidates.filter(({ verb, byAddress, subject }) => verb !== "clear" || byAddress || saysItFrees(subject.fn));
}

/** It holds something, and some function other than a releaser writes to one. */
function isCallers(type: CRecord, { api, ending }: Survey): boolean {
  const holds = type.layout?.fields.some((field) => pointee(field.type) || resolve(field.type).kind === "record");
  return holds === true && api.usage(type).inputs.some(({ fn, constant }) => !constant && (ending(fn)?.rank ?? 0) < 45);
}

// The same for every function of a type, and as costly as the type is large.
const hasNoOtherMaker = new WeakMap<Usage, boolean>();

/** `T *t_init(T *t)` as the only way to get a T: it allocates one when it is given NULL. */
export function allocatesIfNull(fn: CFunction, { api, action, ending }: Survey): boolean {
  const type = handleTypeOf(fn.type.result);
  if (
    !type ||
    fn.type.params.length !== 1 ||
    api.signature(fn).handles[0]?.handle !== type ||
    !INIT.has(action(fn).verb)
  )
    return false;
  const usage = api.usage(type);
  const { inputs, outputs } = usage;
  // Where the caller is to provide the struct, other functions do not hand it out.
  const answer =
    hasNoOtherMaker.get(usage) ??
    (outputs.length > 1 &&
      inputs.some((site) => (ending(site.fn)?.rank ?? 0) >= 65) &&
      !outputs.some((site) => CREATE.has(action(site.fn).making ?? "")));
  hasNoOtherMaker.set(usage, answer);
  return answer;
}
