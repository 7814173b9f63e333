// Of the functions that may end a handle type, which do, and in what order of merit.

import { resolve } from "../../../c/types.js";
import { flatMapped } from "../../../flat-mapped.js";
import { isRecord } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Ending, Fn, Handle, Site } from "../../../read/model.js";
import { isDeprecated, isInternal, saysItFrees } from "../../../read/signature/ending.js";
import { allocatesIfNull } from "../../../read/signature/idioms.js";
import { callOf } from "./call.js";
import { dataLoss } from "./data-loss.js";
import type { Counting, TypeReleasers } from "./model.js";
import { readCounting } from "./reference-counts.js";
import { splitByStorage } from "./storage.js";

// More producers than this say nothing new about a type, and reading all for each candidate would be quadratic.
const SAMPLE = 256;

/** The verbs that a type's producers are named with. */
type Makings = Set<lex.Verb>;

export function sortReleasers(type: Handle, endings: Ending[]): TypeReleasers {
  const counting = readCounting(type);
  const isInit = ({ fn, constant }: Site) =>
    !constant &&
    fn.action.words.has(lex.INIT) &&
    !allocatesIfNull(fn) &&
    fn.outputs.every(({ handle }) => !handle || handle === type);
  const initialisers = type.fields ? type.inputs.filter(isInit) : [];
  const hasEndings = endings.some(({ rank, object }) => rank >= lex.RANK.finish && object.isEmpty);
  const initialised = initialisers.length > 0;
  const found: TypeReleasers = { release: [], clear: [], doubts: [], initialised, hasEndings, ...counting };
  if (endings.length === 0 && !counting.unref) return found;

  const producers = type.outputs.slice(0, SAMPLE);
  const makings: Makings = new Set(flatMapped(type.outputs, ({ fn }) => fn.action.making || []));
  const isAboutType = endings.some(({ topic }) => !topic.isEmpty) ? aboutType(type, endings, initialisers) : () => true;
  const isCallable = (ending: Ending) => callOf(ending) || producers.some((site) => callOf(ending, site));
  const isSafe = (ending: Ending) => {
    const doubt = dataLoss(ending);
    if (doubt) found.doubts.push(doubt);
    return !doubt && !meansSomethingElse(ending, type, counting, makings);
  };
  const candidates = [...(counting.unref ? [counting.unref] : []), ...endings]
    .filter((ending) => isAboutType(ending) && isCallable(ending) && isSafe(ending))
    .map((ending, _, all) => ({ ...ending, rank: rankAmong(ending, all.slice(0, SAMPLE), makings, producers) }))
    .sort(byMerit(type));
  found.byAddress = candidates.filter(({ byAddress, rank }) => byAddress && rank >= lex.RANK.destroy);
  return Object.assign(found, splitByStorage(type, candidates, initialisers));
}

/** Tells the functions that end the object from those that end something of it, which their other words name. */
function aboutType(type: Handle, endings: Ending[], initialisers: Site[]): (ending: Ending) => boolean {
  const makerWords = new Set([...type.outputs, ...initialisers].flatMap(({ fn }) => fn.words.list));
  const methods = type.inputs.filter(({ at }) => at === 0);
  const counts = new Map<string, number>();
  for (const { fn } of methods) for (const word of fn.words.list) counts.set(word, (counts.get(word) ?? 0) + 1);
  const isCommon = (word: string) => (counts.get(word) ?? 0) * 2 > methods.length;

  const namesType = ({ fn }: Ending) => fn.words.list.slice(fn.prefixLength).some((word) => type.aliases.cover(word));
  const plain = endings.filter((each) => each.topic.isEmpty && callOf(each));
  const [verbs, namedVerbs] = [plain, plain.filter(namesType)].map((list) => new Set(list.map(({ verb }) => verb)));
  // `destroy_cache(image)` beside `destroy_image`, and `image_destroy_cache` beside `image_get_cache`.
  const isOfPart = (ending: Ending) => {
    const { fn, verb, object } = ending;
    if (object.isEmpty || fn.params.length !== 1 || !verbs?.has(verb)) return false;
    const getter = fn.twin(verb, "get");
    const hasGetter = getter?.handles[0]?.handle === type && getter.outputs.every(({ handle }) => handle !== type);
    return hasGetter || (namedVerbs?.has(verb) && !namesType(ending));
  };
  return (ending) => {
    const { fn, subject, rank, family, object } = ending;
    const isGiven = (word: string) => rank >= lex.RANK.release && subject.words.cover(word);
    if (!family.list.every((word) => makerWords.has(word) || isCommon(word) || isGiven(word))) return false;
    // `job_free_all(worker)` frees the worker's jobs.
    if (!family.isEmpty && fn.words.has(lex.OF_ALL) && !family.list.some(isGiven)) return false;
    if (isOfPart(ending) && !object.list.some(isGiven)) return false;
    // A word after the verb is what it acts on. That is the object itself only where a producer is named alike.
    const isItself = (word: string) =>
      makerWords.has(word) && !lex.STAGE.has(word) && (rank >= lex.RANK.cleanup || word.length < 3);
    return object.list.every((word) => isGiven(word) || isItself(word));
  };
}

