// Of the functions that may end a handle type, which do, and in what order of merit.
import type { CFunction, CRecord } from "../../../c/model.js";
import { resolve } from "../../../c/types.js";
import { handleName, isRecord } from "../../handle-type.js";
import { words } from "../../words.js";
import { summaryOf } from "../comments/passages.js";
import type { Survey } from "../library.js";
import type { HandleType } from "../model.js";
import { isWordOf } from "../names.js";
import { paramName, type Site } from "../site.js";
import { BEGIN, INIT, OPEN } from "../vocabulary.js";
import { callOf } from "./call.js";
import { dataLoss } from "./data-loss.js";
import { type Ending, saysItFrees, topicOf } from "./ending.js";
import { partReleasers } from "./of-part.js";
import { type Counting, readCounting } from "./reference-counts.js";
import { allocatesIfNull, splitByStorage } from "./storage.js";

export interface TypeReleasers extends Counting {
  /** Best first. */
  release: Ending[];
  /** Best first. They free what a struct holds, and not the struct. */
  clear: Ending[];
  /** Some function with `init` in its name takes one. */
  initialised: boolean;
  /** Some function is named for ending one, be it usable or not. */
  hasEndings: boolean;
  /** Why a function that looks like a releaser was passed over. */
  doubts: string[];
  /** The config says that the C library's `free` releases it. */
  libc?: boolean;
  /** Its releaser is that of the type it derives from. */
  inherited?: boolean;
  /** The inferred releasers, where the config names another. */
  displaced?: Ending[];
}

// More producers than this say nothing new about a type, and reading all for each candidate would be quadratic.
const SAMPLE = 256;

export function sortReleasers(type: HandleType, endings: Ending[], survey: Survey): TypeReleasers {
  const { api, action } = survey;
  const { inputs, outputs } = api.usage(type);
  const counting = readCounting(type, survey);
  const isInit = ({ fn, constant }: Site) =>
    !constant &&
    action(fn).words.some((word) => INIT.has(word)) &&
    !allocatesIfNull(fn, survey) &&
    api.signature(fn).outputs.every(({ handle }) => !handle || handle === type);
  const initialisers = isRecord(type) && type.layout ? inputs.filter(isInit) : [];
  const hasEndings = endings.some(({ rank, object }) => rank >= 45 && object.length === 0);
  const found = { ...counting, doubts: [] as string[], initialised: initialisers.length > 0, hasEndings };
  if (endings.length === 0 && !counting.unref) return { ...found, release: [], clear: [] };

  const verbs = new Set(outputs.flatMap(({ fn }) => action(fn).making ?? []));
  const hasTopics = endings.some((each) => each.family.length + each.object.length > 0);
  const makerWords = new Set(
    hasTopics ? [...outputs, ...initialisers].flatMap(({ fn }) => api.signature(fn).words) : [],
  );
  const common = hasTopics ? commonWords(type, survey) : new Set<string>();
  const hasRivals = ["close", "destroy"].every((verb) => endings.some((each) => each.verb === verb));
  const named = hasRivals ? namedInComments(outputs.slice(0, SAMPLE), survey) : new Set<string>();
  const isOfPart = hasTopics ? partReleasers(type, endings, api) : undefined;
  const isAboutType = (ending: Ending) => {
    const given = words(paramName(ending.subject));
    const isGiven = (word: string) => ending.rank >= 70 && isWordOf(word, given);
    if (!ending.family.every((word) => makerWords.has(word) || common.has(word) || isGiven(word))) return false;

    // `job_free_all(worker)` frees the worker's jobs.
    if (
      ending.family.length > 0 &&
      ending.subject.fn.name.toLowerCase().endsWith("all") &&
      !ending.family.some(isGiven)
    )
      return false;
    if (isOfPart?.(ending) && !ending.object.some(isGiven)) return false;
    // A word after the verb is what it acts on. That is the object itself only where a producer is named alike.
    return ending.object.every(
      (word) =>
        isGiven(word) ||
        (makerWords.has(word) && !/^(start|cont|async)$/.test(word) && (ending.rank >= 55 || word.length < 3)),
    );
  };
  const isCallable = (ending: Ending) =>
    callOf(ending, undefined, api) || outputs.slice(0, SAMPLE).some((site) => callOf(ending, site, api));
  const isSafe = (ending: Ending) => {
    const doubt = dataLoss(ending, survey);
    if (doubt) found.doubts.push(doubt);
    return !doubt && !meansSomethingElse(ending, counting, verbs, survey);
  };
  const candidates = [...(counting.unref ? [counting.unref] : []), ...endings]
    .filter((ending) => isAboutType(ending) && isCallable(ending) && isSafe(ending))
    .map((ending, _, all) => ({ ...ending, rank: rankAmong(ending, all.slice(0, SAMPLE), verbs, named) }))
    .sort(byMerit(handleName(type)));
  return { ...found, ...splitByStorage(type, candidates, initialisers, survey) };
}

