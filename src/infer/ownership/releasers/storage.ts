// Whether a function frees a struct or only what the struct holds. Mistaking one for the other frees the caller's memory.

import { pointee, resolve } from "../../../c/types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Ending, Fn, Handle, Site } from "../../../read/model.js";
import { saysItFrees } from "../../../read/signature/ending.js";
import { allocatesIfNull } from "../../../read/signature/idioms.js";
import { isErrorType } from "../../../read/signature/site.js";
import type { TypeReleasers } from "./model.js";

const { RANK } = lex;

/** A declared releaser has no verb of its own. */
const verbOf = ({ verb, fn }: Ending): lex.Verb => verb || (fn.ending?.verb ?? "");

export function splitByStorage(
  type: Handle,
  candidates: Ending[],
  initialisers: Site[],
): Pick<TypeReleasers, "release" | "clear"> {
  const { outputs, inputs } = type;
  const onHeap = () => ({ release: withoutEmptying(type, candidates), clear: [] });
  if (!type.fields) return onHeap();
  // How another library makes its structs is out of sight.
  if (candidates.every(({ fn }) => fn.unexported)) {
    const isHeap = outputs.some(({ constant }) => !constant);
    return { release: isHeap ? candidates.filter(({ rank }) => rank >= RANK.destroy) : [], clear: [] };
  }
  const mayClear = withoutLastSteps(
    candidates.filter((each) => !each.byAddress && !lex.UNREF.has(verbOf(each)) && each.fn.outputs.length === 0),
  );
  const isGivenOne = ({ fn, param }: Site) =>
    !param && fn.handles.some(({ handle, constant }) => handle === type && !constant);
  const isMade = outputs.some((site) => {
    const { making } = site.fn.action;
    return (
      making && !site.constant && (lex.CREATE_OR_COPY.has(making) || !isGivenOne(site) || allocatesIfNull(site.fn))
    );
  });
  if (initialisers.length === 0) {
    const isHandedOut = outputs.some(
      (site) => site.param || (!lex.SEARCH.has(site.fn.action.verb) && !isGivenOne(site) && !site.constant),
    );
    const isFilled = inputs.some(({ constant, words }) => !constant && words.has(lex.STARTS_AS_OUTPUT));
    if (isMade || type.linked || (isHandedOut && !isFilled)) return onHeap();
    return { release: [], clear: isCallers(type) ? emptyingFirst(mayClear) : [] };
  }

  const clears = clearsAfterInit(type, candidates);
  const release = isMade ? candidates.filter((each) => !clears(each) && each.rank >= RANK.cleanup) : [];
  if (release.length === 0) return { release, clear: emptyingFirst(mayClear) };
  // Beside a releaser for the heap, only the very twin of an initialiser clears.
  const isCounted = release.some(({ rank }) => rank >= RANK.counted);
  const stem = ({ words }: Fn) => words.list.filter((word) => !lex.VERB.has(word)).join();
  const stems = new Set(initialisers.map(({ fn }) => stem(fn)));
  const twins = mayClear.filter(
    (each) => (isCounted ? lex.EMPTYING.has(verbOf(each)) : clears(each)) && stems.has(stem(each.fn)),
  );
  return { release, clear: emptyingFirst(twins) };
}

/** Beside `writer_init` and `writer_end`, `writer_finalize_archive` completes the work and frees nothing. */
function withoutLastSteps(candidates: Ending[]): Ending[] {
  const mirrorsInit = ({ fn, verb }: Ending) => verb !== "" && fn.twin(verb, "init") !== undefined;
  const isLastStep = (each: Ending) => lex.COMPLETES_WORK.has(each.verb) && !each.fn.returnsVoid && !mirrorsInit(each);
  return candidates.some(mirrorsInit) ? candidates.filter((each) => !isLastStep(each)) : candidates;
}

/** Which of the verbs that end a struct is the opposite of its `init`. */
function clearsAfterInit(type: Handle, candidates: Ending[]): (ending: Ending) => boolean {
  const verbs = candidates.map(verbOf);
  const frees = verbs.some((verb) => lex.FREE.has(verb));
  // With `new` and `delete` taken, `free` is the opposite of `init`.
  const deletes = verbs.includes("delete") && type.outputs.some(({ fn }) => fn.action.verb === "new");
  const isOpened = type.outputs.some(
    ({ fn: { action, handles }, param }) =>
      !param && (action.verb === "open" || action.verb === "init") && handles.every(({ handle }) => handle !== type),
  );
  return (ending) => {
    const verb = verbOf(ending);
    if (verb === "close") return !isOpened;
    if (verb === "destroy") return frees && !deletes;
    return verb === "free" ? deletes : lex.EMPTYING.has(verb) || lex.FINISHING.has(verb);
  };
}

function emptyingFirst(list: Ending[]): Ending[] {
  if (list.some(({ rank }) => rank >= RANK.release && rank < RANK.unref)) return list;
  return list
    .map((each) => (lex.EMPTYING.has(verbOf(each)) ? { ...each, rank: Math.max(each.rank, RANK.close + 1) } : each))
    .sort((a, b) => b.rank - a.rank);
}

/** What `clear` is called on lives on if it is a container, or belongs to a pool. */
function withoutEmptying(type: Handle, candidates: Ending[]): Ending[] {
  const mayEmpty = ({ verb, byAddress, fn }: Ending) => verb === "clear" && !byAddress && !saysItFrees(fn);
  if (!candidates.some(mayEmpty)) return candidates;
  const isPooled = type.outputs.some(({ fn }) => fn.handles.some(({ handle }) => handle.words.has(lex.POOL)));
  // What is created is destroyed or freed. Only an error is cleared away.
  const isCreated = !isErrorType(type) && type.outputs.some(({ fn }) => lex.NEW.has(fn.action.verb));
  return isPooled || isCreated || type.words.has(lex.CONTAINER_TYPE)
    ? candidates.filter((each) => !mayEmpty(each))
    : candidates;
}

/** It holds something, and some function other than a releaser writes to one. */
function isCallers({ fields = [], inputs }: Handle): boolean {
  const holds = fields.some(({ type }) => pointee(type) || resolve(type).kind === "record");
  return holds && inputs.some(({ fn, constant }) => !constant && (fn.ending?.rank ?? 0) < RANK.finish);
}