function meansSomethingElse(
  { fn, verb, group, subject }: Ending,
  type: Handle,
  { lockable }: Counting,
  makings: Makings,
): boolean {
  const { outputs, handles, params } = fn;
  const isBare = params.length === 1 && fn.returnsVoid;
  switch (verb) {
    case "release":
      return lockable;
    case "unload":
      return !makings.has("load");
    case "stop":
      return !makings.has("start");
    case "disconnect":
      return !makings.has("connect") && !makings.has("open");
    case "close": {
      // Beside `open(T *)` that takes nothing else, `close(T *)` leaves it ready to be opened again.
      const open = params.length === 1 ? fn.twin("close", "open") : undefined;
      return open?.params.length === 1 && open.outputs.length === 0 && open.handles[0]?.handle === type;
    }
    case "put":
      return !isBare || (makings.size > 0 && fn.twin("put", "get")?.params.length !== 1);
    case "clear":
      return !isBare && isRecord(type.c) && (!type.fields || outputs.length > 0);
    case "abort":
    case "rollback":
      // What was opened is not over when its work is rolled back.
      return makings.size > 0 && [...makings].every((each) => lex.OPEN.has(each));
    case "end":
      // It also names a position.
      if (outputs.length > 0) return !saysItFrees(fn);
      return subject.constant || subject.at !== 0 || resolve(fn.c.type.result).kind === "record";
    default:
      // `delete(list, item)` takes out of a container.
      return (
        group === "delete" &&
        handles.length > 1 &&
        !fn.twin(verb, "new") &&
        !handles[0]?.words.has(lex.ENVIRONMENT_FIRST)
      );
  }
}

/** A verb counts for more where a producer has its opposite. */
function rankAmong({ fn, verb, group, rank }: Ending, all: Ending[], makings: Makings, producers: Site[]): number {
  const { RANK } = lex;
  if (verb === "close") {
    if (makings.has("alloc") && saysItFrees(fn)) return RANK.free + 1;
    const destroy = all.find((each) => each.verb === "destroy");
    const opens = makings.has("open") || makings.has("connect");
    return (destroy ? closesBetter(fn, destroy.fn, makings, producers) : opens) ? RANK.destroy + 5 : rank;
  }
  // Beside `new` and `free`, `decref` only undoes an `incref`.
  const isUncounting = verb === "decref" || (!verb && fn.words.has(lex.DEREF));
  const isFreed = all.some((each) => each.verb === "free" && each.topic.isEmpty);
  if (isUncounting && isFreed && (makings.has("new") || makings.has("alloc"))) return RANK.free - 1;
  if (verb === "disconnect" && makings.has("connect")) return RANK.cleanup + 1;
  return group === "delete" && fn.returnsVoid ? RANK.release + 5 : rank;
}

/** Beside `close`, `destroy` either frees what is left or deletes the data. Calling only `close` at worst leaks. */
function closesBetter(close: Fn, destroy: Fn, makings: Makings, producers: Site[]): boolean {
  const isAskedFor = (name: string) =>
    producers.some(({ fn }) => fn.statements.direct.some(({ duty, prose }) => duty && prose.words.includes(name)));
  if (isAskedFor(destroy.name) !== isAskedFor(close.name)) return isAskedFor(close.name);
  if ((destroy.returnsVoid ? destroy.comment.whole : destroy.comment.opening).says(lex.OF_FREEING)) return false;
  // What `new` makes, a `destroy` that cannot fail frees, even if some are opened.
  if (destroy.returnsVoid && !close.returnsVoid && makings.has("new")) return false;
  return makings.has("open") || makings.has("connect") || !destroy.returnsVoid;
}

function byMerit({ name }: Handle): (a: Ending, b: Ending) => number {
  return (a, b) => {
    const [x, y] = [a.fn, b.fn];
    return (
      Number(isDeprecated(x)) - Number(isDeprecated(y)) ||
      Number(isInternal(x)) - Number(isInternal(y)) ||
      b.rank - a.rank ||
      a.topic.list.length - b.topic.list.length ||
      Number(a.byAddress) - Number(b.byAddress) ||
      Number(x.c.linkage !== "external") - Number(y.c.linkage !== "external") ||
      x.params.length - y.params.length ||
      Number(y.name.includes(name)) - Number(x.name.includes(name)) ||
      x.name.length - y.name.length ||
      (x.name < y.name ? -1 : 1)
    );
  };
}