/** `verbs` are those that its producers are named with. */
function meansSomethingElse(
  { verb, subject }: Ending,
  { lockable }: Counting,
  verbs: Set<string>,
  { api }: Survey,
): boolean {
  const { outputs, handles } = api.signature(subject.fn);
  if (verb === "release") return lockable;
  const isBare = subject.fn.type.params.length === 1 && resolve(subject.fn.type.result).kind === "void";
  if (verb === "unload") return !verbs.has("load");
  if (verb === "close" && isOpenedInPlace(subject, api)) return true;
  if (verb === "stop") return !verbs.has("start");
  if (verb === "disconnect") return !verbs.has("connect") && !verbs.has("open");
  if (verb === "put")
    return !isBare || (verbs.size > 0 && api.twin(subject.fn, "put", "get")?.type.params.length !== 1);
  if (verb === "clear" && !isBare && isRecord(subject.handle as HandleType))
    return !(subject.handle as CRecord).layout || outputs.length > 0;
  // What was opened is not over when its work is rolled back.
  if (verb === "abort" || verb === "rollback")
    return verbs.size > 0 && ![...verbs].some((each) => BEGIN.has(each) || !OPEN.has(each));
  // `end` also names a position, and `delete(list, item)` takes out of a container.
  if (verb === "end" && !(outputs.length > 0 && saysItFrees(subject.fn)))
    return (
      outputs.length > 0 || subject.constant || subject.at !== 0 || resolve(subject.fn.type.result).kind === "record"
    );
  return (
    /^del/.test(verb) &&
    handles.length > 1 &&
    !api.twin(subject.fn, verb, "new") &&
    !/^(ctx|context|env)/i.test(paramName(handles[0] as Site))
  );
}

/** Beside `open(T *)` that takes nothing else, `close(T *)` leaves it ready to be opened again. */
function isOpenedInPlace({ fn, handle }: Site, api: Survey["api"]): boolean {
  const open = api.twin(fn, "close", "open");
  if (open?.type.params.length !== 1) return false;
  const { handles, outputs } = api.signature(open);
  return outputs.length === 0 && handles[0]?.handle === handle && fn.type.params.length === 1;
}

/** Every word in the sentences that tell callers of these producers to release what they get. */
function namedInComments(outputs: Site[], { statements }: Survey): Set<string> {
  const obliging = outputs
    .flatMap(({ fn }) => statements.direct(fn))
    .filter(({ claims }) => claims.includes("must-release"));
  return new Set(obliging.flatMap(({ words }) => words));
}

/** A verb counts for more where a producer has its opposite. */
function rankAmong({ verb, rank, subject }: Ending, all: Ending[], verbs: Set<string>, named: Set<string>): number {
  const cannotFail = (fn: CFunction) => resolve(fn.type.result).kind === "void";
  if (verb === "close") {
    if (verbs.has("alloc") && saysItFrees(subject.fn)) return 91;
    // Beside `close`, `destroy` either frees what is left or deletes the data. Calling only `close` at worst leaks.
    const destroy = all.find((each) => each.verb === "destroy")?.subject.fn;
    if (destroy && named.has(destroy.name) !== named.has(subject.fn.name)) return named.has(destroy.name) ? rank : 85;
    if (destroy && /\b(free|releas|dealloc)/i.test(cannotFail(destroy) ? (destroy.doc ?? "") : summaryOf(destroy)))
      return rank;
    // What `new` makes, a `destroy` that cannot fail frees, even if some are opened.
    if (destroy && cannotFail(destroy) && !cannotFail(subject.fn) && verbs.has("new")) return rank;
    if ([...verbs].some((each) => OPEN.has(each)) || (destroy && !cannotFail(destroy))) return 85;
  }
  // Beside `new` and `free`, `decref` only undoes an `incref`.
  const isUncounting = verb === "decref" || (verb === "" && subject.fn.name.endsWith("deref"));
  const isFreed = all.some((each) => each.verb === "free" && topicOf(each).length === 0);
  if (isUncounting && isFreed && (verbs.has("new") || verbs.has("alloc"))) return 89;
  if (verb === "disconnect" && verbs.has("connect")) return 56;
  return /^del/.test(verb) && cannotFail(subject.fn) ? 75 : rank;
}

/** The words in most names of the functions that take a type first. */
function commonWords(type: HandleType, { api }: Survey): Set<string> {
  const methods = api.usage(type).inputs.filter(({ at }) => at === 0);
  const counts = new Map<string, number>();
  for (const { fn } of methods)
    for (const word of api.signature(fn).words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return new Set([...counts].filter(([, count]) => count * 2 > methods.length).map(([word]) => word));
}

export function isDeprecated(fn: CFunction): boolean {
  return fn.deprecated !== undefined || /[@\\]deprecated|for backwards? compat/.test(fn.doc ?? "");
}

/** `_x_free` beside `x_destroy` is what that is built on. */
function isInternal({ name }: CFunction): boolean {
  return /^_[a-z]/i.test(name);
}

function byMerit(typeName: string): (a: Ending, b: Ending) => number {
  return (a, b) => {
    const [x, y] = [a.subject.fn, b.subject.fn];
    return (
      Number(isDeprecated(x)) - Number(isDeprecated(y)) ||
      Number(isInternal(x)) - Number(isInternal(y)) ||
      b.rank - a.rank ||
      topicOf(a).length - topicOf(b).length ||
      Number(a.byAddress) - Number(b.byAddress) ||
      Number(x.linkage !== "external") - Number(y.linkage !== "external") ||
      x.type.params.length - y.type.params.length ||
      Number(y.name.includes(typeName)) - Number(x.name.includes(typeName)) ||
      x.name.length - y.name.length ||
      (x.name < y.name ? -1 : 1)
    );
  };
}
